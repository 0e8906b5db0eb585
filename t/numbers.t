# Numbers both ways, checked against the C library at this perl's precision.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Config;
use Generate qw(random_double);
use JSON::XS;
use POSIX   ();
use TestKit qw(typed shown nearest scaled first_few $INF $INT64 $LONG_DOUBLE);

# For a double, the long double of x86, and quadmath.
my $DIGITS = { 52 => 15, 63 => 18, 64 => 18, 112 => 33 }->{ $Config{nvmantbits} };

my @integers = qw(0 7 -7 2147483647 -2147483647 -2147483648 2147483648 4294967295);
push @integers,
    qw(9223372036854775807 -9223372036854775807 -9223372036854775808 9223372036854775808 18446744073709551615)
    if $INT64;
push @integers, map { ('9' x $_, '1' . '0' x $_, '-' . substr('123456789' x 2, 0, $_)) } 1 .. ($INT64 ? 18 : 9);
is_deeply [ map { typed(decode_json($_)) } @integers ],       \@integers, 'integers of every length decode as integers';
is_deeply [ map { encode_json(decode_json($_)) } @integers ], \@integers, 'and encode with all digits';
is typed(decode_json('-0')), '0', '-0 is the integer 0';
is typed(decode_json($_)), tr/0-9// > $DIGITS ? qq("$_") : "${_}f", shown($_) . ' keeps its digits'
    for qw(18446744073709551616 -9223372036854775809 100000000000000000000 99999999999999999999),
    map { '9' x $_ } 33, 34, 400;

for my $digits ($INT64 ? () : qw(4294967296 -2147483649 999999999999999 -999999999999999)) {
    is typed(decode_json($digits)),       "${digits}f", "$digits is too big for this perl's integers, and is a float";
    is encode_json(decode_json($digits)), $digits,      '... with all its digits';
}
is typed(decode_json('1000000000000000')), '"1000000000000000"', 'from 16 digits on it is a string' if !$INT64;

my $halfway = '1.00000000000000011102230246251565404236316680908203125';
for my $text (
    qw(1.0 1e2 1E+2 0.3 -0.0 0e500 -0e0 5e-324 2.4703282292062327e-324 2.4703282292062328e-324 2.2250738585072011e-308),
    qw(1.7976931348623157e308 1.7976931348623159e308 1e400 1e-400 1e23 9007199254740993.0 8.41e21),
    '1e0000000000000000001',
    $halfway,
    $halfway . '0' x 800 . '1',
    '1' x 30 . '.0',
    '7' x 300 . '.5',
    '0.' . '0' x 400 . '1e401',
    '1' . '0' x 400 . 'e-400',
    )
{
    is typed(decode_json($text)), typed(nearest($text)), shown($text) . ' is the nearest float';
}
for my $exponent (qw(99999 4294967296 4294967297 18446744073709551617)) {
    is typed(decode_json("[1e$exponent,-1e$exponent,1e-$exponent,0e$exponent]")), '[Inff,-Inff,0f,0f]',
        "an exponent of $exponent does not wrap";
}

is encode_json(decode_json('[3.0,-0.0,1e14,1e41,1e-5,0.0001,0.3,-1.25]')),
    '[3,-0,100000000000000,1e+41,1e-05,0.0001,0.3,-1.25]', 'floats print as %g';
is encode_json(0.1 + 0.2), '0.3', 'and are rounded';
is encode_json(decode_json('[1e15,9007199254740992.0]')),
    $LONG_DOUBLE ? '[1000000000000000,9007199254740992]' : '[1e+15,9.00719925474099e+15]', "to $DIGITS digits";

my @long = qw(9007199254740993 -9007199254740993 1234567890123456 9223372036854775807 18446744073709551615);
for my $digits ($INT64 ? @long : qw(-2147483648 4294967295)) {
    my $integer = decode_json($digits);
    my @uses    = ($integer < 0.5, $integer * 0.5);
    is encode_json($integer), $digits, "$digits keeps its digits after use as a float";
}

my $largest = POSIX::nextafter($INF, 0);
for my $float ($largest, -$largest, POSIX::nextafter($largest, 0)) {
    cmp_ok abs(decode_json(encode_json($float)) / $float - 1), '<', 1e-14, 'the largest floats stay finite';
}

srand 1;
my (@misread, @misprinted);
for (1 .. scaled(20_000)) {
    my $digits = join '', 1 + int rand 9, map { int rand 10 } 1 .. rand 25;
    my $short  = substr($digits, 0, 1 + rand 17) . 'e' . (int(rand 50) - 35);
    for my $text (sprintf('%.16e', random_double()), $short, "0.$digits", "-$digits.5", "$digits.0e-" . int rand 340) {
        my $float = decode_json($text);
        push @misread, $text if typed($float) ne typed(nearest($text));
        push @misprinted, $text if encode_json($float) ne sprintf '%.*g', $DIGITS, $float;
    }
}
is first_few(@misread),    '', 'random floats decode to the nearest';
is first_few(@misprinted), '', 'and encode as printf does';

done_testing;
