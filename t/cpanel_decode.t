# What JSON::XS::Cpanel reads. The expected values are those of Cpanel::JSON::XS 4.80.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use JSON::XS::Cpanel;
use StandIn qw(cpanel);
use TestKit qw(error_of shown typed $NO_VALUE $TOO_DEEP);

my $DUPLICATE = 'Duplicate keys not allowed';
my $LONG      = 'k' x 24;

# The flags, the text, and its value.
my @accepted = (
    [ q{},                   '1',                                         '1' ],
    [ q{},                   '"\uffff"',                                  'u"\x{ffff}"' ],
    [ q{},                   qq(\xef\xbb\xbf"\xc3\xa9"),                  'u"\x{e9}"' ],
    [ q{},                   qq(\xff\xfe[\0]\0),                          '[]' ],
    [ 'utf8',                qq(\x{feff}"\x{100}"),                       'u"\x{100}"' ],
    [ 'allow_dupkeys',       '{"a":1,"a":2}',                             '{"a":2}' ],
    [ 'dupkeys_as_arrayref', '{"a":[1],"b":2,"a":3,"b":4,"a":5,"c":[6]}', '{"a":[[1],3,5],"b":[2,4],"c":[6]}' ],
    [ 'relaxed',             q({a:'b\'"',a:"\'",}),                       q({"a":"'"}) ],
    [ 'allow_barekey',       q({a,[#':1,b" :2}),                          q({"a,[#'":1,"b":2}) ],
    [ 'binary',              '"\x41\xE9\101\351\377\n"',                  '"A\x{e9}A\x{e9}\x{ff}\x{a}"' ],
    [ 'binary',              '{"\xc3\xa9":1}',                            '{"\x{c3}\x{a9}":1}' ],
    [ 'binary',              qq("\x{100}\\xe9"),                          'u"\x{100}\x{e9}"' ],
);
for my $case (@accepted) {
    my ($flag, $text, $value) = @$case;
    is typed(cpanel($flag || ())->decode($text)), $value, "$flag reads " . shown($text);
}

# The flags, the text, the message, its offset and its excerpt.
my @refused = (
    [ q{},                 '[',                       $NO_VALUE,                                      1 ],
    [ q{},                 "\xef\xbb\xbf[x]",         $NO_VALUE,                                      2,  'x]' ],
    [ q{},                 '{"a":1,"a":x}',           $DUPLICATE,                                     8,  'a":x}' ],
    [ q{},                 '{"a":1,"\u0061":2}',      $DUPLICATE,                                     15, ':2}' ],
    [ q{},                 qq({"$LONG":1,"$LONG":2}), $DUPLICATE,                                     56, ':2}' ],
    [ 'allow_singlequote', '{"a":1,"a":2}',           $DUPLICATE,                                     10, ':2}' ],
    [ 'allow_barekey',     '{a:1,a:2}',               $DUPLICATE,                                     5,  'a:2}' ],
    [ q{},                 '[1.2e3.4]',               'malformed number (two decimal points)',        6,  '.4]' ],
    [ q{},                 '1e2.3',                   'garbage after JSON object',                    3,  '.3' ],
    [ q{},                 '"\x41"',                  'illegal hex character in non-binary string',   2,  'x41"' ],
    [ q{},                 '"\101"',                  'illegal octal character in non-binary string', 2,  '101"' ],
    [ q{},                 qq("\x{d800}"),            'malformed UTF-8 character in JSON string',     1,  '\x{d800}"' ],
    [ 'binary',            '"\x4g"',                  'exactly two hexadecimal digits expected',      3,  '4g"' ],
    [ 'binary',            '"\18"',                   'exactly three octal digits expected',          2,  '18"' ],
    [ 'binary',            '"\u0041"',                'illegal unicode character in binary string',   7,  '"' ],
    [ 'allow_barekey',     '{a\n:1}',                 'invalid character in bare hash key',           1,  'a\\\\n:1}' ],
    [ 'allow_barekey',     '{a}',                     'unexpected end of string while parsing JSON string', 3 ],
);
for my $case (@refused) {
    my ($flag, $text, $message, $offset, $excerpt) = @$case;
    is error_of { cpanel($flag || ())->decode($text) },
        "$message, at character offset $offset" . (defined $excerpt ? qq( (before "$excerpt")) : q{}),
        "$flag refuses " . shown($text);
}
like error_of { cpanel()->decode_prefix('1.2.3') }, qr/two decimal points/, 'a prefix does not end at a second point';
is error_of   { cpanel('allow_tags')->max_depth(0)->decode('(') }, "$TOO_DEEP, at character offset 1", 'a tag nests';
like error_of { decode_json('{"a":1,"a":1}') }, qr/\A$DUPLICATE/, 'decode_json refuses duplicates';
like error_of { decode_json('1', $_) }, qr/\AJSON text must be an object/, 'and lone scalars on request' for 0, undef;
is decode_json('1', 'yes'), 1, 'by truth';

is typed(cpanel()->filter_json_object(sub { (1, 2) })->decode('[{}]')), '[{}]', 'several values from a filter are none';

my $NEEDS_NONREF = 'incremental parsing of a top-level number, true, false or null needs an explicit allow_nonref';
is typed([ cpanel()->incr_parse('[1] "a" {}') ]),   '[[1],"a",{}]', 'incr_parse takes strings';
is error_of { my @all = cpanel()->incr_parse($_) }, $NEEDS_NONREF,  "but not $_" for '[] 12 ', ' true', 'null', '-x';
is typed([ cpanel('allow_nonref')->incr_parse('1 true') ]), '[1,true]', 'unless allow_nonref was set';
is error_of { cpanel()->max_size(5)->incr_parse('[1][2]'); 1 },
    'attempted decode of JSON text of 6 bytes size, but max_size is set to 5', 'max_size bounds the buffer';

done_testing;
