# The order of keys in the output: as stored, canonical, and sort_by.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate              qw(pick random_string);
use Hash::Util            qw(lock_keys);
use Hash::Util::FieldHash qw(fieldhash);
use Hooked                qw(tied_hash);
use JSON::XS;
use TestKit qw(coder error_of upgraded scaled first_few);

my $canonical = coder('canonical');

sub text_in_order {
    my ($hash, @keys) = @_;
    state $plain = coder();
    return '{' . join(',', map { $plain->encode("$_") . ':' . $plain->encode($hash->{$_}) } @keys) . '}';
}

sub ones {
    my @keys = @_;
    return { map { $_ => 1 } @keys };
}

my @sorted = ('', "\0", '10', '9', 'B', 'a', "a\0", 'aa', "\xe9", upgraded("\xea"), "\xff", "\x{100}", "\x{1f600}");
my $hash   = ones(@sorted);
is $canonical->encode($hash),                   text_in_order($hash, @sorted), 'canonical sorts by code point';
is do { use bytes; $canonical->encode($hash) }, text_in_order($hash, @sorted), 'under use bytes too';

fieldhash my %magical;
%magical = ones('a' .. 'z')->%*;
is $canonical->encode(\%magical), text_in_order(\%magical, 'a' .. 'z'), 'and a magical hash that is not tied';
{
    local %ENV = map { $_ => 'x' } 'A' .. 'Z';
    is $canonical->encode(\%ENV), text_in_order(\%ENV, 'A' .. 'Z'), 'such as %ENV';
}
is $canonical->encode(tied_hash {} b => 1, a => 2), '{"b":1,"a":2}', 'a tied hash keeps its order';

my $first = each %$hash;
encode_json($hash);
is scalar each %$hash, $first, 'encoding resets the iterator';
$canonical->encode($hash);
is scalar each %$hash, $first, 'under canonical too';

my %locked = (a => 1, b => 2, c => 3);
lock_keys(%locked, qw(a b c d));
delete $locked{b};
is $canonical->encode(\%locked), '{"a":1,"c":3}',                       'deleted keys of a locked hash are left out';
is coder()->encode(\%locked),    text_in_order(\%locked, keys %locked), 'unsorted too';
delete @locked{qw(a c)};
is coder('pretty', @$_)->encode(\%locked), "{}\n", "even if none is left: @$_" for [], ['canonical'];

# Shapes that differ in one key, built and freed in turn, defeat any cache of
# sorted keys that trusts a count, a prefix or an address.
srand 3;
my @pool = ((map { random_string() } 1 .. 30), map { ("same_prefix_$_", 'k' x 70 . $_) } 1 .. 10);
my (@unsorted, @unlike_keys);
for my $round (1 .. scaled(300)) {
    my @shape = map { pick(@pool) } 1 .. pick(1, 2, 3, 8, 20, 70);
    my @rows  = map { ones(@shape, pick(@pool, "new$round$_")) } 1 .. 6;
    for my $row (@rows) {
        delete $row->{ pick(@shape) } if rand(3) < 1;
        $row->{ upgraded(pick(@shape)) } = 2;
    }
    keys $rows[0]->%* = 500;
    my @texts = (coder()->encode(\@rows), $canonical->encode(\@rows));
    push @unlike_keys, $texts[0] if $texts[0] ne '[' . join(',', map { text_in_order($_, keys %$_) } @rows) . ']';
    push @unsorted,    $texts[1] if $texts[1] ne '[' . join(',', map { text_in_order($_, sort keys %$_) } @rows) . ']';
}
is first_few(@unlike_keys), '', 'the default order is that of keys';
is first_few(@unsorted),    '', 'canonical sorts many similar shapes';

my $large = ones(map { "key$_" x (1 + $_ % 3) } 1 .. scaled(20_000));
ok coder()->encode($large) eq text_in_order($large, keys %$large),         'a large hash, as stored';
ok $canonical->encode($large) eq text_in_order($large, sort keys %$large), 'a large hash, sorted';

subtest sort_by => sub {
    no warnings 'once';
    my $nested   = { 1 => 1, 10 => { 2 => 1, 3 => 1 }, 9 => 1 };
    my $expected = '{"10":{"3":1,"2":1},"9":1,"1":1}';
    sub JSON::PP::downwards { return $JSON::PP::b <=> $JSON::PP::a }

    my %comparator = (
        'the package variables' => \&JSON::PP::downwards,
        'its arguments'         => sub { $_[1] <=> $_[0] },
        'a full name'           => 'JSON::PP::downwards',
        'a name in JSON::PP'    => 'downwards',
    );
    is coder('canonical')->sort_by($comparator{$_})->encode($nested), $expected, "by $_" for sort keys %comparator;

    my $coder = coder()->sort_by(\&JSON::PP::downwards);
    is $coder->get_sort_by,                         \&JSON::PP::downwards, 'the getter returns it';
    is $coder->encode(tied_hash {} 1 => 1, 2 => 2), '{"1":1,"2":2}',       'a tied hash keeps its order';

    local ($JSON::PP::a, $JSON::PP::b) = qw(first second);
    $coder->encode($nested);
    is "$JSON::PP::a $JSON::PP::b", 'first second', 'the package variables are restored';

    is $coder->sort_by(sub { $_[0] cmp $_[1] })->encode($hash), text_in_order($hash, @sorted), 'keys are characters';
    is error_of {
        $coder->sort_by(sub { die "no order\n" })->encode($nested)
    }, "no order\n", 'it may die';

    my $many = ones(1 .. 200);
    is_deeply decode_json($coder->sort_by(sub { pick(-1, 0, 1) })->encode($many)), $many, 'or contradict itself';
    is coder()->sort_by(1)->encode($hash), text_in_order($hash, @sorted), 'a plain true value sorts by code point';
    is $coder->sort_by(@$_)->get_sort_by, undef, 'it can be turned off' for [], [undef];
};

done_testing;
