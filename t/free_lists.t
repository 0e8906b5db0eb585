# A long text is built from perl's free values in the order of their addresses, and none is lost.

use v5.26;
use warnings;

use Config;
use if $Config{useithreads}, 'threads';

use lib 't/lib';
use Scalar::Util qw(refaddr);
use Test::More;
use JSON::XS;
use TestKit qw(coder error_of $LIGHT);

my $RECORDS = 12_000;
my $CODER   = coder('canonical');

sub records {
    my ($count) = @_;
    return '[' . join(q{,}, map {qq({"id":$_,"name":"n$_","tags":["t$_"]})} 1 .. $count) . ']';
}

my $LONG = records($RECORDS);

# Frees values of every kind in random order, as a long life would.
sub age_heap {
    my ($count) = @_;
    srand 1;
    my @values;
    push @values, { id => $_, name => "n$_", tags => ["t$_"] } for 1 .. $count;
    keys %{$_} for @values;
    splice @values, rand @values, 1 while @values;
    return;
}

# The share of the records that lie above the one before: a half in a shuffled heap.
sub rising_share {
    my ($records) = @_;
    my $rising = grep { refaddr $records->[$_] > refaddr $records->[ $_ - 1 ] } 1 .. $#{$records};
    return $rising / @{$records};
}

sub decodes_in_order {
    my ($decode) = @_;
    age_heap(2 * $RECORDS);
    my ($records) = $decode->($LONG);
    return $CODER->encode($records) eq $LONG && (!JSON::XS::_uses_internals() || rising_share($records) > 0.95);
}

sub decoded_in_pieces {
    my ($text) = @_;
    my $coder = coder();
    return map { $coder->incr_parse($_) } unpack '(a65536)*', $text;
}

ok decodes_in_order(\&decode_json),       'a long text in an aged heap is whole, and lies in order';
ok decodes_in_order(\&decoded_in_pieces), 'likewise from incr_parse';

age_heap(2 * $RECORDS);
cmp_ok rising_share($CODER->decode(records(1000))), '<', 0.7, 'a short text does not pay for a sort';

subtest 'only as much is sorted as the text needs' => sub {
    my $padded = '[' . join(q{,}, ('"' . 'x' x 1000 . '"') x 300) . ']';
    age_heap(2 * $RECORDS);
    my $strings = $CODER->decode($padded);
    my @others  = map { {} } 1 .. $RECORDS;
    is scalar @{$strings}, 300, 'the text';
    cmp_ok rising_share(\@others), '<', 0.7, 'the rest of the heap';
};

subtest 'repeated decodes use the same values again' => sub {
    my $addresses = q{};
    my $rounds    = $LIGHT ? 3 : 12;
    for my $round (1 .. $rounds) {
        age_heap($RECORDS / 2);
        my $records = $CODER->decode($LONG);
        $addresses .= pack 'J', refaddr $_ for @{$records};
    }
    my %page = map { int($_ / 4096) => 1 } unpack 'J*', $addresses;

    # The heap has had 12 heads of 24 bytes for each record, and they lie across pages.
    cmp_ok scalar keys %page, '<', 2.5 * $RECORDS * 12 * 24 / 4096, 'pages that they have been in';
};

subtest 'values that are alive stay as they are' => sub {
    my @kept;
    for my $round (1 .. 3) {
        age_heap($RECORDS / 2);
        my $records = $CODER->decode($LONG);
        $kept[$_] = $records->[$_] for grep { $_ % 3 == $round - 1 } keys @{$records};
        like error_of { $CODER->decode($LONG =~ s/]\z/}/r) }, qr/^, or \] expected/, 'a text that fails at its end';
    }
    ok $CODER->encode(\@kept) eq $LONG, 'records of three decodes';
};

subtest 'a sort within a destructor, while perl is freeing' => sub {
    my $is_whole;
    no warnings 'once';
    local *Late::DESTROY = sub { $is_whole = $CODER->encode($CODER->decode($LONG)) eq $LONG };
    my %hash = map { $_ => [ { n => "n$_" } ] } 1 .. $RECORDS;
    $hash{1}[0]{late} = bless [], 'Late';
    age_heap($RECORDS);
    undef %hash;
    ok $is_whole, 'the text';
};

SKIP: {
    skip 'this perl has no threads', 1 if !$Config{useithreads};
    my @threads = map { threads->create(\&decodes_in_order, \&decode_json) } 1 .. 2;
    is scalar(grep { $_->join } @threads), 2, 'each thread sorts its own heap';
}

done_testing;
