# What JSON::XS::Cpanel writes. The expected values are those of Cpanel::JSON::XS 4.80.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Hooked qw(stringifiable tied_hash);
use JSON::XS::Cpanel;
use Scalar::Util qw(dualvar);
use StandIn      qw(cpanel);
use TestKit      qw(error_of upgraded temp_path slurp $CORE_BOOLS $INF $LONG_DOUBLE $INT64);

sub float   { return unpack 'F', pack 'F', shift }
sub printed { my ($value) = @_; my $text = "$value";     return $value }
sub summed  { my ($value) = @_; my $sum  = $value + 1;   return $value }
sub halved  { my ($value) = @_; my $sum  = $value + 0.5; return $value }

my @typed = (
    [ 'whole floats',     [ map { float($_) } 3, -3, 0, '-0.0', 1e14 ], '[3.0,-3.0,0.0,-0.0,100000000000000.0]' ],
    [ 'other floats',     [ 1.5, 1e-5, 1e40 ],                          '[1.5,1e-05,1e+40]' ],
    [ 'printed numbers',  [ printed(5), printed(-1.5) ],                '[5,-1.5]' ],
    [ 'strings in sums',  [ summed('5'), summed('5.5'), halved('5') ],  '[5,5.5,5.0]' ],
    [ 'other spellings',  [ map { summed($_) } qw(05 +5 5.0 1e3 -0) ],  '["05","+5","5.0","1e3","-0"]' ],
    [ 'integers in sums', [ halved(5), halved(0) ],                     '[5,0]' ],
    [ 'strings',          [ '5', dualvar(5, 'five'), dualvar(5, 55) ],  '["5","five","55"]' ],
    [ 'infinities',       [ $INF, -$INF, summed('inf') ],               '[null,null,"inf"]' ],
    [ 'booleans',         [ \1, \0, JSON::XS::Cpanel::true ],           '[true,false,true]' ],
);
push @typed, [ 'a long integer in a sum', [ halved(1_234_567_890_123_456) ], '[1234567890123456]' ]
    if $INT64 && !$LONG_DOUBLE;

for my $case (@typed) {
    my ($name, $values, $text) = @$case;
    is encode_json($values),                        $text,                $name;
    is join(',', map { encode_json($_) } @$values), substr($text, 1, -1), "$name, each alone";
}
is encode_json([ !!1, !!0 ]),   '[true,false]', "perl's booleans"               if $CORE_BOOLS;
is encode_json([ 3 - 2**-51 ]), '[3]',          'a float that only looks whole' if !$LONG_DOUBLE;
is JSON::XS::encode_json([ float(3), summed('5') ]), '[3,"5"]', 'JSON::XS keeps its own rules';

my @non_finite = ($INF, -$INF, map { unpack 'd>', pack 'H*', $_ . '0' x 12 } qw(7ff8 fff8));
my @by_mode =
    ('[null,null,null,null]', '["inf","-inf","nan","-nan"]', '[inf,-inf,nan,-nan]', '["inf","-inf","nan","nan"]');
is cpanel()->stringify_infnan($_)->encode(\@non_finite), $by_mode[$_], "stringify_infnan($_)" for 0 .. 3;

my @keys = (q{}, 'a', "\xe9", "\x{100}", "\x{10000}", "\x{e000}");
my $text = '{"":1,"a":1,"\u00e9":1,"\u0100":1,"\ud800\udc00":1,"\ue000":1}';
is cpanel(qw(ascii canonical))->encode({ map { ($_ => 1) } @keys }), $text, 'canonical sorts by UTF-16 units';
is cpanel(qw(ascii canonical))->encode(tied_hash {} map { ($_ => 1) } reverse @keys), $text, 'tied hashes too';
is cpanel()->sort_by(sub { $_[1] cmp $_[0] })->encode({ a => 1, b => 2 }), '{"a":1,"b":2}',  'sort_by is canonical';

