# The types that decode finds, check_type and decode_and_validate.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Hooked   qw(tied_array tied_hash);
use JSON::XS qw(ordered_hash);
use JSON::XS::Type;
use TestKit qw(coder error_of typed $CORE_BOOLS);

my $json = coder('canonical');

sub types_of {
    my ($coder, $text) = @_;
    $coder->decode($text, my $types);
    return typed($types);
}

my $TEXT = '{"a":[1,1.0,"1",true,null,[],{}],"b":{"c":-0.5}}';
for my $options ([], [qw(utf8 shrink)], ['lossless'], ['allow_bignum']) {
    is types_of(coder(@$options), $TEXT), '{"a":[2,3,4,1,256,[],{}],"b":{"c":3}}', "the types of a text (@$options)";
}
my $value = $json->decode($TEXT, my $types);
is $json->encode($value, $types), $TEXT, 'they bring the text back';
is types_of($json, '[1e2,123456789012345678901234567890]'),                  '[3,2]',   'a number goes by its spelling';
is types_of($json, '"x"'),                                                   4,         'a lone scalar';
is types_of($json, '{"a":1,"a":"x"}'),                                       '{"a":4}', 'the last of equal keys';
is types_of(coder(qw(utf8 relaxed)),              "\xff\xfe[\x001\0,\0]\0"), '[2]',       'UTF-16, relaxed';
is types_of(coder('allow_tags'),                  '[("Freezable")[1],2]'),   '[null,2]',  'a tag has none';
is types_of(coder()->filter_json_object(sub {5}), '[{"a":1}]'),              '[{"a":2}]', 'a filter has no say';

is typed([ $json->decode_prefix('[1.5] [', $types), $types ]), '[[1.5f],5,[3]]', 'decode_prefix';
isnt error_of { $json->decode('[1] x', $types) },              'no error',       'an error';
is typed($types),                                              '[3]',            'leaves the variable alone';
my ($text, %hash) = ('["a"]');
is typed([ $json->decode($text, $text), $text ]), '[["a"],[4]]', 'the variable may be the text';
$json->decode('1', $hash{new});
is $hash{new},                             2,                                             'or not exist yet';
is error_of { $json->decode('1', undef) }, 'Modification of a read-only value attempted', 'but not be a constant';

sub lines { my @arguments = @_; return join '|', check_type(@arguments) }

my @SAMPLES = (
    Bool  => [JSON::XS::false],
    Int   => [ 1,   '-12', JSON::XS::Number->new('10') ],
    Float => [ 1.5, '1e3', '1.0', JSON::XS::Number->new('1.0') ],
    Str   => [ '',  '1x',  \1,    bless {}, 'Thing' ],
    null  => [undef],
    array => [ [] ],
    hash  => [ {} ],
);

while (my ($kind, $samples) = splice @SAMPLES, 0, 2) {
    for my $type (qw(Bool Int Float Str)) {
        my $line = $type eq $kind ? '' : "\$: expected $type, got $kind";
        is lines($_,            $type),    $line,                        "$kind as $type" for @$samples;
        is lines($samples->[0], "$type?"), $kind eq 'null' ? '' : $line, "$kind as $type?";
    }
    is lines($samples->[0], 'Any'), '', "$kind as Any";
}
is lines(!!0, 'Bool'), '', 'a boolean of perl' if $CORE_BOOLS;

my $person = { id => JSON_TYPE_INT, tags => json_type_arrayof('Str'), note => json_type_optional('Str') };
for my $case (
    [ { id => 1, tags => [] }, $person, '' ],
    [ { id => 1, tags => [], note => undef }, $person, '' ],
    [
        { a => 1, note => 1, tags => [ 'a', 2 ], z => 1 },
        $person,
        q($: missing required key 'id'|$->{note}: expected Str, got Int|$->{tags}->[1]: expected Str, got Int|)
            . q($: unexpected key 'a'|$: unexpected key 'z')
    ],
    [ 1,                     'Null',                                         '$: expected null, got Int' ],
    [ 1,                     [],                                             '$: expected array, got scalar' ],
    [ [],                    {},                                             '$: expected hash, got ARRAY' ],
    [ bless({}, 'Thing'),    {},                                             '$: expected hash, got Thing' ],
    [ [ 1, 2 ],              ['Int'],                                        '$: expected array of length 1, got 2' ],
    [ { "\x{20ac}" => 'x' }, json_type_hashof('Int'),                        "\$->{\x{20ac}}: expected Int, got Str" ],
    [ [ undef, [], {} ],     json_type_arrayof(json_type_null_or_anyof([])), '$->[2]: hash not allowed by schema' ],
    [
        ordered_hash(b => 1, a => tied_array {} 1),
        (tied_hash {} a => ['Str'], b => 'Int'),
        '$->{a}->[0]: expected Str, got Int'
    ],
    )
{
    my ($data, $schema, $lines) = @$case;
    is lines($data, $schema), $lines, 'check_type: ' . ($lines =~ s/[^ -~]/?/gr || 'fine');
}
is scalar check_type([ 1, 2 ], [qw(Str Str)]),                           2,  'scalar context counts';
is lines({ a => ['5'] }, { a => ['Str'] }, { a => [JSON_TYPE_STRING] }), '', 'found types overrule the guess';
like error_of { check_type([1], ['Integer']) }, qr/\Ainvalid scalar type 'Integer' in schema .*, in \$->\[0\]\z/,
    'a wrong schema';

is typed($json->decode_and_validate('{"id":1,"tags":["2"]}', $person)), '{"id":1,"tags":["2"]}', 'decode_and_validate';
is error_of { $json->decode_and_validate('{"id":1.0,"tags":[2,["x"]]}', $person) }, <<~'END' =~ s/\n\z//r, 'lists all';
    JSON does not match schema:
      $->{id}: expected Int, got Float
      $->{tags}->[0]: expected Str, got Int
      $->{tags}->[1]: expected Str, got array
    END
like error_of { $json->decode_and_validate('[1,', ['Int']) }, qr/\Amalformed JSON string/, 'after the syntax';

done_testing;
