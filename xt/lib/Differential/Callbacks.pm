package Differential::Callbacks;

# Classes and filters that note each call, and between them do all that a callback may.

use strict;
use warnings;

use Differential::Trace qw(note_call);
use Exporter            qw(import);

our @EXPORT_OK = qw(class_names filter_names make_filter);

# FREEZE never ends on an object: the reference would misreport it if its own FREEZE returned nothing.
my %METHODS_OF = (
    Plain     => {},
    Converted => { TO_JSON => sub { $_[0][0] } },
    Frozen    => { FREEZE => sub { (@{ $_[0] }, 0) }, THAW => sub { bless [ splice @_, 2 ], $_[0] } },
    Both      => { TO_JSON => sub { [ @{ $_[0] } ] }, FREEZE => sub { reverse 0, @{ $_[0] } }, THAW => sub { $_[2] } },
    Chained   => { TO_JSON => sub { bless [ @{ $_[0] } ], 'Both' } },
    Empty     => { TO_JSON => sub {return}, FREEZE => sub {return}, THAW => sub { [undef]->[0] } },
    Selfish   => _all_methods(sub { $_[0] }),
    Dying     => _all_methods(sub { die "no\n" }),
    Throwing  => _all_methods(sub { die bless ['no'], 'Plain' }),
);

my %FILTERS = (
    keep    => sub {return},
    wrap    => sub { [ $_[0] ] },
    flatten => sub {'flat'},
    blank   => sub {undef},
    assign  => sub { $_[0] = 9; return },
    double  => sub { (1, 2) },
    dying   => sub { die "no\n" },
);

for my $class (keys %METHODS_OF) {
    for my $name (keys %{ $METHODS_OF{$class} }) {
        no strict 'refs';
        *{"${class}::$name"} = _noting("${class}::$name", $METHODS_OF{$class}{$name});
    }
}

@Heir::ISA = ('Both');

package Overloaded {
    use overload q{""} => sub {"caf\x{e9} \x{20ac}"}, fallback => 1;
}

package Shown {
    use overload q{""} => sub { $_[0][0] }, fallback => 1;
}

sub _all_methods {
    my ($code) = @_;
    return { TO_JSON => $code, FREEZE => $code, THAW => $code };
}

sub _noting {
    my ($name, $code) = @_;
    return sub { note_call($name, wantarray, @_); goto &{$code} };
}

# The well-behaved ones come up more often, so that most cases run to their end.
sub class_names { return ((qw(Converted Frozen Both Heir)) x 5, 'Overloaded', sort keys %METHODS_OF) }
sub filter_names { return ((qw(keep wrap)) x 2, sort keys %FILTERS) }

sub make_filter {
    my ($name) = @_;
    return _noting("filter $name", $FILTERS{$name});
}

1;