is cpanel('binary')->encode({ "\xe9" => "\0\n\x7f\xff" }),     qq({"\\xe9":"\\x00\\n\x7f\\xff"}), 'binary';
is cpanel('binary')->encode([ upgraded("\xe9"), "\x{d800}" ]), '["\xc3\xa9","\xed\xa0\x80"]', 'binary takes the buffer';
is cpanel(qw(latin1 utf8))->encode(["\xe9\x{100}"]),           qq(["\xe9\\u0100"]),           'latin1 wins over utf8';
is error_of { encode_json([ 'a', chr($_) . 'b' ]) },           do {
    utf8::encode(my $bytes = chr);
    "malformed or illegal unicode character in string [${bytes}b], cannot convert to JSON";
}, sprintf 'U+%X is refused', $_ for 0xd800, 0x110000;

sub shown_as {
    my ($value) = @_;
    return stringifiable {$value};
}
my @shown = map { shown_as($_) } 'a"', q{}, 5, undef;
is cpanel('convert_blessed')->encode(\@shown), '["a\"","",null,null]', 'convert_blessed takes an overloaded string';
is cpanel(qw(binary convert_blessed allow_stringify))->encode([ shown_as("\xe9"), \"\xe9" ]), '["\xc3\xa9","\xc3\xa9"]',
    'under binary, the string of a reference is UTF-8';
my @plain = (bless({}, 'Plain'), bless(\(my $boxed = 's'), 'Plain'), qr/x/);
is cpanel(qw(convert_blessed allow_stringify))->encode(\@plain), '[null,"s","(?^u:x)"]',
    'and with allow_stringify others';
is cpanel(qw(convert_blessed allow_blessed))->encode(\@plain), '[null,null,null]', 'or null';

my $NO_SETTING = 'but neither allow_blessed, convert_blessed nor allow_tags settings are enabled '
    . '(or TO_JSON/FREEZE method missing)';
is error_of { cpanel('convert_blessed')->encode(\@plain) },
    q{encountered object 'Plain=HASH(0x...)', but allow_blessed, allow_stringify or TO_JSON/FREEZE method missing},
    'an object without a way out';
is error_of { encode_json(\@shown) }, "encountered object 'Stringifiable=ARRAY(0x...)', $NO_SETTING",
    'messages ignore overloading';
is error_of { encode_json([ \2 ]) },
    q{cannot encode reference to scalar '(unknown)=SCALAR(0x...)' unless the scalar is 0 or 1}, 'a reference to 2';
like error_of { cpanel()->allow_nonref(0)->encode(\1) }, qr/\Ahash- or arrayref expected/, '\1 is no reference';

{
    require Math::BigFloat;
    my @numbers = (Math::BigInt->new('1e70'), map { Math::BigFloat->new($_) } qw(1.5 1e64 1e65 1.25e-63));
    is cpanel('allow_bignum')->encode(\@numbers), '[1' . '0' x 70 . ',1.5,1' . '0' x 64 . ',1e+65,125e-65]',
        'big numbers';
    my @odd = (Math::BigInt->binf, Math::BigFloat->bnan);
    is join(q{}, map { cpanel('allow_bignum')->stringify_infnan($_)->encode(\@odd) } 0 .. 3),
        '[null,null][inf,NaN][inf,NaN][inf,nan]', 'that are not finite';
}

for my $case ([ [], "\xc3\xa9" ], [ ['latin1'], "\xe9" ]) {
    my ($flags, $bytes) = @$case;
    my $path = temp_path();
    open my $file, '>:utf8', $path or die "cannot write: $!\n";    ## no critic (RequireEncodingWithUTF8Layer)
    my $count = cpanel(@$flags)->encode_to($file, ["\xe9"]);
    close $file;
    is slurp($path), qq(["$bytes"]),    "encode_to (@$flags) writes bytes";
    is $count,       4 + length $bytes, 'and counts them';
}

done_testing;
