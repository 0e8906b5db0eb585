# A byte order mark at the start is skipped, and names the encoding.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Encode qw(encode);
use Hooked qw(chunked_handle);
use JSON::XS;
use TestKit qw(coder error_of syntax_error typed temp_file read_all $NO_VALUE $GARBAGE);

my $MARK  = "\x{feff}";
my $text  = qq(["\x{20ac}\x{1f600}\xe9",\r\n\r\n{"$MARK":1}]);
my $value = typed(coder()->decode($text));

for my $encoding (qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE characters)) {
    my $is_bytes = $encoding ne 'characters';
    my $encoded  = sub { $is_bytes ? encode($encoding, "$_[0]") : $_[0] };
    my $coder    = coder($is_bytes ? 'utf8'                     : ());
    my $marked   = $encoded->("$MARK$text");
    my $stream   = $encoded->("$MARK$text\n$text\n");

    is typed($coder->decode($marked)),                 $value,                   "$encoding: decode";
    is $marked,                                        $encoded->("$MARK$text"), 'the input is unchanged';
    is !!$coder->get_utf8,                             $is_bytes,                'and so is the coder';
    is $coder->decode($encoded->("${MARK}7")),         7,                        'a text of one character';
    is $coder->decode_at_pointer($marked, "/1/$MARK"), 1,                        'decode_at_pointer';
    ok $coder->assert_valid($marked), 'assert_valid';
    is typed([ $coder->decode_prefix($encoded->("$MARK$text x")) ]), "[$value," . length($marked) . ']',
        'decode_prefix counts the input as given';
    is error_of { $coder->decode($encoded->("${MARK}[\"\xe9\",x]")) },
        syntax_error($NO_VALUE, length $encoded->("${MARK}[\"\xe9\","), 'x]'), 'and so do errors';
    like error_of { $coder->decode($encoded->($_)) }, qr/\A(?:\Q$NO_VALUE\E|$GARBAGE), at/,
        'a mark elsewhere is an error'

        for "$MARK${MARK}1", "$MARK ${MARK}1", "${MARK}[${MARK}1]", "${MARK}1$MARK", $MARK;

    for my $chunks ([$stream], [ split //, $stream ], [ unpack '(a3)*', $stream ]) {
        $coder->incr_reset;
        is typed([ map { $coder->incr_parse($_) } @$chunks ]), "[$value,$value]", 'incr_parse, chunks: ' . @$chunks;
        is typed(read_all($coder->reader(chunked_handle(@$chunks)))), "[$value,$value]", 'reader' if $is_bytes;
    }
    like error_of { my @values = $coder->incr_parse($marked) }, qr/\A\Q$NO_VALUE\E/, 'a stream has only one start';
    is typed(read_all($coder->reader(\$stream))), "[$value,$value]", 'a reader of a text';
    next if !$is_bytes;

    is typed(coder()->decode_file(temp_file($marked))), $value, 'decode_file';
    is typed(read_all(coder()->reader(temp_file($encoded->("${MARK}1\r\n\r\n[2]\r\n")), lines => 1))), '[1,[2]]',
        'lines';
}

is error_of { decode_json(encode('UTF-16LE', '[1]')) }, syntax_error($NO_VALUE, 1, '\x{0}1\x{0}]\x{0}'),
    'UTF-16LE without a mark is refused';
is error_of { decode_json(encode('UTF-16BE', '1')) }, syntax_error($NO_VALUE, 0, '\x{0}1'), 'and UTF-16BE';
is error_of { coder()->decode("\xef\xbb\xbf1") }, syntax_error($NO_VALUE, 0, '\x{ef}\x{bb}\x{bf}1'),
    'the bytes of a mark are no mark without utf8';

my %broken = (
    'half a UTF-16 unit'      => "\xff\xfe1\0" . '2',
    'a part of a UTF-32 unit' => "\0\0\xfe\xff\0\0\0" . "1\0\0",
    'a lone high surrogate'   => "\xfe\xff\0\"\xd8\x00\0\"",
    'a lone low surrogate'    => "\xfe\xff\0\"\xdc\x00\0\"",
    'UTF-32 beyond Unicode'   => "\0\0\xfe\xff\0\0\0\"\xff\xff\xff\xff\0\0\0\"",
);
for my $what (sort keys %broken) {
    isnt error_of { decode_json($broken{$what}) },                      'no error', "$what is refused";
    isnt error_of { read_all(coder('utf8')->reader(\$broken{$what})) }, 'no error', 'by the reader too';
}

done_testing;
