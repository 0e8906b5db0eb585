# rfc8785 against the RFC's table of numbers, and against node, whose output the RFC adopts.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(need_program run);
use Generate   qw(random_data random_double);
use TestKit    qw(coder first_few);

my $node  = need_program('node');
my $coder = coder(qw(rfc8785 utf8));

# Appendix B: the bits of a double, and its text.
my %NUMBER = qw(
    0000000000000000 0                         8000000000000000 0
    0000000000000001 5e-324                    8000000000000001 -5e-324
    7fefffffffffffff 1.7976931348623157e+308   ffefffffffffffff -1.7976931348623157e+308
    4340000000000000 9007199254740992          c340000000000000 -9007199254740992
    4430000000000000 295147905179352830000     44b52d02c7e14af5 9.999999999999997e+22
    44b52d02c7e14af6 1e+23                     44b52d02c7e14af7 1.0000000000000001e+23
    444b1ae4d6e2ef4e 999999999999999700000     444b1ae4d6e2ef4f 999999999999999900000
    444b1ae4d6e2ef50 1e+21                     3eb0c6f7a0b5ed8c 9.999999999999997e-7
    3eb0c6f7a0b5ed8d 0.000001                  41b3de4355555553 333333333.3333332
    41b3de4355555554 333333333.33333325        41b3de4355555555 333333333.3333333
    41b3de4355555556 333333333.3333334         41b3de4355555557 333333333.33333343
    becbf647612f3696 -0.0000033333333333333333 43143ff3c1cb0959 1424953923781206.2
);
is $coder->encode(unpack 'd>', pack 'H*', $_), $NUMBER{$_}, "the double 0x$_" for sort keys %NUMBER;

# Section 3.2.3: the first code units of its sample keys, in order.
my @sorted = ("\r", '1', "\x80", "\xf6", "\x{20ac}", "\x{1f600}", "\x{fb33}");
is join('', $coder->encode({ map { $sorted[$_] => 0 + $_ } keys @sorted }) =~ /:(\d)/g), '0123456', 'the order of keys';

my $CANONICALISE = <<'JS';
const write = value =>
    Array.isArray(value) ? `[${value.map(write)}]`
    : value instanceof Object ? `{${Object.keys(value).sort().map(key => `${write(key)}:${write(value[key])}`)}}`
    : JSON.stringify(value);
const lines = require('fs').readFileSync(0, 'utf8').split('\n');
console.log(lines.map(line => write(JSON.parse(line))).join('\n'));
JS

srand 1;
my %sample = (
    'random doubles'   => [ map { random_double() } 1 .. 200_000 ],
    'everyday numbers' =>
        [ map { unpack 'd', pack 'd', int(rand 10**rand 17) * 10**(int(rand 40) - 20) } 1 .. 100_000 ],
    'powers of two'       => [ map { unpack 'd', pack 'd', 2**$_ } -1074 .. 1023 ],
    'random documents'    => [ map { random_data(4) } 1 .. 10_000 ],
    'every BMP character' => [ map {chr} 0 .. 0xd7ff, 0xe000 .. 0xffff ],
);
for my $name (sort keys %sample) {
    my @values = $sample{$name}->@*;
    my $writer = coder(qw(ascii exact_floats));
    my $result = run({ stdin => join "\n", map { $writer->encode($_) } @values }, $node, '-e', $CANONICALISE);
    my @theirs = split /\n/, $result->{stdout};
    is scalar @theirs, scalar @values, "node reads $name" or diag $result->{stderr};
    is first_few(map { $coder->encode($values[$_]) eq $theirs[$_] ? () : $theirs[$_] } keys @values), '',
        'and we agree';
}

done_testing;
