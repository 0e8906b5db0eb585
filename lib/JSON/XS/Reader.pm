package JSON::XS::Reader;

# Its methods are in src/methods/reader.rs. This makes sense of what `reader` was given.

use strict;
use warnings;

use Carp                qw(croak);
use JSON::XS::IO::Input ();
use Scalar::Util        qw(blessed reftype tainted);
use overload            ();

# In the order in which Rust takes them.
my @OPTIONS = qw(at lines pick where on_error envelope);

my %VALUE_OF = (
    at   => [ 'a JSON pointer', sub { defined $_[0] } ],
    pick => [
        'an array of JSON pointers',
        sub {
            _is($_[0], 'ARRAY') && !grep { !defined } @{ $_[0] };
        }
    ],
    where    => [ 'a filter expression', sub { defined $_[0] && (!ref $_[0] || blessed $_[0]) } ],
    on_error => [ 'a code reference', sub { _is($_[0], 'CODE') || blessed $_[0] && overload::Method($_[0], '&{}') } ],
);

sub _is {
    my ($value, $type) = @_;
    return (reftype($value) // q{}) eq $type;
}

sub _check_options {
    my (%options) = @_;
    for my $name (sort keys %options) {
        croak "unknown option '$name'" if !grep { $_ eq $name } @OPTIONS;
        my ($kind, $fits) = @{ $VALUE_OF{$name} // next };
        croak "option '$name' needs $kind" if !$fits->($options{$name});
    }
    croak "options 'at' and 'lines' cannot be combined" if defined $options{at} && $options{lines};
    croak "option 'on_error' needs 'lines'"             if $options{on_error}   && !$options{lines};
    croak "option 'envelope' needs 'at'"                if $options{envelope}   && !defined $options{at};
    return;
}

sub _prepare {    ## no critic (ProhibitUnusedPrivateSubroutines) - called from Rust
    my ($is_octets, $input, @options) = @_;
    croak 'reader takes its options as pairs' if @options % 2;
    _check_options(my %options = @options);
    $options{pick} &&= [ @{ $options{pick} } ];    # no longer tied, if it was

    my ($source, $path, $is_tainted) = JSON::XS::IO::Input::from_any($input, $is_octets, $options{lines});
    $is_tainted ||= tainted($options{at});         # errors quote it
    return [ $source, $path, $is_tainted, @options{@OPTIONS} ];
}

1;
