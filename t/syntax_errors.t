# The wording, offset and excerpt of every syntax error.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of syntax_error shown utf8_bytes $NO_VALUE $TOO_DEEP $GARBAGE);

my $BAD_UTF8 = 'malformed UTF-8 character in JSON string';

# Each message, and the offset at which each text draws it.
my %offsets = (
    $NO_VALUE => {
        ''         => 0,
        'x'        => 0,
        '+1'       => 0,
        '.5'       => 0,
        'True'     => 0,
        ' '        => 1,
        '['        => 1,
        '[1,]'     => 3,
        '{"a":}'   => 5,
        '[,1]'     => 1,
        ']'        => 0,
        "'a'"      => 0,
        'Infinity' => 0,
        '#'        => 0,
        '/**/1'    => 0,
    },
    $GARBAGE                                    => { 'truex'  => 4, '1 2' => 2, '0x1' => 1, '[1]]' => 3, '1.5.5' => 3 },
    q{'true' expected}                          => { 'tru'    => 0, '[trUe]' => 1 },
    q{'false' expected}                         => { 'fals'   => 0 },
    q{'null' expected}                          => { 'nan'    => 0, '{"a":n}' => 5 },
    ', or ] expected while parsing array'       => { '[1'     => 2, '[1 2]'   => 3, '[1}' => 2, '[[]' => 3 },
    ', or } expected while parsing object/hash' => { '{"a":1' => 6, '{"a":1]' => 6 },
    q{'"' expected}                             => { '{'      => 1, '{a:1}'   => 1, '{"a":1,}' => 7, '{1:1}' => 1 },
    q{':' expected}                             => { '{"a"}'  => 4, '{"a" 1}' => 5 },

    'malformed number (no digits after initial minus)'                      => { '-'  => 1, '-x'   => 1, '-.5' => 1 },
    'malformed number (leading zero must not be followed by another digit)' => { '01' => 1, '-01'  => 2, '00'  => 1 },
    'malformed number (no digits after decimal point)'                      => { '1.' => 2, '1.e1' => 2 },
    'malformed number (no digits after exp sign)'                           => { '1e' => 2, '1e+' => 3, '1.5E-x' => 5 },

    'unexpected end of string while parsing JSON string' => { '"a'       => 2, '{"a'          => 3 },
    'illegal backslash escape sequence in string'        => { '"\x"'     => 1, '"\\'          => 1, '"a\U0041"' => 2 },
    'exactly four hexadecimal digits expected'           => { '"\u12g4"' => 3, '"\ud800\u12"' => 9, '"\u'       => 3 },
    'missing low surrogate character in surrogate pair'  => { '"\ud800"' => 7, '"\ud800\n"'   => 7 },
    'missing high surrogate character in surrogate pair' => { '"\udc00"'       => 7 },
    'surrogate pair expected'                            => { '"\ud800\u0041"' => 13, '"\ud800\ud800"' => 13 },

    $TOO_DEEP                                                         => { '[[[1]]]'    => 3, '[{"a":{}}]' => 7 },
    'malformed JSON string, (tag) must be a string'                   => { '(1)[]'      => 2, '(null)[]'   => 5 },
    ') expected after tag'                                            => { '("A"'       => 4 },
    'malformed JSON string, tag value must be an array'               => { '("A")1'     => 6, '("A"){}' => 7 },
    'cannot decode perl-object (package does not exist)'              => { '("Nope")[]' => 10 },
    'cannot decode perl-object (package does not have a THAW method)' => { '("main")[]' => 10 },
);

my $coder = coder('allow_tags')->max_depth(2);
for my $message (sort keys %offsets) {
    for my $text (sort keys $offsets{$message}->%*) {
        my $offset = $offsets{$message}{$text};
        my $rest   = $offset < length $text ? substr($text, $offset) =~ s/\\/\\\\/gr : undef;
        is error_of { $coder->decode($text) }, syntax_error($message, $offset, $rest), "decoding '$text'";
    }
}
ok !$main::{'Nope::'}, 'a tag creates no package';

