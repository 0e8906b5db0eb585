# rfc8785: the JSON Canonicalization Scheme.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
no warnings 'utf8';

use Hooked qw(tied_hash convertible);
use JSON::XS;
use TestKit qw(coder error_of utf8_bytes $INF $INT64 $NAN);

my $coder = coder(qw(rfc8785 utf8));

my %number = qw(
    -0.0 0   1.0 1   4.50 4.5   1e20 100000000000000000000   1e21 1e+21   1.5e300 1.5e+300   0.000001 0.000001
    1e-7 1e-7   -1.25e-10 -1.25e-10   0.30000000000000004 0.30000000000000004
);
$number{'9007199254740992'} = '9007199254740992' if $INT64;

# As long doubles, these are halfway between two doubles.
%number = (%number, qw(9162.8351724320828 9162.835172432084   89774.414030560838 89774.41403056083));
for my $text (sort keys %number) {
    is $coder->encode([ map { coder(@$_)->decode($text) } [], ['lossless'] ]), "[$number{$text},$number{$text}]",
        "the number $text";
}

is $coder->encode("\b\t\n\f\r\0\x1f\"\\/\x7f\x{2028}"),
    utf8_bytes(qq("\\b\\t\\n\\f\\r\\u0000\\u001f\\"\\\\/\x7f\x{2028}")),
    'only what must be escaped is';

my @sorted   = ('', "\n", '1', 'B', 'a', 'aa', "\xe9", "\x{d7ff}", "\x{10000}", "\x{10ffff}", "\x{e000}", "\x{ffff}");
my $expected = '{' . join(',', map { encode_json($_) . ':0' } @sorted) . '}';
my @pairs    = map { $_ => 0 } reverse @sorted;
is $coder->encode({@pairs}),                            $expected, 'keys sort by UTF-16 code units';
is $coder->encode(tied_hash {} @pairs),                 $expected, 'in a tied hash too';
is coder(qw(rfc8785 utf8 canonical))->encode({@pairs}), $expected, 'canonical changes nothing';
is coder(qw(rfc8785 convert_blessed))->encode(convertible { +{ b => 1, a => \1 } }), '{"a":true,"b":1}',
    'TO_JSON works';

for my $flag (
    qw(ascii latin1 indent space_before space_after escape_slash html_safe exact_floats lossless allow_bignum),
    qw(allow_tags stringify_infnan))
{
    is error_of { coder('rfc8785', $flag)->encode([]) }, "rfc8785 cannot be combined with $flag", "not with $flag";
}
is error_of {
    coder('rfc8785')->sort_by(sub {0})->encode([])
}, 'rfc8785 cannot be combined with sort_by', 'nor sort_by';

my $lenient = coder(qw(rfc8785 allow_unknown));
like error_of { $lenient->encode([$_]) }, qr/\Acannot encode -?(?:inf|nan)/, 'infinity and NaN always croak'
    for $INF, -$INF, $NAN;
is error_of { $lenient->encode($_) }, 'out of range codepoint (0xd800) encountered, unrepresentable in JSON',
    'and surrogates'
    for ["\x{d800}"], { "\x{d800}" => 1, a => 1 };
like error_of { $lenient->encode([ decode_json($_) ]) }, qr/\Q$_/, "and $_, which a double would change"
    for $INT64 ? qw(9007199254740993 -9007199254740993 18446744073709551615) : ();

done_testing;
