# The options that widen or narrow the grammar.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of syntax_error shown typed $NO_VALUE $GARBAGE);

my $NO_QUOTE  = q{'"' expected};
my $NO_COLON  = q{':' expected};
my $CONTROL   = 'invalid character encountered while parsing JSON string';
my $ESCAPE    = 'illegal backslash escape sequence in string';
my $DUPLICATE = 'Duplicate keys not allowed';

# Under each option, a text and either its value or its error.
my %cases = (
    relaxed => [
        [ '[1,]',                                  '[1]' ],
        [ '{"a":1 , }',                            '{"a":1}' ],
        [ qq({"\t":"\t"}),                         '{"\x{9}":"\x{9}"}' ],
        [ qq(#a\n{#b\r"#"#c\n:#]\n1#"\n,#\n}#end), '{"#":1}' ],
        [ '[,]',                                   $NO_VALUE, 1, ',]' ],
        [ '{,}',                                   $NO_QUOTE, 1, ',}' ],
        [ '[1,,]',                                 $NO_VALUE, 3, ',]' ],
        [ '[1],',                                  $GARBAGE,  3, ',' ],
        [ "//\n1",                                 $NO_VALUE, 0, '//\n1' ],
        [ '/**/1',                                 $NO_VALUE, 0, '/**/1' ],
        [ q('a'),                                  $NO_VALUE, 0, q('a') ],
        [ '{a:1}',                                 $NO_QUOTE, 1, 'a:1}' ],
        [ qq("\n"),                                $CONTROL,  1, '\n"' ],
        [ "#\0\n1",                                $NO_VALUE, 1, '\x{0}\n1' ],
        [ '# alone',                               $NO_VALUE, 7 ],
    ],
    allow_comments => [
        [ qq(//a\n{/*b*/"//"/**/:/*\n"]*/1//c\r\n}//end), '{"//":1}' ],
        [ '[1/***/,/*/*/2/* * / */]',                     '[1,2]' ],
        [ qq(/*\x{20ac}*/"/*"),                           '"/*"' ],
        [ '[1,/**/]',                                     $NO_VALUE, 7, ']' ],
        [ "#\n1",                                         $NO_VALUE, 0, '#\n1' ],
        [ '[/]',                                          $NO_VALUE, 1, '/]' ],
        [ '1/**/2',                                       $GARBAGE,  5, '2' ],
        [ '// alone',                                     $NO_VALUE, 8 ],
    ],
    allow_singlequote => [
        [ q({'a':'b"c',"d'":'\n\u0041\"'}), q({"a":"b"c","d'":"\x{a}A""}) ],
        [ q(['','[']),                      '["","["]' ],
        [ q({'a\'':"\'b",'c':'\\\\'}),      q({"a'":"'b","c":"\\"}) ],
        [ q(["\'"]),                        q(["'"]) ],
        [ q('a\xb'),                        $ESCAPE, 2, q(\\\\xb') ],
        [ q('a"),                           'unexpected end of string while parsing JSON string', 3 ],
    ],
    allow_barekey => [
        [ '{a:1,_b2 :2,"c":3,true:4}', '{"_b2":2,"a":1,"c":3,"true":4}' ],
        [ "{a-b.\xe9:1}",              '{u"a-b.\x{e9}":1}' ],
        [ '{1a:1}',  $NO_QUOTE, 1, '1a:1}' ],
        [ '{a b:1}', $NO_COLON, 3, 'b:1}' ],
        [ '{a',      $NO_COLON, 2 ],
        [ '{a:b}',   $NO_VALUE, 3, 'b}' ],
    ],
    loose => [
        [ qq({"\n":"\t\0\x1f"}), '{"\x{a}":"\x{9}\x{0}\x{1f}"}' ],
        [ '"\x\n"',              '"x\x{a}"' ],
        [ qq("\\\x{20ac}"),      'u"\x{20ac}"' ],
        [ '[1,]',                $NO_VALUE, 3, ']' ],
    ],
);

for my $option (sort keys %cases) {
    my $coder = coder($option);
    for ($cases{$option}->@*) {
        my ($text, @outcome) = @$_;
        my $name = "$option: " . shown($text);
        if (@outcome > 1) {
            is error_of { $coder->decode($text) }, syntax_error(@outcome), $name;
            next;
        }
        is typed($coder->decode($text)),          $outcome[0], $name;
        isnt error_of { coder()->decode($text) }, 'no error',  'which needs the option';

        my $stream = coder($option);
        is typed([ map { $stream->incr_parse($_) } split //, "$text\n$text\n" ]), "[$outcome[0],$outcome[0]]",
            'and works in a stream';
    }
}

like error_of { coder('allow_comments')->decode($_) }, qr/\Aunterminated comment, at character offset \d+ /,
    "decoding $_"
    for '/*', '[1/*/', '1 /* *';
is typed(coder(sort keys %cases)->decode(qq({a:'\n',/*,*/#\n}))), '{"a":"\x{a}"}',   'the options combine';
is typed(coder()->decode(" \t\r\n[ \t\r\n] \t\r\n")),             '[]',              'four characters are white space';
is typed(coder()->decode('{"a":1,"b":2,"a":[3]}')),               '{"a":[3],"b":2}', 'the last duplicate wins';

my $many = join ',', map {qq("k$_":0)} 1 .. 300;
for my $flags ([], ['relaxed'], ['preserve_order']) {
    my $unique = coder(@$flags)->allow_dupkeys(0);
    is typed($unique->decode('[{"a":{"a":1}},{"a":2}]')), '[{"a":{"a":1}},{"a":2}]', "equal keys, two objects: @$flags";
    for (
        [ '{"a":1,"a":2}',            8,                'a":2}' ],
        [ '{"a":{},"\u0061":2}',      9,                '\\\\u0061":2}' ],
        [ qq({"\xe9":1,"\\u00e9":2}), 8,                '\\\\u00e9":2}' ],
        [ qq({$many,"k7":1}),         3 + length $many, 'k7":1}' ],
        )
    {
        my ($text, @place) = @$_;
        is error_of { $unique->$_($text) }, syntax_error($DUPLICATE, @place), "$_ refuses " . shown($text)
            for qw(decode assert_valid);
    }
}

done_testing;
