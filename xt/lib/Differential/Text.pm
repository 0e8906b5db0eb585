package Differential::Text;

# Random JSON texts, as characters, and ways to break them.

use strict;
use warnings;

use Differential::Random;
use Exporter qw(import);

our @EXPORT_OK = qw(random_string random_key random_double random_text damage);

my @PLAIN   = ('a' .. 'z', 'A' .. 'F', 0 .. 9, (q{ }) x 6);
my @SPECIAL = (split(//, q{"\\/[]{},:#'<&}), map {chr} 0, 1, 8 .. 13, 0x1b, 0x1f, 0x7f, 0x80, 0xa0, 0xe9, 0xff,);
my @WIDE    = map {chr} 0x100, 0x7ff, 0x800, 0x2028, 0x20ac, 0xd7ff, 0xe000, 0xfffd, 0xffff, 0x10000, 0x1f600, 0x10ffff;

my @EDGE_NUMBERS = qw(
    0 -0 0.0 -0.0 0e0 0e500 1E2 1e+2 1e-2 0.3 1e308 1e309 -1e400 1e-400 5e-324 1e4294967297 1e-4294967297
    2.2250738585072011e-308 1.7976931348623157e308 2147483647 2147483648 -2147483649 4294967296
    9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775807 -9223372036854775808
    -9223372036854775809 18446744073709551615 18446744073709551616 100000000000000000000
);

my %SHORT_ESCAPE = (
    q{"}  => q{"},
    q{\\} => q{\\},
    q{/}  => q{/},
    "\b"  => 'b',
    "\f"  => 'f',
    "\n"  => 'n',
    "\r"  => 'r',
    "\t"  => 't',
);

my @DEBRIS = (
    split(//, qq{[]{}(),:"\\#/-+.eE019tfnux' \t\n\r\f\0\x01\x7f\x80\xc0\xc3\xe2\xed\xf4\xf8\xff}),
    qw(true null \u \ud800 \udc00 \u12 \ud800\u0041 // /*),
    ',]', "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe0\x80\x80",
);

# Lengths reach past two SIMD blocks, and the rare characters land at any place in them.
sub random_string {
    my @rare    = @{ pick([], \@SPECIAL, \@SPECIAL, \@WIDE, [ @SPECIAL, @WIDE ]) };
    my $density = @rare ? pick(0.03, 0.2, 0.9) : 0;
    my $string  = join q{}, some(pick(3, 10, 10, 40, 150), sub { pick(chance($density) ? @rare : @PLAIN) });
    utf8::upgrade($string) if chance(0.3);
    return $string;
}

sub random_key {
    return chance(0.7) ? pick(qw(a b id name k), q{}, "\xe9", "\x{100}") : random_string();
}

sub random_double {
    return pick(1, -1) * rand() * 10**(chance(0.8) ? upto(24) - 8 : upto(600) - 300);
}

sub _digits {
    return join q{}, 1 + upto(8), some(shift, sub { upto(9) });
}

sub _number {
    return pick(
        sub { pick(@EDGE_NUMBERS) },
        sub { pick(q{}, q{-}) . _digits(pick(2, 8, 22)) },
        sub { pick(q{}, q{-}) . pick(0, _digits(4)) . q{.} . _digits(pick(2, 18, 40)) },
        sub { _digits(3) . pick(qw(e E e+ e- E-0)) . upto(30) },
        sub { sprintf '%.17g', random_double() },
    )->();
}

sub _spell_character {
    my ($character, $escape_rate) = @_;
    return $character                    if $character !~ /["\\\x00-\x1f]/ && !chance($escape_rate);
    return "\\$SHORT_ESCAPE{$character}" if $SHORT_ESCAPE{$character}      && chance(0.8);
    my $code  = ord $character;
    my @units = $code < 0x10000 ? $code : (0xd7c0 + ($code >> 10), 0xdc00 + ($code & 0x3ff));
    return join q{}, map { sprintf pick('\u%04x', '\u%04X'), $_ } @units;
}

sub _quote {
    my ($string) = @_;
    my $escape_rate = pick(0, 0, 0.1, 1);
    return join q{}, q{"}, (map { _spell_character($_, $escape_rate) } split //, $string), q{"};
}

sub _space {
    my ($grammar) = @_;
    return q{}                                                            if chance(0.7);
    return '#' . pick(q{}, ' note', ' "[', "\x{20ac}") . pick("\n", "\r") if $grammar->{relaxed} && chance(0.3);
    return pick(q{ }, "\n", "\t", "\r\n", "\n" . q{ } x upto(70));
}

sub _list {
    my ($grammar, $brackets, $make) = @_;
    my @items = some(5, sub { _space($grammar) . $make->() . _space($grammar) });
    push @items, q{} if @items && $grammar->{relaxed} && chance(0.2);
    return substr($brackets, 0, 1) . join(q{,}, @items) . _space($grammar) . substr $brackets, 1;
}

sub _scalar {
    return chance(0.2) ? pick(qw(true false null)) : chance(0.5) ? _number() : _quote(random_string());
}

# random_text(\%grammar, $depth): the grammar may allow `relaxed` syntax and name `tags`.
sub random_text {
    my ($grammar, $depth) = @_;
    return _scalar() if !$depth || chance(0.25);

    my $value  = sub { random_text($grammar, $depth - 1) };
    my $member = sub { _quote(random_key()) . _space($grammar) . q{:} . _space($grammar) . $value->() };
    return _list($grammar, '{}', $member) if chance(0.5);

    my $array = _list($grammar, '[]', $value);
    return $array if !$grammar->{tags} || chance(0.6);
    return join q{}, map { ($_, _space($grammar)) } '(', _quote(pick(@{ $grammar->{tags} })), ')', $array;
}

sub damage {
    my ($text) = @_;
    for (0 .. pick(0, 0, 2)) {
        my ($removed, $inserted) =
            @{ pick([ 0, pick(@DEBRIS) ], [ 1, pick(@DEBRIS) ], [ 1, q{} ], [ length $text, q{} ]) };
        substr $text, upto(length $text), $removed, $inserted;
    }
    return $text;
}

1;
