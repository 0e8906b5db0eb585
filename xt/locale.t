# A decimal-comma locale, set by any means, changes no number.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(missing);
use POSIX      qw(setlocale LC_NUMERIC);
use TestKit    qw(coder in_child run_perl);
use TinyXS     qw(compile_xsub);

my $COMMA = 'de_DE.UTF-8';
missing("the locale $COMMA") if in_child { print setlocale(LC_NUMERIC, $COMMA) // '' } ne $COMMA;

# set_from_c($name, $for_this_thread) returns how the C library now prints 1.5.
my $set_from_c = compile_xsub(set_from_c => <<'C');
#include <locale.h>

XS_EXTERNAL(set_from_c) {
    dXSARGS;
    const char *name = SvPV_nolen(ST(0));
    char printed[8];
    if (SvTRUE(ST(1))) {
        uselocale(newlocale(LC_NUMERIC_MASK, name, (locale_t)0));
    } else {
        setlocale(LC_NUMERIC, name);
        uselocale(LC_GLOBAL_LOCALE);
    }
    sprintf(printed, "%.1f", 1.5);
    XSRETURN_PV(printed);
}
C

my $TEXT = '[1.5,1234567.25,0.30000000000000004,1.25e-300,2.5e+300,1.0000000000000000000000000001,4.9406564584e-324]';

sub round_trips {
    use locale;
    return join ' ', map { $_->encode($_->decode($TEXT)) } map { coder($_) } qw(utf8 exact_floats lossless rfc8785);
}

sub perl_prints {
    my ($number) = @_;
    use locale;
    return sprintf '%.1f', $number;
}

if (@ARGV) {
    print perl_prints(1.5), round_trips();
    exit;
}

my $expected = '1,5' . round_trips();
like $expected, qr/\A1,5\[1\.5,1234567\.25,/, 'the usual output has decimal points';

is in_child { setlocale(LC_NUMERIC, $COMMA); print perl_prints(1.5), round_trips() }, $expected, 'POSIX::setlocale';
is in_child { print $set_from_c->($COMMA, 0), round_trips() }, $expected, 'setlocale, called by a C library';
is in_child { print $set_from_c->($COMMA, 1), round_trips() }, $expected, 'uselocale, called by a C library';

local @ENV{qw(LC_ALL LANG LC_NUMERIC)} = ('', 'C', $COMMA);
is run_perl($0, 'print'), $expected, 'the environment';

done_testing;
