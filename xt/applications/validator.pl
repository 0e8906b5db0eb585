use strict;
use warnings;

use JSON::Validator;
use Mojo::JSON qw(decode_json encode_json);
use Shop       qw(products used_products);

my $SCHEMA = <<'JSON';
{"type": "array", "items": {"type": "object", "required": ["id", "name", "note"], "properties": {
    "id":    {"type": "integer", "maximum": 495},
    "name":  {"type": "string", "maxLength": 21},
    "code":  {"type": "integer"},
    "price": {"type": "number", "multipleOf": 0.5},
    "note":  {"type": ["string", "null"]},
    "kept":  {"enum": [true, false]}
}}}
JSON

die "Mojo::JSON does not use Cpanel::JSON::XS\n" if !Mojo::JSON::JSON_XS;
for my $coerced (q{}, 'booleans,numbers') {
    my $validator = JSON::Validator->new->coerce($coerced)->schema(decode_json($SCHEMA));
    for my $rows (map { decode_json(encode_json($_)) } products(), used_products()) {
        print encode_json([ $validator->validate($rows) ]), "\n", encode_json($rows), "\n";
    }
}
