# The options taken from Cpanel::JSON::XS and JSON::PP mean what they mean there.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(use_peers need_module);
use Generate   qw(random_data random_text);
use Hooked     qw(stringifiable);
use JSON::PP   ();
use Math::BigFloat;
use TestKit qw(typed first_few $INF $NAN);

use_peers('Cpanel::JSON::XS');
need_module('Cpanel::JSON::XS');
my ($CPANEL, $PP) = qw(Cpanel::JSON::XS JSON::PP);

# Both modules must give the same result, or both refuse.
sub agree {
    my ($peer, $options, $method, @inputs) = @_;
    my @coders = map { $_->new->utf8->allow_nonref->canonical } 'JSON::XS', $peer;
    for my $coder (@coders) {
        $coder->$_($options->{$_}) for sort keys %$options;
    }

    my @differences;
    for my $input (@inputs) {
        no warnings 'uninitialized';
        my ($ours, $theirs) = map {
            eval { typed(scalar $_->$method($input)) =~ s/\bu"/"/gr }
                // 'refused'
        } @coders;
        push @differences, "$ours, not $theirs" if $ours ne $theirs;
    }
    return is first_few(@differences), '', "$method as $peer: " . join ' ', sort keys %$options;
}

# Cpanel::JSON::XS sorts keys beyond ASCII in an order of its own.
sub with_ascii_keys {
    my ($value) = @_;
    return [ map { with_ascii_keys($_) } @$value ] if ref $value eq 'ARRAY';
    return $value                                  if ref $value ne 'HASH';
    return { map { s/[^!-~]/_/gr => with_ascii_keys($value->{$_}) } sort keys %$value };
}

srand 1;
my @data  = map { with_ascii_keys([ random_data(3) ]) } 1 .. 200;
my @texts = map { random_text() } 1 .. 200;

for my $peer ($CPANEL, $PP) {
    agree($peer, { indent => 1, indent_length => $_ }, encode => @data) for 0, 1, 2, 8, 15;
    agree($peer, { escape_slash => 1 }, encode => @data);
}

agree($PP, { sort_by => $_ }, encode => @data)
    for sub { $JSON::PP::b cmp $JSON::PP::a },
    sub { length $JSON::PP::a <=> length $JSON::PP::b || $JSON::PP::a cmp $JSON::PP::b };

agree(
    $CPANEL, { allow_stringify => 1 },
    encode => map { [$_] } \2,
    \'a', \undef, \'', \1, \0, \\1, sub { },
    stringifiable {'a'}
);
agree($CPANEL, { allow_stringify  => 1, convert_blessed => 1 }, encode => [ stringifiable {'a'} ]);
agree($CPANEL, { stringify_infnan => 1 },                       encode => [ $INF, -$INF, abs $NAN ]);

agree(
    $CPANEL, { allow_singlequote => 1 },
    decode => @texts,
    (map {tr/"/'/r} grep { !/['\\]/ } @texts),
    q(['a"b']), q(["a'b"]), q({'a':'\n\"'}), q(['a]), q(['a"])
);
agree(
    $CPANEL, { allow_barekey => 1 },
    decode => @texts,
    map {"{$_:1}"} 'a', 'a_1 ', '_', 'A-b.c', '1a', '$a', 'a b',
    'a"b', ''
);
agree($PP, { loose => 1 }, decode => @texts, map { (qq(["$_"]), qq(["\\$_"])) } map {chr} 0 .. 127);

agree($CPANEL, { allow_dupkeys => $_ }, decode => @texts, '{"a":1,"a":2}', '{"a":1,"\u0061":2}', '{"a":{"a":1}}')
    for 0, 1;
agree($CPANEL, { unblessed_bool => 1 }, decode => '{"a":[true,false,null]}');

my @numbers =
    qw(1 -1 1.0 1e2 1.10 -2.5E-3 18446744073709551615 18446744073709551616 -9223372036854775809 1.23456789012345678901);
agree($CPANEL, { allow_bignum => 1 }, decode => map {"[$_]"} @numbers);
agree(
    $_,
    { allow_bignum => 1 },
    encode => map { [ Math::BigFloat->new($_), Math::BigFloat->new($_)->as_int ] } @numbers
) for $CPANEL, $PP;

done_testing;
