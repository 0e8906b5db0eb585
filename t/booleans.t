# The boolean objects, and the options that replace them.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
no warnings 'once';

use JSON::XS;
use TestKit qw(coder error_of typed run_perl $CORE_BOOLS);

my ($true, $false) = decode_json('[true,false]')->@*;
is ref $true, 'JSON::PP::Boolean', 'the class is the one all JSON modules share';
is_deeply [ "$true", "$false", $true + 1, !$false ], [ 1, 0, 2, 1 ], 'they act as 1 and 0';
is \$$true, \$$_, 'there is one true' for JSON::XS::true, JSON::XS->true, $JSON::XS::true, Types::Serialiser::true();
is \$$false, \$$_, 'and one false' for JSON::XS::false, $JSON::XS::false, $Types::Serialiser::false;
ok $true->isa($_), "it is a $_" for qw(JSON::PP::Boolean JSON::XS::Boolean);
is ref bless(\my $alias, 'JSON::XS::Boolean'), 'JSON::PP::Boolean', 'the two names are one class';

my $READ_ONLY = 'Modification of a read-only value attempted';
is error_of { $JSON::XS::true = 3 }, $READ_ONLY, 'the variable is read-only';
is error_of { $$true          = 3 }, $READ_ONLY, 'and so is the referent';
{
    local $Types::Serialiser::true = 'other';
    is ref decode_json('true'), 'JSON::PP::Boolean', 'localising the variable has no effect';
}

@Subclass::ISA = 'JSON::PP::Boolean';
my $subclassed = bless \(my $one = 1), 'Subclass';
ok JSON::XS::is_bool($_),             "is_bool: $_"               for $true, $false, $subclassed, 'JSON::PP::Boolean';
ok !JSON::XS::is_bool($_),            'not is_bool: ' . typed($_) for 1,     !!1,    undef,       [];
ok !JSON::XS::is_bool(\1),            'not is_bool: \1';
ok Types::Serialiser::is_bool($true), 'Types::Serialiser agrees';

{
    no warnings qw(numeric uninitialized);
    local *JSON::PP::Boolean::TO_JSON = sub {'asked'};
    my @blessed = map { bless \(my $copy = $_), 'JSON::PP::Boolean' } 2, 0.5, 'abc', undef;
    is coder('convert_blessed')->encode(\@blessed), '[true,false,false,false]', 'an object encodes by its integer';
}
is coder('allow_blessed')->encode([$subclassed]), '[null]', 'a subclass is an ordinary object';

my $HIDE = 'BEGIN { unshift @INC, sub { die "hidden\n" if $_[1] eq "Types/Serialiser.pm"; return } }';
my $USE  = 'print JSON::XS::encode_json([JSON::PP::true(), Types::Serialiser::false()]),'
    . 'JSON::PP::encode_json(JSON::XS::decode_json("[true]")), 1 + $JSON::XS::true';
is run_perl('-we', "$_; $USE"), '[true,false][true]2', $_ =~ s/\Q$HIDE\E/without Types::Serialiser:/r
    for map { ($_, "$HIDE $_") } 'use JSON::XS (); use JSON::PP ()', 'use JSON::PP (); use JSON::XS ()';

subtest boolean_values => sub {
    my ($nope, $yes) = ('no', ['yes']);
    my $coder = coder();
    is_deeply [ $coder->get_boolean_values ], [], 'none by default';
    is $coder->boolean_values($nope, $yes), $coder, 'it chains';
    $nope = 'changed';
    is_deeply [ $coder->get_boolean_values ], [ 'no', $yes ], 'the arguments are copied';

    my $decoded = $coder->decode('[false,false,true]');
    $decoded->[0] .= '!';
    is "@$decoded",                     "no! no $yes", 'each value is a copy; references stay shared';
    is $coder->encode([ 'no', $true ]), '["no",true]', 'encoding ignores it';

    is typed($coder->boolean_values('F')->decode('[false,true]')), '["F",true]', 'one argument resets true';
    is_deeply [ $coder->get_boolean_values ], [], 'and the getter returns nothing';
    is typed($coder->boolean_values(undef, undef)->decode('[false,true]')), '[null,null]',  'undef is a value';
    is typed($coder->boolean_values->decode('[false,true]')),               '[false,true]', 'no argument resets both';
};

is typed(coder('unblessed_bool')->decode('[true,false]')), '["1",""]',      "unblessed_bool gives perl's yes and no";
is typed(coder('unblessed_bool')->boolean_values(5, 6)->decode('true')), 6, 'boolean_values wins over it';

if ($CORE_BOOLS) {
    my $core = coder('core_bools');
    is $core->encode([ !!1, !!0, 1, '', $true ]), '[true,false,1,"",true]', "core_bools encodes perl's booleans";
    for my $coder ($core, coder(qw(core_bools unblessed_bool)), coder()->boolean_values(!!0, !!1)) {
        my $decoded = $coder->decode('[true,false]');
        is typed($decoded) . $core->encode($decoded), '["1",""][true,false]', 'and they can be decoded';
        is error_of { $_ = 1 for @$decoded },         'no error',             'into writable slots';
    }
    is typed($core->boolean_values(5, 6)->decode('true')), 6, 'boolean_values wins over core_bools';
}

done_testing;
