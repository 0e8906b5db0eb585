use strict;
use warnings;

use JSON::MaybeXS qw(decode_json encode_json is_bool to_json from_json JSON);
use Shop          qw(used_products);

my $coder = JSON::MaybeXS->new(utf8 => 1, canonical => 1, pretty => 1);
print JSON, q{ }, ref $coder, "\n";
print $coder->encode(used_products());
print encode_json(decode_json('[1,1.0,"1",1e2,null,false]')),                             "\n";
print to_json(from_json('{"b":[],"a":3.0}'), { canonical => 1 }),                         "\n";
print join(q{,}, map { is_bool($_) ? 1 : 0 } JSON->true, decode_json('[false]')->[0], 1), "\n";
print eval { decode_json($_) } // $@ for '{"a":1,"a":2}',                                 '[1,', '["\x41"]';
