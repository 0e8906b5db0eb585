# No path of the types leaks Perl values or native memory.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(need_module);
use Hooked     qw(convertible freezable stringifiable tied_scalar tied_array tied_hash);
use JSON::XS   qw(ordered_hash);
use JSON::XS::Type;
use Memory  qw(resident);
use TestKit qw(coder);

need_module('Test::LeakTrace');

my $TEXT = '{"a":[1,2.50,"x",null,true,{"k":{}}],"b":("Freezable")[1],"c":1,"c":[]}';
my $json = coder(qw(allow_tags convert_blessed));

sub fail_here { die "stop\n" }
sub around    { return [ 1, { a => 'x', b => [ 2, @_ ] } ] }
sub typed_as  { return [ 'Str', { a => json_type_optional('Bool'), b => json_type_anyof([ 'Float', @_ ]) } ] }

my %succeeding = (
    'encode'      => sub { $json->encode(around([ 1, '2' ]), typed_as(json_type_arrayof('Int'))) },
    'conversions' => sub { $json->encode(around(' 1.5', 1e20, '0.0', \1), typed_as(qw(Int Str Float Int))) },
    'objects'     => sub {
        $json->encode(around(convertible { [1] }, stringifiable {2}, freezable { [] }), typed_as(['Str'], 'Int', 'Any'));
    },
    'tied types'      => sub { $json->encode(around({ k => [1] }), typed_as(tied_hash {} k => tied_array {} 'Str')) },
    'long numbers'    => sub { coder('allow_bignum')->encode([ '1e30', JSON::XS::Number->new('1.50') ], [qw(Float Int)]) },
    'type_all_string' => sub { coder('type_all_string')->encode(around(1e-9)) },
    'decode'          => sub { $json->decode($TEXT, my $types) },
    'decode_prefix'   => sub { $json->decode_prefix($TEXT, my $types) },
    'check_type'      => sub { check_type(around({ k => 1 }, []), typed_as({ other => 'Int' }, {})) },
    'validate'        => sub { $json->decode_and_validate($TEXT, json_type_hashof('Any')) },
    'ordered_hash'    => sub { ordered_hash(a => [], "\x{100}" => 'x', a => {}) },
);
my %failing = (
    'unsuitable type' => sub { $json->encode(around([1]),        typed_as('Int')) },
    'missing key'     => sub { $json->encode(around({ k => 1 }), typed_as({})) },
    'wrong length'    => sub { $json->encode(around([1]),        typed_as([])) },
    'require_types'   => sub { coder('require_types')->encode(around(1), typed_as(undef)) },
    'a type dies'     => sub { $json->encode(around({ k => 1 }), typed_as(tied_hash \&fail_here, k => 'Int')) },
    'a schema dies'   => sub { check_type(around([1]), typed_as(tied_array \&fail_here, 'Int')) },
    'wrong schema'    => sub { check_type(around(1), typed_as('Number')) },
    'mismatch'        => sub { $json->decode_and_validate($TEXT, { a => [] }) },
    'syntax error'    => sub { $json->decode("$TEXT x", my $types) },
    'STORE dies'      => sub { $json->decode($TEXT, (tied_scalar {1})->$*) },
    'FETCH dies'      => sub { ordered_hash(a => [], b => (tied_scalar \&fail_here)->$*) },
    'no number'       => sub { JSON::XS::Number->new('x') },
);
my %call = (%succeeding, %failing);

sub attempt {
    my ($call) = @_;
    local $@ = undef;
    return eval { my @results = $call->(); 1 };
}

for my $name (sort keys %call) {
    is !attempt($call{$name}), !!$failing{$name}, "$name takes the intended path";
    attempt($call{$name}) for 1 .. 3;
    is Test::LeakTrace::leaked_count(sub { attempt($call{$name}) for 1 .. 5 }), 0, 'and leaks no value';
}

sub after_rounds {
    my ($count) = @_;
    attempt($_) for (values %call) x $count;
    return resident();
}

# At the smallest leak that malloc allows, these calls would take 300 KB for each path.
my $settled = after_rounds(1000);
after_rounds(1000) for 1 .. 9;
cmp_ok after_rounds(1000) - $settled, '<', 200 * 1024, 'many calls leave the resident size flat';

done_testing;
