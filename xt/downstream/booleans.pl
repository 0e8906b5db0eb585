# The modules are loaded by -m switches, in the order under test.

use strict;
use warnings;

use Test::More;

my %CODER_OF = map { ($_ => $_->new) } grep { $_->can('new') } qw(JSON::XS JSON::PP Cpanel::JSON::XS CBOR::XS);

sub text_of { return shift eq 'CBOR::XS' ? "\x82\xf5\xf4" : '[true,false]' }

cmp_ok(scalar keys %CODER_OF, '>=', 3, 'the modules are loaded');

for my $peer (sort keys %CODER_OF) {
    my $theirs = $CODER_OF{$peer}->decode(text_of($peer));
    my $ours   = JSON::XS::decode_json('[true,false]');

    is(JSON::XS::encode_json($theirs),                    '[true,false]', "we encode the booleans of $peer");
    is($CODER_OF{$peer}->encode($ours),                   text_of($peer), "$peer encodes ours");
    is(scalar(grep { JSON::XS::is_bool($_) } @{$theirs}), 2,              "is_bool knows the booleans of $peer");
    ok($ours->[0] && !$ours->[1] && $ours->[0] == $theirs->[0] && $ours->[1] == $theirs->[1], 'they compare equal');
}

ok(JSON::PP::is_bool(JSON::XS::true()),          'JSON::PP::is_bool knows ours');
ok(Cpanel::JSON::XS::is_bool(JSON::XS::false()), 'Cpanel::JSON::XS::is_bool knows ours');
is(JSON::XS::encode_json([ Types::Serialiser::true(), Types::Serialiser::false() ]),
    '[true,false]', 'the names in Types::Serialiser work');

done_testing;
