# allow_bignum: Math::BigInt and Math::BigFloat, both ways.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of typed shown in_child $INT64);

my $coder = coder('allow_bignum');

# Nothing has loaded the classes yet.
for (
    [ '18446744073709551615', $INT64 ? '' : 'Math::BigInt', '18446744073709551615' ],
    [ '-9223372036854775808', $INT64 ? '' : 'Math::BigInt', '-9223372036854775808' ],
    [ '18446744073709551616', 'Math::BigInt',   '18446744073709551616' ],
    [ '-9223372036854775809', 'Math::BigInt',   '-9223372036854775809' ],
    [ '9' x 300,              'Math::BigInt',   '9' x 300 ],
    [ '1.10',                 'Math::BigFloat', '1.1' ],
    [ '1E2',                  'Math::BigFloat', '100' ],
    [ '-2.5e-3',              'Math::BigFloat', '-0.0025' ],
    [ '0.' . '123456789' x 9, 'Math::BigFloat', '0.' . '123456789' x 9 ],
    [ '1e10000000',           'Math::BigFloat', '1e+10000000' ],
    [ '-1e-10000000',         'Math::BigFloat', '-1e-10000000' ],
    )
{
    my ($text, $class, $written) = @$_;
    my $number = $coder->decode($text);
    is ref $number,               $class,       'the class of ' . shown($text);
    is $coder->encode([$number]), "[$written]", 'and how it is written';
}
is typed($coder->decode('["1.5",1]')), '["1.5",1]', 'strings and small integers are as usual';

my @special = map { ($_->bnan, $_->binf, $_->binf('-')) } qw(Math::BigInt Math::BigFloat);
is $coder->encode(\@special), '[' . join(',', ('null') x 6) . ']', 'NaN and infinity are null';
is coder(qw(allow_bignum stringify_infnan))->encode(\@special), '["nan","inf","-inf","nan","inf","-inf"]', 'or strings';

my $seven = Math::BigInt->new(7);
is coder(qw(allow_bignum allow_blessed convert_blessed))->encode([$seven]), '[7]', 'it wins over the object options';
like error_of { coder()->encode([$seven]) }, qr/\Aencountered object '7'/, 'without it a bignum is just an object';
is ref coder(qw(allow_bignum lossless))->decode('1.10'), 'JSON::XS::Number', 'lossless wins when decoding';

{
    no warnings qw(redefine once);
    local *Math::BigInt::bstr = sub {'1,"injected"'};
    like eval { $coder->encode([$seven]) } // 'croak', qr/\A(?:croak|\[(?:7|null)\])\z/,
        'only a number is ever written';
}

sub read_with_constructor {
    my ($constructor) = @_;
    no warnings qw(redefine once);
    local *Math::BigFloat::new = $constructor;
    return $coder->reader(\'[1,{"a":1.5}]')->next;
}
is error_of {
    read_with_constructor(sub { die "refused\n" })
},
    "refused\n",
    'a constructor may die in a reader';
is in_child {
    read_with_constructor(sub { print 'left'; exit 7 })
}, 'left<exit 7>', 'or exit';

done_testing;
