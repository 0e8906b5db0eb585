#!perl

# Runs the shell sessions in the manual of json_xs.

use 5.026;
use warnings;

use Test::More;

use lib 't/lib';
use Examples qw(pod_examples);
use RunCommand;

my $DEFINE_JSON_XS = 'perl=$1 script=$2; json_xs() { "$perl" "$script" "$@"; }';

for my $example (pod_examples('bin/json_xs')) {
    my ($command, $shown) = $example->{text} =~ /\A\$ (.*?)\n(.*)/s or next;
    my $result = run(q{}, 'sh', '-c', "$DEFINE_JSON_XS; $command", 'sh', command_line());
    is $result->{out} . $result->{err}, $shown, $example->{place};
}

done_testing;
