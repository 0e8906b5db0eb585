package JSON::XS;    ## no critic (RequireFilenameMatchesPackage)

# The Perl subs that Rust calls. JSON/XS.pm names each of them for JSON::XS::Loader.

use 5.026;
use warnings;
no warnings qw(once redefine);

## no critic (ProhibitUnusedPrivateSubroutines)

my %is_loaded;

# Loads a module as `require` would have at `use JSON::XS`, and leaves no other trace.
sub _require {
    my ($name) = @_;
    my ($file) = $name =~ /(.*)/s;    # the calling statement may have tainted it
    return 1 if $is_loaded{$file};
    my $error = _error_in_loading($file) // return $is_loaded{$file} = 1;
    die ref $error ? $error : "JSON::XS cannot load $file: $error";
}

sub _error_in_loading {
    my ($file) = @_;
    local ($@, $!, $_, $SIG{__DIE__});    ## no critic (RequireInitializationForLocalVars)
    local @INC = ((map { _absolute($_) } @JSON::XS::Loader::SEARCH_PATH), @INC);

    # After `local %INC`, modules are loaded a second time.
    local $SIG{__WARN__} = sub { };
    _allow_compiling();
    _revive_core_modules() if ${^GLOBAL_PHASE} eq 'DESTRUCT';
    my %known = %INC;
    return if eval {
        require $file;

        # These load their back end when they make their first number.
        $file =~ m{\AMath/(Big\w+)[.]pm\z} and "Math::$1"->new(1);
        1;
    };

    # Perl would never try these again, though the cause may pass: a timeout, too many open files.
    delete @INC{ grep { !defined $INC{$_} && !exists $known{$_} } keys %INC };
    return $@;
}

# Global destruction takes the objects of these two, which other modules need as they load.
sub _revive_core_modules {
    tie %Config::Config, 'Config', {} if $INC{'Config.pm'} && !tied %Config::Config;
    delete $INC{'constant.pm'};
    return;
}

sub _absolute {
    my ($entry) = @_;
    my ($start) = ($JSON::XS::Loader::START || q{.}) =~ /(.*)/s;
    return ref $entry || $entry =~ m{\A(?:[A-Za-z]:)?[/\\]} ? $entry : "$start/$entry";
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
