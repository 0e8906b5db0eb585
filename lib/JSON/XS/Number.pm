package JSON::XS::Number;

# A reference to the number's spelling. src/decode makes these, and src/encode reads them.
# JSON/XS.pm names the methods for JSON::XS::Loader, and binds the operators to them.

use 5.026;
use warnings;
no warnings 'redefine';

## no critic (ProhibitUnusedPrivateSubroutines)
sub _spelling  { return ${ $_[0] } }
sub _is_true   { return $_[0]->TO_JSON != 0 }
sub _negated   { return -$_[0]->TO_JSON }
sub _increment { return $_[0] = $_[0] + 1 }
sub _decrement { return $_[0] = $_[0] - 1 }

sub new {
    my ($class, $number) = @_;
    my $spelling = defined $number ? "$number" : undef;
    return bless \$spelling, ref $class || $class
        if defined $spelling && $spelling =~ /\A-?(?:0|[1-9][0-9]*)(?:[.][0-9]+)?(?:[eE][-+]?[0-9]+)?\z/;
    my (undef, $file, $line) = caller;
    die defined $spelling ? "'$spelling'" : 'undef', " is not a JSON number at $file line $line.\n";
}

sub TO_JSON {
    my ($self) = @_;
    my $spelling = ${$self};

    # Perl's own reading of a string is not always the nearest float.
    return $spelling =~ /[.eE]/ ? JSON::XS::decode_json($spelling) : 0 + $spelling;
}

require JSON::XS;

1;
