package Bench::Types;

# Type specifications, on both classes, against Cpanel::JSON::XS.

use strict;
use warnings;

use Bench::Race qw(cases race);

sub types {
    my ($bench) = @_;
    my @field   = $bench->{entrants}->peer('Cpanel::JSON::XS') or return;
    my @files   = @{ $bench->{files} };
    my @uses    = (
        { label => '500 rows of strings, one specification', task => 'encode_typed_rows' },
        map { +{ %{$_}, label => "type_all_string, $_->{label}" } }
            cases(encode => 'type_all_string', grep {/twitter|citm/} @files),
    );
    my $ours = $bench->{entrants}->ours;
    push @field, $ours, { %{$ours}, name => 'JSON::XS::Cpanel', module => 'JSON::XS::Cpanel' };
    return (
        race($bench, 'Encode with the types that decode found', \@field, cases(encode_typed => undef, @files)),
        race($bench, 'Decode with types',                       \@field, cases(decode_typed => undef, @files)),
        race($bench, 'Other uses of types',                     \@field, @uses),
    );
}

1;
