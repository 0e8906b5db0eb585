# JSON.pm's own tests, with this module as the back end.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest     qw(tool_path);
use Downstream     qw(program_passes);
use File::Basename qw(basename);
use File::Glob     qw(bsd_glob);
use List::Util     qw(sum);
use Test::More;

my $source = tool_path('json-pm');

my @files = map { basename($_) } bsd_glob("$source/t/*.t");

# These insist on the pure-Perl back end, or skip. They can only run with this module loaded beside it.
my %IGNORES_BACKEND = map { ("$_.t" => 1) }
    qw(00_load_backport_pp 113_overloaded_eq 114_decode_prefix gh_28_json_test_suite x17_strange_overload);

sub checks_passed {
    my ($file, @switches) = @_;
    my $options = { peers => [qw(JSON Types::Serialiser)], dir => $source, env => { PERL_JSON_BACKEND => 'JSON::XS' } };
    return program_passes("$file @switches", $options, @switches, "t/$file");
}

# The counts are those of JSON::XS 4.04 under JSON.pm 4.10.
cmp_ok(sum(map { checks_passed($_, $IGNORES_BACKEND{$_} ? '-mJSON::XS' : ()) } @files),
    '>=', 26_123, 'the whole suite ran');
cmp_ok(sum(map { checks_passed($_, '-MJSON=-support_by_pp') } grep { !$IGNORES_BACKEND{$_} } @files),
    '>=', 26_084, 'the whole suite ran with -support_by_pp');

done_testing;
