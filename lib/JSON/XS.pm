package JSON::XS;

use 5.026;
use strict;
use warnings;

use Exporter ();
use XSLoader ();

our $VERSION   = '4.60';
our @ISA       = ('Exporter');                  ## no critic (ProhibitExplicitISA) - parent.pm would slow the loading
our @EXPORT    = qw(encode_json decode_json);
our @EXPORT_OK = qw(encode_json_file decode_json_file);

BEGIN {
    local ($@, $!, $SIG{__DIE__});              ## no critic (RequireInitializationForLocalVars)
    eval { require Types::Serialiser } or require JSON::XS::Serialiser;
}

BEGIN {
    no warnings 'once';
    *true                = \$Types::Serialiser::true;
    *true                = \&Types::Serialiser::true;
    *false               = \$Types::Serialiser::false;
    *false               = \&Types::Serialiser::false;
    *is_bool             = \&Types::Serialiser::is_bool;
    *JSON::XS::Boolean:: = *JSON::PP::Boolean::;
}

XSLoader::load(__PACKAGE__, $VERSION);
_keep('JSON::XS::true',  true);
_keep('JSON::XS::false', false);

for my $boolean (\$JSON::XS::true, \$JSON::XS::false) {
    Internals::SvREADONLY(${ ${$boolean} }, 1);
    Internals::SvREADONLY(${$boolean},      1);
}

# The subs below are called from Rust.
## no critic (ProhibitUnusedPrivateSubroutines)

sub _require {
    my ($file) = @_;
    local ($@, $!);    ## no critic (RequireInitializationForLocalVars)
    return require $file;
}

sub _sorted_indices {
    my ($comparator, @keys) = @_;

    # JSON::PP takes any other value to ask for the plain order.
    if (!ref $comparator) {
        my $name = $comparator =~ /::/ ? $comparator : "JSON::PP::$comparator";
        $comparator = $comparator =~ /\A\d*\z/ ? sub { $_[0] cmp $_[1] } : \&{$name};
    }
    local ($JSON::PP::a, $JSON::PP::b);    ## no critic (RequireInitializationForLocalVars)
    my $compare = sub { scalar $comparator->(($JSON::PP::a, $JSON::PP::b) = @keys[@_]) };
    return [ sort { $compare->($a, $b) } 0 .. $#keys ];
}

# Only bstr shows the trailing zeros of a rounded float, but it would write out 1e10000000.
sub _big_float_digits {
    my ($number)   = @_;
    my $scientific = $number->bsstr;
    my $is_rounded = defined($number->{_a} // $number->{_p} // $number->{accuracy} // $number->{precision});
    return $is_rounded && $scientific !~ /e[-+]\d{4}/ ? $number->bstr : $scientific;
}

sub _overloaded_string {
    my ($object) = @_;
    return overload::Method($object, q{""}) ? "$object" : undef;
}

1;
