package JSON::XS::Loader;

# Keeps `use JSON::XS` quick, and what comes later independent of what the program does meanwhile.

use 5.026;
use warnings;

my $FOLDER = substr __FILE__, 0, -length '/JSON/XS/Loader.pm';

# Where JSON::XS::_require looks, and the folder to which the relative entries refer.
our @SEARCH_PATH = ($FOLDER, @INC);
our $START       = grep({ index $_, q{/} } @SEARCH_PATH)
    && (defined &Internals::getcwd ? Internals::getcwd() : require Cwd && Cwd::getcwd());

# Reads one of our files now, and compiles it when one of these subs is first called, which then
# needs neither a file system nor a free descriptor. The file may use no module but warnings.
sub compile_later {
    my ($file, $package, @subs) = @_;
    return if $INC{$file};
    open my $handle, '<:unix', "$FOLDER/$file" or return require $file;
    sysread $handle, my $code, -s $handle or return require $file;
    close $handle;

    no strict 'refs';
    no warnings 'redefine';
    for my $name (map {"${package}::$_"} @subs) {
        *{$name} = sub {
            _compile($file, $code) if \&{$name} == __SUB__;
            goto &{$name};
        };
    }
    return;
}

sub _compile {
    my ($file, $code) = @_;
    local ($@, $!, $SIG{__DIE__});                      ## no critic (RequireInitializationForLocalVars)
    local @INC{qw(warnings.pm JSON/XS.pm)} = (1, 1);    # the program may have localised %INC
    JSON::XS::_allow_compiling();                       ## no critic (ProtectPrivateSubs)
    my ($untainted) = qq(#line 1 "$FOLDER/$file"\n$code) =~ /(.*)/s;
    eval $untainted or die $@;                          ## no critic (ProhibitStringyEval)
    return $INC{$file} = "$FOLDER/$file";               ## no critic (RequireLocalizedPunctuationVars)
}

1;
