# Copied and forged coders and readers work or croak; they never crash.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate     qw(pick);
use Scalar::Util qw(reftype);
use Storable     qw(dclone freeze thaw);
use Symbol       qw(gensym);
use TestKit      qw(coder error_of typed in_child read_all scaled $CORE_BOOLS $NOT_A_CODER $PANIC);

my $original = coder(qw(canonical space_after))->max_depth(2);
for my $copy (dclone($original), thaw(freeze($original)), bless \(my $bytes = $$original), 'JSON::XS') {
    is $copy->encode({ b => [ 1, 2 ], a => 3 }), '{"a": 3, "b": [1, 2]}', 'a copy has the same flags';
    is $copy->get_max_depth,                     2,                       'and limits';
    $copy->indent->max_depth(9);
    is $original->encode([1]) . $original->get_max_depth, '[1]2', 'and is independent';
}

my $loaded = coder()->boolean_values(0, 1)->filter_json_object(sub {'filtered'});
my @none   = $loaded->incr_parse('[{},true,');
like eval { typed(dclone($loaded)->decode('[{},true]')) } // $@, qr/\A\["filtered",1\]\z|lost its callbacks/,
    'a copy keeps its filters and booleans, or croaks';
is typed(scalar $loaded->incr_parse('2]')), '["filtered",1,2]', 'the original is unharmed';

for my $pair (
    [ 0,     1 ],
    [ -7,    ~0 ],
    [ '',    "\xe9" ],
    [ undef, "\x{100}" ],
    [ !!0,   !!1 ],
    [ JSON::XS::true(), JSON::XS::false() ], ['no']
    )
{
    my $own = coder()->boolean_values(@$pair);
    my ($expected, $got) = map { coder($CORE_BOOLS ? 'core_bools' : ())->encode($_->decode('[false,true]')) } $own,
        dclone($own);
    is $got, $expected, 'a copy keeps plain boolean values';
}
like error_of { dclone(coder()->boolean_values([], []))->decode('true') }, qr/lost its/, 'but no references';

my $reader = coder()->reader(\'1 2 3');
$reader->next;
like eval { typed(read_all(dclone($reader))) } // $@, qr/\A\[2,3\]\z|reader/i, 'a copied reader goes on, or croaks';
is typed(read_all($reader)), '[2,3]', 'the original is unharmed';

sub forgeries {
    my ($class) = @_;
    return map { bless $_, $class } {}, [], sub { }, gensym(), qr/x/, map { \(my $copy = $_) } undef, 12, '', 'x', [];
}

for my $forged (forgeries('JSON::XS')) {
    is join(
        '|',
        map {
            error_of { $forged->$_(1) }
        } qw(encode decode utf8 incr_parse)
        ),
        join('|', ($NOT_A_CODER) x 4),
        'a forged ' . reftype($forged) . ' is refused';
}

sub survives {
    my ($methods, @objects) = @_;
    return in_child {
        local $SIG{__WARN__} = sub { };
        for my $object (@objects) {
            for my $method (@$methods) {
                print grep {/$PANIC/} error_of { my @results = $object->$method };
                print grep {/$PANIC/} error_of { my @results = $object->$method($_) }
                for '[{"a":1.5},true] [', [ { a => 1.5 } ];
            }
        }
        print 'survived';
    };
}

sub mangled {
    my ($state) = @_;
    vec($state, rand length $state, 8) = rand 256 for 1 .. pick(1, 3, 50);
    return $state;
}

sub overwritten {
    my ($state) = @_;
    my $coder = coder();
    $coder->incr_parse('[1');
    $$coder = $state;
    return $coder;
}

srand 6;
my @states        = (undef, 1, "$$original\x{100}", map { $_ x length $$original } "\0", "\xff");
my $with_booleans = ${ coder()->boolean_values(0, "yes") };
push @states, map { (mangled($$original), mangled($with_booleans)) } 1 .. scaled(100);
my @mangled = map { (overwritten($_), bless \(my $copy = $_), 'JSON::XS') } @states;
is survives([qw(encode decode incr_parse incr_text incr_skip get_boolean_values get_sort_by DESTROY)], @mangled),
    'survived', 'a coder with random bytes for its state';

is survives([qw(next key line)], forgeries(ref $reader), bless coder(), ref $reader), 'survived', 'a forged reader';
is survives([qw(encode decode incr_parse)], bless coder()->reader(\'1'), 'JSON::XS'), 'survived', 'a reader as a coder';

my @spoilt = forgeries('JSON::XS::Number');
for my $tie_object (forgeries('JSON::XS::OrderedHash')) {
    sub Forger::TIEHASH { return $_[1] }
    tie my %hash, 'Forger', $tie_object;
    push @spoilt, \%hash;
}
my $checker = coder();
my $outcome = in_child {
    local $SIG{__WARN__} = sub { };
    for my $value (@spoilt) {
        my $text = eval { coder()->encode([$value]) } // do {
            print grep {/$PANIC/} $@;
            next;
        };
        print "not JSON: $text\n" if !eval { $checker->decode($text) };
    }
    print 'survived';
};
is $outcome, 'survived', 'forged numbers and ordered hashes give JSON, or croak';

done_testing;
