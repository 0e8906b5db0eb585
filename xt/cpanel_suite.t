# The tests of Cpanel::JSON::XS 4.35, with the stand-in in its place and the real one out of reach.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest     qw(run_perl tool_path);
use File::Basename qw(basename);
use File::Glob     qw(bsd_glob);
use TAP::Parser;
use Test::More;

# The checks that 4.80 fails too, as its behaviour has changed since.
my %OUTDATED = (
    '01_utf8.t'              => [ 22, 24, 26 ],
    '02_error.t'             => [ 11, 33 .. 36 ],
    '114_decode_prefix.t'    => [ 6,  8 ],
    '116_incr_parse_fixed.t' => [4],
    '18_json_checker.t'      => [ 1, 40 ],
    '20_unknown.t'           => [ 23 .. 25 ],
    '30_jsonspec.t'          => [ 51, 57, 63, 69 ],
    '96_mojo.t'              => [9],
);

my $source  = tool_path('cpanel-tests');
my %options = (peers => [qw(ours JSON frameworks)], dir => $source);

my $passed = 0;
for my $file (map { basename($_) } bsd_glob("$source/t/*.t")) {
    my $result = run_perl(\%options, '-MJSON::XS::Cpanel=:everywhere', "t/$file");
    my $parser = TAP::Parser->new({ tap => "$result->{stdout}\n" });
    $parser->run;
    my %is_outdated = map { ($_ => 1) } @{ $OUTDATED{$file} // [] };
    my @unrun       = $parser->tests_run + 1 .. $parser->tests_planned // 1;
    my @failed      = grep { !$is_outdated{$_} } $parser->failed, @unrun;
    is("@failed" . ($result->{status} && !%is_outdated ? " status $result->{status}" : q{}), q{}, $file)
        or diag($result->{stderr});
    $passed += $parser->passed;
}
cmp_ok($passed, '>=', 2_870, 'the whole suite ran');

done_testing;
