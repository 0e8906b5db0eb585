# preserve_order and lossless: reading, editing and writing back.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate qw(pick);
use JSON::XS;
use Storable qw(dclone);
use TestKit  qw(coder typed scaled first_few read_all $INT64);

my $coder = coder('preserve_order');
my $text  = qq({"z":1,"\x{100}":{"y":[{"b":1,"a":2}],"":{}},"\xe9":null,"a":true});
my $data  = $coder->decode($text);

is ref $data,                     'HASH',                  'an object is a plain hash reference';
is ref tied %$data,               'JSON::XS::OrderedHash', 'tied to the ordered class';
is join(' ', keys %$data),        "z \x{100} \xe9 a",      'its keys are in order';
is coder()->encode($data),        $text,                   'any coder keeps the order';
is coder()->encode(dclone $data), $text,                   'and so does dclone';
is typed($coder->decode('{"a":1,"b":2.5,"a":"3"}')), '{"a":"3","b":2.5f}',
    'a duplicate keeps the first place, the last value';

my $small = '{"b":1,"c":{"z":1,"y":2},"a":3}';
is coder($_)->encode($coder->decode($small)), '{"a":3,"b":1,"c":{"y":2,"z":1}}', "$_ sorts it"
    for qw(canonical rfc8785);
is coder()->sort_by(sub { $_[1] cmp $_[0] })->encode($coder->decode($small)), '{"c":{"z":1,"y":2},"b":1,"a":3}',
    'and sort_by';

is encode_json($_), $small, 'the other ways of decoding keep the order'
    for scalar $coder->incr_parse($small), $coder->decode_at_pointer("[$small]", '/0'),
    read_all($coder->reader(\$small))->@*;

my $filtering = coder('preserve_order')->filter_json_single_key_object(k => sub {"k$_[0]"});
$filtering->filter_json_object(sub { join '', $_[0]->%* });
is typed($filtering->decode('[{"k":1},{"z":1,"a":2}]')), '["k1","z1a2"]', 'filters see ordered hashes';

require JSON::XS::OrderedHash;
tie my %built, 'JSON::XS::OrderedHash', z => 1, a => 2;
$built{m}{inner} = 3;
is encode_json(\%built), '{"z":1,"a":2,"m":{"inner":3}}', 'a program can tie its own';
while (my ($key) = each %built) { delete $built{$key} if $key ne 'a' }
is encode_json(\%built), '{"a":2}', 'and delete while it iterates';
%built = ();
ok !%built, 'or clear it';

srand 9;
my @wrong;
for (1 .. scaled(60)) {
    my $hash  = $coder->decode('{"k1":0,"k2":0}');
    my @order = qw(k1 k2);
    my %plain = map { $_ => 0 } @order;
    for my $step (1 .. 200) {
        my $key = pick("\xe9", "\x{100}", '', map {"k$_"} 1 .. 20);
        if (rand(2) < 1) {
            push @order, $key if !exists $plain{$key};
            $hash->{$key} = $plain{$key} = 0 + $step;
        }
        else {
            @order = grep { $_ ne $key } @order;
            push @wrong, "delete $key" if typed(delete $hash->{$key}) ne typed(delete $plain{$key});
        }
        next if $step % 10;
        my $expected = '{' . join(',', map {qq("$_":$plain{$_})} @order) . '}';
        push @wrong, $expected if $coder->encode($hash) ne $expected || join('|', keys %$hash) ne join '|', @order;
        %plain = map { $_ => 0 + $plain{$_} } @order;
    }
}
is first_few(@wrong), '', 'new keys go last, and assignment keeps a place';

subtest lossless => sub {
    my $lossless = coder('lossless');
    my @spelled  = (qw(1.10 1E3 1e3 1.0 -0 -0.0 0e0 1e400 1e-400 0.100000000000000000000001), '1' . '0' x 29);
    my @plain    = (qw(0 -7 1.5 0.1),                                                         ~0 >> 1);
    is_deeply [ map { ref $lossless->decode($_) } @spelled ], [ ('JSON::XS::Number') x @spelled ],
        'some numbers are objects';
    is_deeply [ map { ref $lossless->decode($_) } @plain ], [ ('') x @plain ], 'the others need not be';

    my $document = '{"z":[' . join(',', @spelled, @plain) . '],"a":"1.10"}';
    my $decoded  = $lossless->decode($document);
    is $_->encode($decoded), $document, 'every spelling comes back' for $lossless, coder(), coder('allow_blessed');
    is encode_json(dclone $decoded), $document, 'after dclone too';

    my $number = $lossless->decode('1.50');
    is_deeply [ "$number", $number + 1, 3 / $number, -$number, $number**2, int $number, sprintf '%.1f', $number ],
        [ '1.50', 2.5, 2, -1.5, 2.25, 1, '1.5' ], 'they print as spelled and work in arithmetic';
    ok $number == 1.5 && $number < 2 && $number eq '1.50', 'and in comparisons';
    ok !$lossless->decode('0.0'),                          'zero is false';
    is typed($number->TO_JSON), '1.5f', 'other encoders get a number';

    my $copy = $number;
    $copy++;
    is encode_json([ $number, $copy ]), '[1.50,2.5]', 'changing one gives a new number';

    $$number = '1,"injected"' if eval { my $spelling = $$number; $$number = $spelling; 1 };
    like eval { encode_json([$number]) } // 'croak', qr/\A(?:croak|\[[\d.]+\])\z/, 'only a number is ever written';
};

done_testing;
