# Which JSON type a Perl value is encoded as.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use JSON::XS;
use Scalar::Util 'dualvar';
use TestKit qw(coder error_of typed $CORE_BOOLS $INF $NAN);

my ($printed, $printed_float, $summed, $numified, $halved) = (5, 1.5, '7', '3x', 8);
{
    no warnings 'numeric';
    my @uses = ("$printed", "$printed_float", $summed + 1, $numified += 0, $halved * 0.3);
}
my @holes;
$holes[2] = 1;

# A value, its usual text, and its text under native_types.
for (
    [ 'a printed integer',        $printed,           '"5"',            '5' ],
    [ 'a printed float',          $printed_float,     '1.5',            '1.5' ],
    [ 'a string used in a sum',   $summed,            '"7"',            '"7"' ],
    [ 'a string made a number',   $numified,          '3',              '3' ],
    [ 'an integer used as float', $halved,            '8',              '8' ],
    [ 'a dualvar',                dualvar(5, 'five'), '"five"',         '"five"' ],
    [ "perl's true",              !!1,                '"1"',            'true' ],
    [ "perl's false",             !!0,                '""',             'false' ],
    [ 'undef',                    undef,              'null',           'null' ],
    [ 'holes',                    \@holes,            '[null,null,1]',  '[null,null,1]' ],
    [ 'a version string',         v1.2,               '"\u0001\u0002"', '"\u0001\u0002"' ],
    [ 'a bare pattern',           ${qr/x/},           '"(?^u:x)"',      '"(?^u:x)"' ],
    )
{
    my ($what, $value, $usual, $native) = @$_;
    is encode_json($value),                   $usual,  $what;
    is coder('native_types')->encode($value), $native, "$what under native_types" if $CORE_BOOLS;
}
ok !exists $holes[0], 'a hole stays a hole';

my $numbers = [ 1, 2.5, ~0 ];
encode_json($numbers);
is typed($numbers), sprintf('[1,2.5f,%u]', ~0), 'encoding changes no flags';

is encode_json([ \0, \'0', \0.0, \1, \'1', \1.0, \!!1, \JSON::XS::true ]),
    '[false,false,false,true,true,true,true,true]', 'references to 0 and 1';

sub not_0_or_1 { return "cannot encode reference to scalar '$_[0](0x...)' unless the scalar is 0 or 1" }

my $substring = 'abc';
for (
    (map { [ \$_, not_0_or_1('SCALAR') ] } 2, !!0, '', undef, '01', '1.0', 0.5),
    [ \\1,                    not_0_or_1('REF') ],
    [ \*STDOUT,               not_0_or_1('GLOB') ],
    [ \v1.2,                  not_0_or_1('VSTRING') ],
    [ \substr($substring, 1), not_0_or_1('LVALUE') ],
    [ sub { },                'encountered CODE(0x...), but JSON can only represent references to arrays or hashes' ],
    )
{
    my ($value, $message) = @$_;
    no warnings 'uninitialized';
    is error_of { encode_json([$value]) },       $message, ref($value) . ' reference dies';
    is coder('allow_unknown')->encode([$value]), '[null]', 'and is null under allow_unknown';
}
is error_of { encode_json([*STDOUT]) } =~ s/0x[0-9a-f]+/FLAGS/r,
    'encountered perl type (*main::STDOUT,FLAGS) that JSON cannot handle, check your input data', 'a glob dies';
is coder('allow_unknown')->encode([*STDOUT]), '[null]', 'and is null under allow_unknown';

my $strict = coder()->allow_nonref(0);
is error_of { $strict->encode($_) }, 'hash- or arrayref expected (not a simple scalar, use allow_nonref to allow this)',
    typed($_) . ' needs allow_nonref'
    for 1, 'a', undef, JSON::XS::true;
is $strict->encode(\1), 'true', '\1 does not';

subtest 'infinity and NaN' => sub {
    my %value = (inf => $INF, '-inf' => -$INF, nan => $NAN);
    for my $name (sort keys %value) {
        my $data = [ $value{$name} ];
        is error_of { coder(@$_)->encode($data) },
            "cannot encode $name, JSON has no such number (use allow_unknown or stringify_infnan)", "$name dies: @$_"
            for [], ['exact_floats'];
        is coder('allow_unknown')->encode($data),                    '[null]',      "$name under allow_unknown";
        is coder(qw(allow_unknown stringify_infnan))->encode($data), qq(["$name"]), "$name under stringify_infnan";
    }
};

subtest allow_stringify => sub {
    my $coder = coder('allow_stringify');
    is $coder->encode([ \2, \'a"', \undef, \'', \1, \0 ]), '["2","a\"",null,null,true,false]', 'scalar references';
    like $coder->encode(\\1), qr/\A"SCALAR\(0x[0-9a-f]+\)"\z/, 'a reference to a reference';
    like error_of {
        $coder->encode(sub { })
    }, qr/\Aencountered CODE/, 'code still dies';
    like error_of { $coder->encode(*STDOUT) }, qr/\Aencountered perl type/, 'and so does a glob';
    is $coder->allow_unknown->encode([ \2, sub { } ]), '["2",null]', 'it wins over allow_unknown';
};

done_testing;
