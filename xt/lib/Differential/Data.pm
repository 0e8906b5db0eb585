package Differential::Data;

# Recipes for Perl data. A recipe is [KIND, ARGUMENT...]: it survives the trip
# to another process, which a scalar's private flags and magic would not.

use strict;
use warnings;

use Differential::Random;
use Differential::Text qw(random_double random_key random_string);
use Exporter           qw(import);
use Hash::Util         qw(lock_hash);
use List::Util         qw(pairmap);
use Scalar::Util       qw(dualvar);
use Tie::Array;
use Tie::Hash;

our @EXPORT_OK = qw(random_recipe build);

my @INTEGERS = qw(
    0 1 -1 9 10 99 100 2147483647 -2147483648 4294967296 999999999999999 9007199254740993
    9223372036854775807 -9223372036854775808 9223372036854775809 18446744073709551615
);
my @FLOATS = (0.1 + 0.2, 1.5, 3, 1e14, 1e15, 1e21, 1e-4, 1e-5, 999_999_999_999_999.9, 0.5e-323, 2**53, 1.7e308);

my %CONSTANTS = (
    'undef'         => sub {undef},
    'yes'           => sub { !!1 },
    'no'            => sub { !!0 },
    'true'          => sub { _boolean('true') },
    'false'         => sub { _boolean('false') },
    'one_ref'       => sub { \1 },
    'zero_ref'      => sub { \'0' },
    'boolean_two'   => sub { bless \(my $two = 2), 'JSON::PP::Boolean' },
    'negative_zero' => sub { unpack 'd>', pack 'H*', '8000000000000000' },
    'dualvar'       => sub { dualvar(5, 'five') },
    'vstring'       => sub {v1.2.300},
    'holes'         => sub { my @holes; $holes[2] = 1; \@holes },
    'surrogate'     => sub {"a\x{d800}b"},
);

my %UNENCODABLE = (
    'code'           => sub { \&build },
    'glob_ref'       => sub { \*STDOUT },
    'two_ref'        => sub { \2 },
    'undef_ref'      => sub { \undef },
    'ref_ref'        => sub { \\1 },
    'regex'          => sub {qr/x/},
    'beyond_unicode' => sub {"a\x{110000}"},
);

my %BUILDERS = (
    constant       => sub { ($CONSTANTS{ $_[0] } // $UNENCODABLE{ $_[0] })->() },
    as_is          => sub { $_[0] },
    integer        => sub { 0 + $_[0] },
    float          => sub { unpack 'd', $_[0] },
    printed        => sub { my $number = build(@_); my $string = "$number";     $number },
    added          => sub { my $string = "$_[0]";   my $sum    = $string + 1;   $string },
    compared       => sub { my $number = 0 + $_[0]; my $order  = $number < 0.5; $number },
    in_integer_sum => sub { my $value  = build(@_); no warnings 'numeric'; use integer; my $sum = $value + 1; $value },
    in_float_sum   => sub { my $value  = build(@_); no warnings 'numeric'; my $sum = $value + 0.5; $value },
    dual           => sub { no warnings 'numeric'; dualvar(build($_[0]), $_[1]) },
    reference      => sub { \build(@_) },
    boxed          => sub { bless \build($_[1]), $_[0] },
    big            => sub { require Math::BigFloat; $_[0]->new($_[1]) },
    array          => sub {
        [ map { build($_) } @_ ]
    },
    hash => sub {
        +{ pairmap { ($a, build($b)) } @_ };
    },
    locked     => sub { my $hash  = build([ hash => @_ ]); lock_hash(%{$hash}); $hash },
    object     => sub { my $class = shift; bless build([ array => @_ ]), $class },
    tied_array => sub {
        tie my @array, 'Tie::StdArray';
        @array = map { build($_) } @_;
        \@array;
    },
    tied_hash => sub {
        tie my %hash, 'Tie::StdHash';
        %hash = pairmap { ($a, build($b)) } @_;
        \%hash;
    },
);

# A process has only one of the two classes, or both with the same booleans.
sub _boolean {
    my ($name) = @_;
    return (JSON::XS->can($name) // Cpanel::JSON::XS->can($name))->();
}

sub build {
    my ($kind, @arguments) = @{ +shift };
    return scalar $BUILDERS{$kind}->(@arguments);
}

sub _integer {
    return chance(0.3) ? pick(@INTEGERS) : sprintf '%d', pick(1, -1) * 10**rand 15;
}

sub _float {
    my $rounded = sprintf '%.*f', upto(6), rand 1000;
    return [ float => pack 'd', pick(pick(@FLOATS), $rounded, random_double()) ];
}

sub _scalar {
    my ($allowed) = @_;
    return [ constant => pick(sort keys %UNENCODABLE) ]         if chance(0.02);
    return [ float    => pack 'd', pick('inf', '-inf', 'nan') ] if $allowed->{infinities} && chance(0.05);
    return pick(
        (sub { [ as_is => random_string() ] }) x 3,
        sub { [ constant => pick(sort keys %CONSTANTS) ] },
        sub { [ pick(qw(integer integer added), $allowed->{compared} ? 'compared' : ()), _integer() ] },
        sub { [ printed => pick([ integer => _integer() ], _float()) ] },
        \&_float,
    )->();
}

# random_recipe(\%allowed, $depth): `classes` names what to bless into, `infinities`
# adds Inf and NaN, and `compared` adds integers that have met a float.
sub random_recipe {
    my ($allowed, $depth) = @_;
    return _scalar($allowed) if !$depth || chance(0.25);

    my $value = sub { random_recipe($allowed, $depth - 1) };
    return [ object => pick(@{ $allowed->{classes} }), some(3, $value) ] if $allowed->{classes} && chance(0.3);
    return [ chance(0.9) ? 'array' : 'tied_array', some(5, $value) ] if chance(0.5);
    my $size = $depth == 1 && chance(0.1) ? 80 : 5;
    return [ chance(0.8) ? 'hash' : pick(qw(tied_hash locked)), some($size, sub { (random_key(), $value->()) }) ];
}

1;
