# Documents inside encoded data, and documents in files.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Encode qw(encode);
use JSON::XS;
use TestKit qw(coder error_of scaled slurp temp_file temp_path $TOO_DEEP);

my $reader = coder(qw(relaxed allow_comments allow_tags allow_infnan allow_singlequote allow_barekey));

sub encoded {
    my ($text, $coder) = @_;
    return ($coder // coder())->encode([ $reader->document($text) ]);
}

subtest 'a document is encoded as its value' => sub {
    is encoded(qq({ z : 1.10, /* c */ 'a':[1E+2, -0,], z: {}, # d\n})), '[{"a":[1E+2,-0],"z":{}}]',
        'order and numbers stay';
    is encoded('{"b":1,"a":{"d":2,"c":3}}', coder()->sort_by(sub { $_[0] cmp $_[1] })), '[{"a":{"c":3,"d":2},"b":1}]',
        'sort_by';
    is encoded('{"\ufb33":1.0,"\ud83d\ude00":1e21}', coder('rfc8785')), qq([{"\x{1f600}":1e+21,"\x{fb33}":1}]),
        'rfc8785';
    is encode_json({ a => $reader->document('[1]')->set('/-', 2) }), '{"a":[1,2]}',             'with its edits';
    is encoded('("A::B")[1, {"b":[2]}]', coder('allow_tags')),       '[("A::B")[1,{"b":[2]}]]', 'tags';

    my $text = '{"a":[[],{},[1,{"\u00e9":"\u20ac/<\n\u0041"}],null],"b":true,"c":"' . '\u00e9 ' x scaled(20_000) . '"}';
    for my $flags ([], ['pretty'], [qw(utf8 indent)], [qw(ascii space_after)], ['latin1'], [qw(html_safe escape_slash)])
    {
        my $coder = coder('canonical', @{$flags});
        ok encoded($text, $coder) eq $coder->encode([ decode_json($text) ]), "as its data would be, under (@{$flags})";
    }
    coder('canonical')->encode_file(my $path = temp_path(), [ $reader->document($text) ]);
    ok slurp($path) eq coder(qw(utf8 canonical))->encode([ decode_json($text) ]), 'and into a file';
};

subtest 'what the coder would refuse croaks' => sub {
    is error_of { encoded('[[]]', coder()->max_depth(2)) }, $TOO_DEEP, 'depth';
    is encoded('[[]]', coder()->max_depth(3)),              '[[[]]]',  '... but no sooner';
    like error_of { encoded('("A")[]') },                            qr/allow_tags/,           'a tag';
    like error_of { encoded('-Infinity') },                          qr/\Acannot encode -inf/, 'infinity';
    like error_of { encoded('9007199254740993', coder('rfc8785')) }, qr/\Arfc8785 cannot/,     'an inexact integer';
    like error_of { encoded('"' . chr(0x110000) . '"') },            qr/\Aout of range/,       'a code point';
    like error_of { coder()->allow_nonref(0)->encode($reader->document('1')) }, qr/\Ahash- or arrayref/, 'a scalar';
};

subtest 'a file is saved in its own encoding' => sub {
    my ($before, $after) = map {qq({\r\n\t"\xe9": "\x{1f600}"$_\r\n}\r\n)} '', qq(,\r\n\t"n": "\x{20ac}");
    for my $form ([ 'UTF-8', '' ], map { [ $_, "\x{feff}" ] } qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE)) {
        my ($encoding, $mark) = @{$form};
        my $path = temp_file(encode($encoding, $mark . $before));
        is coder('utf8')->document_file($path)->text, slurp($path),    "$encoding: the text under utf8";
        is coder()->document_file($path)->text,       $mark . $before, '... and without';
        coder()->document_file($path)->set('/n', "\x{20ac}")->save;
        is slurp($path), encode($encoding, $mark . $after), '... saved';
    }
};

subtest 'where a document is saved' => sub {
    my ($path, $other) = (temp_file('[1]'), temp_path());
    my $document = coder()->document_file($path)->set('/0', "\xe9")->save($other);
    is slurp($path) . slurp($other), qq([1]["\xc3\xa9"]), 'at the given path';
    $document->set('/0', 2)->save;
    is slurp($path), '[2]', 'or else where it was read';
    is error_of { $_->save }, 'this document was not read from a plain file, so save needs a path', 'if it was'
        for coder()->document('[]'), $document->at('');
    like error_of { $document->save("$path/x") },          qr/\Acannot write \Q$path\E/, 'a bad path croaks';
    like error_of { coder()->document_file(temp_path()) }, qr/\Acannot open /,           'so does a missing file';
    my $broken = temp_file('[1,]');
    is error_of { coder()->document_file($broken) }, error_of { coder()->decode_file($broken) }, 'and a broken one';
};

done_testing;
