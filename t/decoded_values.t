# Decoded values are ordinary Perl values: writable, independent, and fit for any hash operation.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate   qw(pick random_string);
use Hash::Util qw(lock_hash unlock_hash);
use JSON::XS;
use Scalar::Util qw(weaken readonly);
use Storable     qw(dclone);
use TestKit      qw(coder error_of typed upgraded utf8_bytes scaled first_few run_perl);

my %change = (
    'assigning'    => sub { $_[0] = 'new' },
    'appending'    => sub { $_[0] .= 'tail' x 20 },
    'chopping'     => sub { chop $_[0] },
    'overwriting'  => sub { substr $_[0], 0, 1, 'X' if length $_[0] },
    'translating'  => sub { $_[0] =~ tr/a-z/A-Z/ },
    'substituting' => sub { $_[0] =~ s/^.//s },
    'incrementing' => sub { $_[0]++ },
    'recoding'     => sub { utf8::upgrade($_[0]); utf8::encode($_[0]) },
    'blessing'     => sub { bless \$_[0], 'Blessed' },
    'undefining'   => sub { undef $_[0] },
);
my $row      = '["same","","\u00e9","' . 'long' x 400 . '",1,-1,0.5,null,true,false]';
my $pristine = typed(decode_json($row));

for my $how (sort keys %change) {
    local $SIG{__WARN__} = sub { };
    my $rows     = decode_json('[' . join(',', ($row) x 300) . ']');
    my @ordinary = ('same', '', "\xe9", 'long' x 400, 1, -1, 0.5, undef, JSON::XS::true, JSON::XS::false);
    my @changed  = @$rows[ 0, 1, 150, 299 ];
    splice @$rows, $_, 1 for 299, 150, 1, 0;
    for my $values (\@ordinary, @changed) { $change{$how}->($_) for @$values }

    is_deeply \@changed, [ (\@ordinary) x 4 ], "$how works as on any scalar";
    is scalar(grep { typed($_) ne $pristine } @$rows[ 0, 1, 147, 148, -1 ], decode_json($row)), 0,
        'and changes no other';
}

my $text   = '{"a":["text",null,{},[]],"b":null}';
my $data   = decode_json($text);
my @inside = ($data->{a}, $data->{a}->@[ 2, 3 ], \$data->{a}[0], \$data->{b});
ok exists $data->{a}[1] && exists $data->{b} && !readonly($data->{b}), 'null is an existing, writable undef';
$text =~ tr/a-z/Z/;
is $data->{a}[0], 'text', 'values do not depend on the input';
weaken $_ for @inside;
undef $data;
is scalar(grep {defined} @inside), 0, 'everything is freed with the last reference';

for my $length (0, 1, 3, 4, 5, 1000) {
    my @arrays = (decode_json(encode_json([ 1 .. $length ])), [ 1 .. $length ]);
    for my $array (@arrays) {
        $#$array += 2;
        push @$array, shift @$array, 'pushed';
        unshift @$array, 1 .. 9;
        splice @$array, 3, 2, 'a' .. 'e';
        $array->[ 2 * @$array ] = 'far';
    }
    is typed($arrays[0]), typed($arrays[1]), "an array of $length grows and shrinks";
}

# Each step is applied to a decoded hash and to a twin that perl built.
my @steps = (
    sub { my ($hash, $key) = @_; $hash->{$key} = 'stored' },
    sub { my ($hash, $key) = @_; exists $hash->{ upgraded($key) } },
    sub { my ($hash, $key) = @_; delete $hash->{$key} },
    sub { my ($hash, $key) = @_; local $hash->{$key} = 1; scalar keys %$hash },
    sub { my ($hash) = @_; @$hash{ 1 .. 40 } = () },
    sub { my ($hash) = @_; keys %$hash = 300 },
    sub { my ($hash) = @_; %$hash = %$hash },
    sub { my ($hash) = @_; dclone($hash) },
    sub {
        my ($hash) = @_;
        lock_hash(%$hash);
        [ error_of { $hash->{absent} = 1 }, unlock_hash(%$hash) ];
    },
    sub {
        my ($hash) = @_;
        my %seen;
        while (my ($key, $value) = each %$hash) { $seen{$key} = length $key > 3 ? delete $hash->{$key} : $value }
        \%seen;
    },
);

srand 5;
my @keys = ("\xe9", utf8_bytes("\xe9"), map { random_string() } 1 .. 150);
push @keys, map { ('k' x $_, 'k' x $_ . "\xff") } 1 .. 70, 300;
my $sorted = JSON::XS->new->canonical;
my @unlike;
for (1 .. scaled(600)) {
    my @chosen  = map { pick(@keys) } 1 .. pick(0, 1, 2, 5, 7, 8, 9, 16, 17, 100);
    my %twin    = map { $chosen[$_] => 0 + $_ } keys @chosen;
    my $object  = '{' . join(',', map { encode_json($chosen[$_]) . ":$_" } keys @chosen) . '}';
    my $decoded = decode_json("[$object,$object]")->[ rand 2 ];
    for my $step (map { pick(@steps) } 1 .. 4) {
        my $key     = pick(@chosen, @keys[ 0, 1 ]);
        my @results = map { $sorted->encode([ scalar $step->($_, $key), {%$_}, scalar keys %$_ ]) } $decoded, \%twin;
        push @unlike, $object if $results[0] ne $results[1];
    }
}
is first_few(@unlike), '', 'a decoded hash behaves like one that perl built';

my $count = scaled(50_000);
my $table = decode_json('{' . join(',', map {qq("key$_":"value$_")} 1 .. $count) . '}');
is scalar(grep { $table->{"key$_"} eq "value$_" } 1 .. $count), $count, 'more keys and strings than any cache holds';

my $huge_key = 'k' x 70_000;
is decode_json(qq({"$huge_key":1}))->{$huge_key}, 1, 'a very long key';

sub long_escaped_strings {
    for ([ 'ASCII', 'line\n\"\u0041', qq(line\n"A) ], [ 'non-ASCII', "\xc3\xa9" . '\n\u20ac', "\xe9\n\x{20ac}" ]) {
        my ($kind, $escaped, $plain) = @$_;
        my $repeats = scaled(1 + int 2**21 / length $plain);
        my $long    = $escaped x $repeats;
        for ([ 'a plain coder', coder('utf8') ], [ 'a filter', coder('utf8')->filter_json_object(sub { () }) ]) {
            my ($how, $coder) = @$_;
            my $values   = $coder->decode(qq([{"a":"$long"},"$long","\\tnext"]));
            my $expected = $plain x $repeats;
            ok $values->[0]{a} eq $expected, "$kind, with $how";
            $change{$_}->($values->[0]{a}) for qw(overwriting appending);
            ok $values->[0]{a} eq 'X' . substr($expected, 1) . 'tail' x 20, 'can be overwritten and appended to';
            ok $values->[1] eq $expected && $values->[2] eq "\tnext",       'apart from the strings that follow';
        }
    }
    return;
}
subtest 'a 2 MB string with escapes' => \&long_escaped_strings;

for my $code ('keys %{ decode_json $text }', 'encode_json(decode_json $text) =~ /[a-z]/g') {
    my %orders;
    for my $seed (1, 2) {
        local $ENV{PERL_HASH_SEED} = $seed;
        $orders{ run_perl('-MJSON::XS', '-e', '$text = encode_json { map { $_, 1 } "a" .. "z" }; print ' . $code) }++;
    }
    is scalar(grep {/\A[a-z]{26}\z/} keys %orders), 2, "key order follows perl's hash seed: $code";
}

done_testing;
