package JSON::XS::Reader;

# Its methods are in src/reader.rs. This makes sense of what `reader` was given.

use strict;
use warnings;

use Carp                 qw(croak);
use JSON::XS::IO::Handle qw(as_glob as_path);
use JSON::XS::IO::Input  ();
use Scalar::Util         qw(blessed tainted);

sub _prepare {    ## no critic (ProhibitUnusedPrivateSubroutines) - called from Rust
    my ($is_octets, $input, @options) = @_;
    croak 'reader takes its options as pairs' if @options % 2;
    my %options = @options;
    croak "option 'at' needs a JSON pointer" if exists $options{at} && !defined $options{at};
    my ($pointer, $is_lines) = delete @options{qw(at lines)};
    croak "unknown option '$_'" for sort keys %options;
    croak "options 'at' and 'lines' cannot be combined" if defined $pointer && $is_lines;

    my ($source, $path, $is_tainted) = (undef, undef, ${^TAINT});
    if (my $glob = as_glob($input)) {
        $source = JSON::XS::IO::Input::from_glob($glob);
    }
    elsif (ref $input eq 'SCALAR' || ref $input eq 'LVALUE') {
        my $text = ${$input};
        ($source, $is_tainted) = (JSON::XS::IO::Input::from_text($text, $is_octets), tainted($text));
    }
    elsif (blessed $input && $input->can('read') && !overload::Method($input, q{""})) {
        $source = JSON::XS::IO::Input::from_object($input, 'read');
    }
    else {
        $source = JSON::XS::IO::Input::from_path($path = as_path($input));
    }
    return [ $source, $path, $pointer, $is_lines, $is_tainted ];
}

1;

__END__

=head1 NAME

JSON::XS::Reader - reads the records of a JSON stream one at a time

=head1 DESCRIPTION

The C<reader> method of a coder makes these. L<JSON::XS> describes their methods.

=cut
