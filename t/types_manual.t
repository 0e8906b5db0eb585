# Runs the examples in the manual of JSON::XS::Type as one program. A comment after code is its output.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Examples qw(pod_examples);
use TestKit  qw(run_perl temp_file);

my @examples = pod_examples('lib/JSON/XS/Type.pod');
my $program  = join qq(print "\\0";\n), map { $_->{text} } @examples;
my @outputs  = split /\0/, run_perl(temp_file("use v5.26; use warnings;\n$program", 'examples.pl')), -1;

cmp_ok scalar @examples, '>', 10, 'the examples are found';
for my $example (@examples) {
    my $shown = join '', $example->{text} =~ /;\n((?:# .*\n)+)/g;
    is shift @outputs, $shown =~ s/^# //mgr, $example->{place};
}

done_testing;
