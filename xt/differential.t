# This module against the reference. xt/lib/Differential/Comparison.pm says how.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest          qw(peer_libs shared_path);
use Differential::Cases qw(case_kinds random_case);
use Differential::Comparison;
use Differential::Faults qw(case_for_reference line_judge);
use Test::More;

peer_libs('reference');
shared_path($_) for qw(corpus conformance);

my $comparison = Differential::Comparison->new(
    class         => 'JSON::XS',
    ours          => { peers => ['ours'] },
    theirs        => { peers => ['reference'] },
    case_for_peer => \&case_for_reference,
    line_judge    => \&line_judge,
);

is($comparison->identity('ours'),   JSON::XS->VERSION . ' ours', 'one side is this module');
is($comparison->identity('theirs'), '4.04',                      'the other is the reference');

$comparison->compare_random(\&random_case, case_kinds());
$comparison->compare_conformance(sub {1});
$comparison->compare_corpus;

done_testing;
