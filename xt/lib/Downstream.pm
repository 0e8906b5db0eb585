package Downstream;

# Runs a test program in a process that has this module and chosen peers.

use strict;
use warnings;

use AuthorTest qw(checkout_path run_perl);
use Exporter   qw(import);
use TAP::Parser;
use Test::More;

our @EXPORT_OK = qw(program_passes);

# Takes the options of run_perl, and returns the number of checks that passed.
sub program_passes {
    my ($name, $options, @arguments) = @_;
    my $result = run_perl({ %{$options}, peers => [ 'ours', @{ $options->{peers} } ] },
        '-I', checkout_path('xt/lib'), '-MAssertOurs', @arguments);

    my $parser = TAP::Parser->new({ tap => "$result->{stdout}\n" });
    $parser->run;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    ok(!$result->{status} && !$parser->has_problems, $name) or diag($result->{stderr});
    return scalar $parser->passed;
}

1;
