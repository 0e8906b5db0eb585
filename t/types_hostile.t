# A specification is untrusted: it may be forged, cyclic, tied, or changed while it is followed.

use v5.26;
use warnings;

use Config;
use if $Config{useithreads}, 'threads';

use lib 't/lib';
use Test::More;
use Hooked   qw(convertible on_destroy tied_array tied_hash tied_scalar);
use JSON::XS qw(ordered_hash);
use JSON::XS::Type;
use TestKit qw(coder error_of run_perl scaled $PANIC $TOO_DEEP);

my $json = coder(qw(canonical convert_blessed));

subtest 'forged types' => sub {
    my @classes = (JSON_TYPE_ARRAYOF_CLASS, JSON_TYPE_HASHOF_CLASS, JSON_TYPE_ANYOF_CLASS, JSON_TYPE_OPTIONAL_CLASS);
    for my $class (@classes, 'Other') {
        my @errors;
        for my $type (map { bless $_, $class } {}, [], [ \1, \1, \1 ], \(my $text = 'x'), sub {$class}, qr/x/) {
            for my $data (1, [1], { a => 1 }) {
                push @errors, error_of { $json->encode([$data], [$type]) };
                push @errors, error_of {
                    die map {"$_, in \$->[0]"} check_type([$data], [$type])
                };
            }
        }
        is_deeply [ grep { !/, in \$->\[0\]/ || /$PANIC/ } @errors ], [], "$class: each is refused, with the place";
    }
};

subtest 'cycles' => sub {
    my ($optional, $choice) = (json_type_optional(1), json_type_anyof());
    ($$optional, @$choice) = ($optional, ($choice) x 3);
    my $CIRCULAR = 'the specified type is an alternative or an option of itself, in $->[0]';
    for my $type ($optional, $choice) {
        is error_of { $json->encode([1], [$type]) }, $CIRCULAR, 'encode';
        is error_of { check_type([1], [$type]) },    $CIRCULAR, 'check_type';
    }

    my ($data, $types) = ([], json_type_arrayof(1));
    (@$data[ 0, 1 ], $$types) = ([ [$data] ], $data, $types);
    is error_of   { $json->encode($data, $types) },              $TOO_DEEP, 'cyclic data';
    is error_of   { coder('max_depth')->encode($data, $types) }, $TOO_DEEP, 'whatever max_depth is';
    like error_of { check_type($data, $types) }, qr/\Acannot check data that contains itself, in \$->\[0\]/,
        'in check_type';
    is scalar check_type($data, [ 'Any', [ 'Any', 'Any' ] ]), 0, 'unless the schema ends';

    my $deep = [];
    $deep = [$deep] for 1 .. scaled(50_000);
    is length coder('max_depth')->encode($deep, $types), 2 * scaled(50_000) + 2, 'depth takes no C stack';
    is scalar check_type($deep, $types),                 0,                      'nor in check_type';
    ($$optional, $$types, @$choice, @$data) = ();
};

subtest 'types that change' => sub {
    my $types = [ 'Str', 'Str', 'Str' ];
    like error_of {
        $json->encode([ [ 1, convertible { @$types = (); 2 }, 3 ] ], [$types])
    }, qr/has different number of elements .*, in \$->\[0\]\z/, 'an array shrinks';

    $types = { a => 'Str', b => 'Str' };
    is error_of {
        $json->encode([ { a => convertible { undef %$types; 1 }, b => 2 } ], [$types])
    }, q(no type was specified for hash key 'b', in $->[0]), 'a hash is emptied';

    $types = { list => json_type_arrayof({ a => 'Str', b => 'Bool' }) };
    is $json->encode({ list => [ { a => convertible { undef $types; 1 }, b => 2 }, { b => 0 } ] }, $types),
        '{"list":[{"a":"1","b":true},{"b":false}]}', 'a freed specification lasts to the end';

    $types = [ 'Str', 'Str' ];
    is $json->encode(
        [
            convertible {
                tie @$types, 'Hooked::Array', sub { }, qw(Str Bool);
                1
            },
            2
        ],
        $types
        ),
        '["1",true]',
        'an array is tied meanwhile';

    my $data = [ [1], 2 ];
    is $json->encode($data, tied_array { $_ = 3 for @$data[ 1 .. $#$data ] } ['Str'], 'Str'), '[["1"],"3"]',
        'a type changes the data';
    $data = { a => [1] };
    is $json->encode($data, { a => tied_array { undef %$data } 'Str' }), '{"a":["1"]}', 'or frees it';

    for my $fatal (1 .. 4) {
        my $calls = 0;
        my $dying = tied_array { die "stop\n" if ++$calls == $fatal } 2, 2;
        is error_of { $json->encode([ 1, 2 ], $dying) }, "stop\n", "a tie dies in call $fatal";
    }

    $data = { a => [ 1, 2 ], b => 1 };
    is scalar check_type($data, { a => (tied_array { %$data = () } 2, 2), b => 'Str' }), 1,
        'check_type outlives its data';
};

subtest 'the variable for the types' => sub {
    is error_of {
        $json->decode('[1]', (tied_scalar {1})->$*)
    }, "stored into a tied scalar\n", 'may be tied';
    my $text  = '[1,"a"]';
    my $types = on_destroy { $text = 'x' x 100 };
    is $json->encode([ $json->decode($text, $types), $types ]), '[[1,"a"],[2,4]]', 'or have a destructor';
    $text = '[{},"a"]';
    coder()->filter_json_object(sub { $text = 'x' x 100; return })->decode($text, $types);
    is $json->encode($types), '[{},4]', 'a filter cannot change the text';
};

SKIP: {
    skip 'this perl has no threads', 1 if !$Config{useithreads};
    my $tree = { id => 'Str', price => 'Float' };
    $tree->{more} = json_type_arrayof(json_type_weaken($tree));
    my $data = ordered_hash(price => JSON::XS::Number->new('1.50'), more => [ { id => 1, more => [] } ]);
    my $work = sub {
        my $text = coder()->encode($data->{more}, $tree->{more}) . coder()->encode($data->{price}, 'Float');
        $json->decode('[1.0]', my $types) for 1 .. scaled(500);
        return join ' ', $text =~ /("1").*(1[.]50)/, check_type($data, $tree);
    };
    my @threads = map { scalar threads->create($work) } 1 .. 2;
    is_deeply [ $work->(), map { $_->join } @threads ],
        [
        (
            q("1" 1.50 $: missing required key 'id' $->{more}->[0]->{id}: expected Str, got Int $->{more}->[0]: missing required key 'price')
        ) x 3
        ],
        'threads have their own specifications';
}

is run_perl(
    '-MJSON::XS', '-MJSON::XS::Type',
    '-e',         'JSON::XS->new->encode([1], [2]); print grep /Cpanel/, keys %::, keys %INC'
    ),
    '',
    'types load nothing of Cpanel';

done_testing;
