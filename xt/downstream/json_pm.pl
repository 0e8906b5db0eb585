use strict;
use warnings;

use JSON -support_by_pp;
use Test::More;

ok(JSON->backend->isa('JSON::XS'), 'JSON.pm picks JSON::XS unasked');
isa_ok(JSON->new, 'JSON::XS');
is(to_json(from_json('{"b":[true],"a":null}'), { canonical => 1 }), '{"a":null,"b":[true]}', 'its functions work');
ok(JSON::is_bool(JSON::false), 'it knows our booleans');
is(JSON->new->escape_slash->encode(['/']), '["\/"]', 'an option of JSON::PP writes');
is_deeply(JSON->new->allow_barekey->decode('{a:1}'), { a => 1 }, 'an option of JSON::PP reads');

done_testing;
