package JSON::XS::Reader;

# Its methods are in src/reader.rs. This makes sense of what `reader` was given.

use strict;
use warnings;

use Carp                qw(croak);
use JSON::XS::IO::Input ();

sub _prepare {    ## no critic (ProhibitUnusedPrivateSubroutines) - called from Rust
    my ($is_octets, $input, @options) = @_;
    croak 'reader takes its options as pairs' if @options % 2;
    my %options = @options;
    croak "option 'at' needs a JSON pointer" if exists $options{at} && !defined $options{at};
    my ($pointer, $is_lines) = delete @options{qw(at lines)};
    croak "unknown option '$_'" for sort keys %options;
    croak "options 'at' and 'lines' cannot be combined" if defined $pointer && $is_lines;

    my ($source, $path, $is_tainted) = JSON::XS::IO::Input::from_any($input, $is_octets, $is_lines);
    return [ $source, $path, $pointer, $is_lines, $is_tainted ];
}

1;

__END__

=head1 NAME

JSON::XS::Reader - reads the records of a JSON stream one at a time

=head1 DESCRIPTION

The C<reader> method of a coder makes these. L<JSON::XS> describes their methods.

=cut
