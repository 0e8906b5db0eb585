package Generate;

# Random data and texts for the property tests. Callers seed with srand;
# perl's generator gives the same sequence on every platform.

use v5.26;
use warnings;

use Exporter 'import';
use JSON::XS ();

our @EXPORT_OK = qw(pick random_string random_double random_data random_text damaged cut_up);

my @CHARACTERS = (
    ('a' .. 'e') x 4,
    split(//, qq{ "\\/'<>&#*~[]{},:01\0\t\n\r\x1f\x7f}),
    map {chr} 0x80,
    0xe9, 0xff, 0x100, 0x7ff, 0x800, 0x2028, 0x20ac, 0xfb33, 0xfeff, 0x10000, 0x1f600,
);

sub pick {
    my @choices = @_;
    return $choices[ rand @choices ];
}

sub random_string {
    my $length = pick(0,  1, 1, 2, 3, 5, 8, int rand 80);
    my $choice = pick(20, scalar @CHARACTERS);
    my $string = join '', map { $CHARACTERS[ rand $choice ] } 1 .. $length;
    utf8::downgrade($string, 1);
    return $string;
}

# Any finite double; every bit pattern is as likely as any other.
sub random_double {
    my $high = int rand 2**32;
    $high ^= 0x40000000 if ($high & 0x7ff00000) == 0x7ff00000;
    return unpack 'd>', pack 'NN', $high, rand 2**32;
}

# Data that every coder writes and reads back exactly.
sub random_data {
    my ($depth) = @_;
    my $kind = int rand($depth ? 10 : 5);
    return pick(undef, JSON::XS::true, JSON::XS::false)    if $kind == 0;
    return int(rand 10**rand 10) - 50                      if $kind == 1;
    return (2 * int(rand 4000) - 3999) / 8                 if $kind == 2;
    return random_string()                                 if $kind < 5;
    return [ map { random_data($depth - 1) } 1 .. rand 6 ] if $kind < 7;
    return { map { random_string() => random_data($depth - 1) } 1 .. rand 6 };
}

# UTF-8 text of an array or object, in any layout.
sub random_text {
    my $coder = JSON::XS->new->utf8->canonical;
    $coder->$_(rand(10) > 7 ? 1 : 0) for qw(ascii indent space_before space_after);
    return $coder->encode(pick([ random_data(3) ], { a => random_data(3), b => random_data(2) }));
}

sub damaged {
    my ($text) = @_;
    my $place = int rand length $text;
    return substr $text, 0, $place if rand(5) < 1;
    substr $text, $place, int rand 2, pick('', split(//, qq{"\\,:[]{}-.e0x \n\0\x80\xe9\xff}), '\u', '\ud800');
    return $text;
}

sub cut_up {
    my ($text) = @_;
    my $longest = pick(1, 3, 10, 100);
    my @chunks;
    push @chunks, substr $text, 0, 1 + rand $longest, '' while length $text;
    return @chunks;
}

1;
