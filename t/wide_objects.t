# Objects with more keys than the key cache holds, whose keys are looked up several at a time.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use JSON::XS;
use TestKit qw(coder error_of);

my @keys = map { $_ % 50 ? "key$_" : $_ % 100 ? "\x{20ac}$_" : 'long' x 70 . $_ } 1 .. 6000;
my %data = map { $keys[$_] => $_ % 7 ? 0 + $_ : { "inner$_" => 0 + $_, same => [] } } keys @keys;

my $sorted  = coder('canonical');
my $members = join ',', map { qq("$_":) . $sorted->encode($data{$_}) } @keys;

is_deeply coder()->decode("{$members}"), \%data, 'each value is under its key';
is_deeply coder()->filter_json_object(
    sub {
        my %new = map { ("$_ too" => 1) } keys $_[0]->%*;
        ();
    }
    )->decode("{$members}"),
    \%data, 'also if callbacks make keys meanwhile';
is coder()->encode(coder('preserve_order')->decode("{$members}")), "{$members}", 'and in order';

my $twice = qq({$members,"a":1,"b":2,"a":3,"key7":4});
is_deeply coder()->decode($twice), { %data, a => 3, b => 2, key7 => 4 }, 'the last of equal keys wins';
like error_of { coder()->allow_dupkeys(0)->decode($twice) }, qr/\ADuplicate keys/, 'or is refused';

like error_of { coder()->decode(qq({$members,"c":{"d":1,"e":)) }, qr/\Amalformed JSON/, 'an error among such keys';
is_deeply coder()->decode('{"f":1,"g":2}'), { f => 1, g => 2 }, 'leaves none of them behind';

done_testing;
