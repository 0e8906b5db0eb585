# ordered_hash and JSON::XS::Number->new make what lossless decodes to.

use v5.26;
use warnings;

use lib 't/lib';
use Storable qw(dclone);
use Test::More;
use Hooked   qw(stringifiable tied_scalar);
use JSON::XS qw(encode_json ordered_hash);
use TestKit  qw(coder error_of run_perl scaled shown typed);

my $value = 1;
my $hash  = ordered_hash(z => $value, "\x{20ac}" => [], 5 => undef, "\xe9" => 'e', a => 2, 5 => 'again');
$value++;
is coder('ascii')->encode($hash), '{"z":1,"\u20ac":[],"5":"again","\u00e9":"e","a":2}', 'order, copies and equal keys';
is ref tied %$hash,               'JSON::XS::OrderedHash',                              'its class';
delete @$hash{ "\xe9", "\x{20ac}" };
$hash->{b} = $hash->{z}++;
is encode_json(dclone($hash)),  '{"z":2,"5":"again","a":2,"b":1}',                   'it can be changed and stored';
is encode_json(ordered_hash()), '{}',                                                'no members';
is encode_json(ordered_hash(stringifiable {'k'}, (tied_scalar {7})->$*)), '{"k":7}', 'magic is run';
is error_of { ordered_hash('a') }, 'ordered_hash takes pairs of a key and a value',  'an odd list';
is run_perl('-MJSON::XS', '-e', 'print defined &ordered_hash ? 1 : 0'), 0,           'it is exported only on request';
is run_perl('-MJSON::XS=ordered_hash', '-e', 'my $h; $h = ordered_hash(k => $h) for 1 .. shift; undef $h; print 1',
    scaled(100_000)),
    1, 'a deep nest is freed';
is run_perl(
    '-T', '-MJSON::XS=ordered_hash', '-MScalar::Util=tainted', '-e', 'print tainted(ordered_hash(k => $ARGV[0])->{k})',
    'x'
    ),
    1, 'a value keeps its taint';

for my $spelling (qw(19.90 -0 0.0 1E+400 123456789012345678901234567890)) {
    is encode_json([ JSON::XS::Number->new($spelling) ]), "[$spelling]", "a number spelt $spelling";
}
is typed(JSON::XS::Number->new(2.5)),  'JSON::XS::Number(2.5)', 'from a Perl number';
is 2 * JSON::XS::Number->new('19.90'), 39.8,                    'it counts';
for my $text ('', qw(01 +1 1. .5 1e 0x1 Inf NaN), '1,5', ' 1', "1\n", "\x{661}") {
    is error_of { JSON::XS::Number->new($text) }, "'$text' is not a JSON number", 'not ' . shown($text);
}
is error_of { JSON::XS::Number->new(undef) }, 'undef is not a JSON number', 'nor undef';

done_testing;
