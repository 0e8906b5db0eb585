# decode_at_pointer and assert_valid: they check the whole text, and build little or nothing.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate qw(pick random_text damaged);
use Hooked   ();
use JSON::XS;
use TestKit qw(coder error_of shown typed scaled first_few);

my $coder = coder('allow_tags');
my $text  = qq({"a":[10,{"b":null}],"":{"":1},"/":2,"~":3,"~1":4,"0":5,"\\u00e9\x{100}":6," ":7,"-":8,)
    . '"twice":{"x":1,"y":2},"twice":{"y":3},"tag":("Freezable")[1]}';

my %found = (
    '/a'           => '[10,{"b":null}]',
    '/a/0'         => 10,
    '/a/1/b'       => 'null',
    '/'            => '{"":1}',
    '//'           => 1,
    '/~1'          => 2,
    '/~0'          => 3,
    '/~01'         => 4,
    '/0'           => 5,
    "/\xe9\x{100}" => 6,
    '/ '           => 7,
    '/-'           => 8,
    '/twice/y'     => 3,
    '/tag'         => '["thawed",1]',
    ''             => typed($coder->decode($text)),
);
is typed($coder->decode_at_pointer($text, $_, 'default')), $found{$_}, "'" . shown($_) . "' finds its value"
    for sort keys %found;

for my $pointer (qw(/b /A /a/2 /a/- /a/01 /a/-1 /a/1e0 /a/ /a/0/0 /a/1/b/c /twice/x /tag/0 /a/18446744073709551616)) {
    is error_of { $coder->decode_at_pointer($text, $pointer) }, "JSON pointer '$pointer' finds nothing",
        "$pointer croaks";
    is typed([ map { $coder->decode_at_pointer($text, $pointer, $_) } undef, 0 ]), '[null,0]',
        'unless there is a default';
}
is error_of { $coder->decode_at_pointer($text, $_, 0) }, "invalid JSON pointer '$_'", "$_ is no pointer"
    for 'a', '#/a',
    '/~', '/~2';
is coder('utf8')->decode_at_pointer(qq({"\xc3\xa9":1}), "/\xe9"), 1, 'a pointer holds characters under utf8 too';

my @called;
local $Freezable::THAW = sub { push @called, "tag$_[2]"; 1 };
$coder->filter_json_object(sub { push @called, keys $_[0]->%*; () });
my $busy = '{"x":{"before":("Freezable")[1]},"y":{"inside":("Freezable")[2]},"z":{"after":("Freezable")[3]}}';
$coder->decode_at_pointer($busy, '/y');
is "@called", 'tag2 inside', 'callbacks run only inside the value';

@called = ();
ok $coder->assert_valid($busy),        'assert_valid returns true';
ok $coder->assert_valid('("Nope")[]'), 'it does not look for a package';
is "@called", '', 'and runs no callback';

for (
    [ coder()->max_size(2),      '[1]' ],
    [ coder()->max_depth(2),     '[1,[[]]]' ],
    [ coder()->allow_nonref(0),  '1' ],
    [ coder('utf8'),             qq([1,"\x{100}"]) ],
    [ coder('strict_unicode'),   qq([1,"\x{110000}"]) ],
    [ coder()->allow_dupkeys(0), '[1,{"a":1,"a":2}]' ],
    )
{
    my ($limited, $refused) = @$_;
    my $error = error_of { $limited->decode($refused) };
    is error_of { $limited->assert_valid($refused) },               $error, "assert_valid: $error";
    is error_of { $limited->decode_at_pointer($refused, '/0', 0) }, $error, 'and decode_at_pointer';
}

sub random_place {
    my ($value) = @_;
    my @keys = ref $value eq 'HASH' ? sort keys %$value : ref $value eq 'ARRAY' ? keys @$value : ();
    return ('', $value) if !@keys || rand(5) < 1;
    my $key = pick(@keys);
    my ($rest, $inner) = random_place(ref $value eq 'HASH' ? $value->{$key} : $value->[$key]);
    return ('/' . $key =~ s/~/~0/gr =~ s{/}{~1}gr . $rest, $inner);
}

srand 8;
my (@wrong_value, @wrong_error);
my $bytes = coder('utf8');
for (1 .. scaled(2500)) {
    my $sound = sprintf '{"a":%s,"b":%s,"a":%s}', map { random_text() } 1 .. 3;
    my ($pointer, $value) = random_place(decode_json($sound));
    push @wrong_value, "$pointer in $sound" if typed($bytes->decode_at_pointer($sound, $pointer)) ne typed($value);

    my $broken = damaged($sound);
    my $error  = error_of { $bytes->decode($broken) };
    push @wrong_error, $broken
        if $error ne error_of { $bytes->assert_valid($broken) }
        || $error ne error_of { $bytes->decode_at_pointer($broken, $pointer, undef) };
}
is first_few(@wrong_value), '', 'any pointer agrees with a full decode';
is first_few(@wrong_error), '', 'and so does any error';

done_testing;
