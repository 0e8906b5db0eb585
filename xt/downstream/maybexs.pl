use strict;
use warnings;

use JSON::MaybeXS qw(decode_json encode_json is_bool JSON);
use Test::More;

is(JSON, 'JSON::XS', 'JSON::MaybeXS picks JSON::XS');

my $coder = JSON::MaybeXS->new(utf8 => 1, canonical => 1);
isa_ok($coder, 'JSON::XS');
is($coder->encode({ b => JSON->true, a => "\x{e9}" }), qq({"a":"\xc3\xa9","b":true}), 'its options reach the coder');
is(encode_json(decode_json('[1,"2",null,false]')),     '[1,"2",null,false]',          'its functions work');
ok(is_bool(decode_json('[true]')->[0]), 'it knows our booleans');

done_testing;
