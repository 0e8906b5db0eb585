# rfc8785 signs the document that was read.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate qw(random_double);
use JSON::XS;
use TestKit qw(coder error_of first_few scaled temp_file $CORE_BOOLS);

my $coder = coder(qw(utf8 rfc8785));

my %DECODER = (
    decode            => sub { $_[0]->decode($_[1]) },
    decode_prefix     => sub { ($_[0]->decode_prefix("$_[1] x"))[0] },
    decode_file       => sub { $_[0]->decode_file(temp_file($_[1])) },
    decode_at_pointer => sub { $_[0]->decode_at_pointer("[0,$_[1]]", '/1') },
    incr_parse        => sub { my ($own, $text) = @_; $own->incr_reset; scalar $own->incr_parse($text) },
    reader            => sub { $_[0]->reader(\$_[1])->next },
    'reader of lines' => sub { $_[0]->reader(\"$_[1]\n", lines => 1)->next },
    'reader at'       => sub { $_[0]->reader(\"[$_[1]]", at    => '')->next },
);

my $TWO_TO_200 = '1606938044258990275541962092341162602522202993782792835301376';
my %SIGNED     = (

    # Integers that are doubles.
    qw(
        -0 0   9007199254740992 9007199254740992   -9007199254740994 -9007199254740994
        1152921504606846976 1152921504606847000   -9223372036854775808 -9223372036854776000
        18446744073709551616 18446744073709552000   100000000000000000000 100000000000000000000
        -1000000000000000000000 -1e+21
    ), $TWO_TO_200 => '1.6069380442589903e+60',

    # The RFC's spellings of doubles.
    (map { $_ => $_ } qw(1152921504606847000 -9223372036854776000 18446744073709552000 999999999999999900000)),

    # Fractions round.
    qw(
        9007199254740993.0 9007199254740992   9007199254740993.000000000000001 9007199254740994   1e20 100000000000000000000
        0.10000000000000000000001 0.1   333333333.33333329 333333333.3333333   1E30 1e+30   1e-400 0   -0.0 0
    ),
);
my @NO_DOUBLES = (
    qw(9007199254740993 -9007199254740993 9223372036854775807 18446744073709551615 100000000000000000001),
    '1' . '0' x 23,
    $TWO_TO_200 =~ s/6\z/7/r,
    '1' . '0' x 400,
    qw(1e400 -1.5e400),
);
my @DUPLICATES = ('{"a":1,"a":1}', '{"a":1,"b":2,"\u0061":3}', '[{"x":{"":1,"":2}}]', qq({"\xc3\xa9":1,"\\u00e9":2}));

for my $way (sort keys %DECODER) {
    my $decode = $DECODER{$way};
    for my $flags ([], [qw(allow_dupkeys relaxed)], ['preserve_order'], ['shrink']) {
        my $own = coder(qw(utf8 rfc8785), @$flags);
        is_deeply {
            map { $_ => $own->encode($decode->($own, "[$_]")) } keys %SIGNED
        }, { map { $_ => "[$SIGNED{$_}]" } keys %SIGNED }, "$way (@$flags): numbers stay numbers";
        is_deeply [
            grep {
                error_of { $decode->($own, "[$_]") }
                !~ /double/
            } @NO_DOUBLES
            ],
            [],
            'what no double can hold is refused';
        is_deeply [
            grep {
                error_of { $decode->($own, $_) }
                !~ /\ADuplicate keys/
            } @DUPLICATES
            ],
            [], 'and duplicate keys';
        isnt error_of { $decode->($own, qq(["\xed\xa0\x80"])) }, 'no error', 'and a raw surrogate';
    }
}
isnt error_of { $coder->assert_valid($_) }, 'no error', "assert_valid refuses $_"
    for '[9007199254740993]', $DUPLICATES[0];
ok $coder->get_allow_dupkeys, 'the other flags stay as they were set';
is encode_json(coder('rfc8785')->rfc8785(0)->decode('{"a":1,"a":1000000000000000000000000000000001}')),
    '{"a":"1000000000000000000000000000000001"}', 'and all is as before once it is off';

eval { coder(qw(rfc8785 error_objects))->decode(qq({"a":\n[1,9007199254740993]})); 1 } and fail 'a bad integer croaks';
is join(' ', map { ref $@ && $@->$_ } qw(line pointer)), '2 /a/1', 'the error has a place';

is $coder->encode($coder->decode('["100000000000000000000","1.0"]')), '["100000000000000000000","1.0"]',
    'strings stay strings';

srand 1;
my @texts = map { $coder->encode([$_]) }
    map { (random_double(), unpack "d", pack "d", int(rand 2**53) * 2**int rand 20) } 1 .. scaled(5000);
is first_few(grep { $coder->encode($coder->decode($_)) ne $_ } @texts), '', 'what it wrote, it writes again';

SKIP: {
    skip 'only perl 5.36 and newer remember that a printed number was a number', 1 if !$CORE_BOOLS;
    my $text = '{"a":[7,-7,1.5,18446744073709550000,100000000000000000000,"7","1.5"],"b":3}';
    my $data = $coder->decode($text);
    my @used = map { ("$_", $_ eq 'x', $_ + 1, $_ * 0.5, length) } $data->{a}->@*, $data->{b};
    is $coder->encode($data), $text, 'printing a number, or adding to a string, changes no type';
}

done_testing;
