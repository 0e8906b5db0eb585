# exact_floats: the shortest digits that read back as the same float.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate   qw(random_double);
use List::Util qw(first);
use TestKit    qw(coder typed nearest scaled first_few $LONG_DOUBLE);

my $coder = coder('exact_floats');

my %printed = (
    (map { $_ => $_ } qw(0.1 3.0 -0.0 0.0 -2.5 1e+41 1e-05 0.0001 1000000000000000.0 0.30000000000000004 7 -7)),
    qw(1e2 100.0  1.10 1.1  1.5e300 1.5e+300  9007199254740992.0 9007199254740992.0),
    $LONG_DOUBLE
    ? qw(1.000000000000000001 1.000000000000000001  1e4000 1e+4000)
    : qw(5e-324 5e-324  1.7976931348623157e308 1.7976931348623157e+308  1e16 10000000000000000.0  1e17 1e+17),
    $LONG_DOUBLE ? () : qw(1e21 1e+21  1e23 1e+23),
);
is $coder->encode($coder->decode($_)), $printed{$_},              "printing $_" for sort keys %printed;
is $coder->encode([ ~0, '1.0' ]),      sprintf('[%u,"1.0"]', ~0), 'integers and strings are as usual';

srand 2;
my @lost;
for (1 .. ($LONG_DOUBLE ? 1 + scaled(1000) / 50 : scaled(1000))) {
    my @floats = map { random_double() } 1 .. 1000;
    my $text   = $coder->encode(\@floats);
    push @lost, $text if pack('d*', $coder->decode($text)->@*) ne pack 'd*', @floats;
}
is scalar @lost, 0, 'random doubles survive';

my @wrong;
for (1 .. scaled(3000)) {
    my $float  = nearest(sprintf '%.*e', rand 22, random_double() / 3);
    my $text   = $coder->encode($float);
    my $enough = first { nearest(sprintf '%.*e', $_ - 1, $float) == $float } 1 .. 40;
    my $digits = $text =~ s/e.*|[-.]//gr =~ s/\A0+|0+\z//gr;
    push @wrong, $text if length $digits > $enough || typed(nearest($text)) ne typed($float);
}
is first_few(@wrong), '', 'the C library reads the same float, and needs no fewer digits';

done_testing;