my $euro = "\x{20ac}";
for (
    [ '',     '(1)[]',         'malformed JSON string, neither array, object, number, string or atom', 0, '(1)[]' ],
    [ '',     qq("a\0b"),      'unexpected end of string while parsing JSON string',                   2, '\x{0}b"' ],
    [ '',     qq("a\n"),       'invalid character encountered while parsing JSON string',              2, '\n"' ],
    [ '',     qq("a\t"),       'invalid character encountered while parsing JSON string',              2, '\t"' ],
    [ '',     "[1]\0",         $GARBAGE,                                                               3, '\x{0}' ],
    [ '',     "\f1",           $NO_VALUE,                                                              0, '\f1' ],
    [ '',     qq(["$euro",x]), $NO_VALUE,                                                              5, 'x]' ],
    [ 'utf8', utf8_bytes(qq(["$euro",x])), $NO_VALUE, 7, 'x]' ],
    [ '',     "x\\\n\r\t\f\a\b\e",         $NO_VALUE, 0, 'x\\\\\n\r\t\f\a\b\e' ],
    [ '',     "\x7f\xe9\x01",              $NO_VALUE, 0, '\x{7f}\x{e9}\x{1}' ],
    [ '',     'x' x 20,                    $NO_VALUE, 0, 'x' x 20 ],
    [ '',     'x' x 21,                    $NO_VALUE, 0, 'x' x 20 . '...' ],
    [ '',     $euro x 5,                   $NO_VALUE, 0, '\x{20ac}' x 3 . '...' ],
    [ 'utf8', utf8_bytes($euro x 5),       $NO_VALUE, 0, '\x{20ac}' x 3 . '...' ],
    [ 'utf8', "\xe9abc",                   $NO_VALUE, 0, '\x{fffd}c' ],
    [ 'utf8', qq("\x80"),                  $BAD_UTF8, 1, '\x{fffd}"' ],
    [ 'utf8', qq("\xc0\x80"),              $BAD_UTF8, 1, '\x{fffd}"' ],
    [ 'utf8', qq("\xe0\x80\x80"),          $BAD_UTF8, 1, '\x{fffd}"' ],
    [ 'utf8', qq({"caf\xe9 au":1}),        $BAD_UTF8, 5, '\x{fffd}u":1}' ],
    )
{
    my ($flag, $text, @error) = @$_;
    local $SIG{__WARN__} = sub { };
    is error_of { coder($flag || ())->decode($text) }, syntax_error(@error), "decoding $flag '" . shown($text) . q(');
}

for my $bytes ("\xff", "\xc3", "\xe2\x82", "\xf0\x9f\x98", "\xf0\x80\x80\x80", "\xc1\xbf", "\xe2\x28\xa1") {
    local $SIG{__WARN__} = sub { };
    like error_of { coder('utf8')->decode(qq("\\n\xc3\xa9$bytes")) }, qr/\A\Q$BAD_UTF8\E, at character offset 5 /,
        shown($bytes) . ' is not UTF-8';
}

my $NOT_A_CONTAINER = 'JSON text must be an object or array '
    . '(but found number, string, true, false or null, use allow_nonref to allow this)';
my $strict = coder()->allow_nonref(0);
is error_of { $strict->decode($_) },    $NOT_A_CONTAINER,               "$_ needs allow_nonref" for qw(1 "a" true null);
is error_of { $strict->decode('1 x') }, syntax_error($GARBAGE, 2, 'x'), 'syntax is checked before that';
is_deeply $strict->boolean_values([0], [1])->decode('true'), [1], 'a boolean that is a reference passes';
is error_of {
    $strict->filter_json_object(sub {5})->decode('{}')
}, $NOT_A_CONTAINER, 'a filtered scalar does not';

done_testing;
