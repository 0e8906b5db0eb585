# Runs the examples of JSON::XS::Cpanel's page, each in a fresh perl, since :everywhere is for good.
# t/manual.t explains their comments.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Examples qw(pod_examples);
use TestKit  qw(run_perl);

my @examples = grep { $_->{text} !~ /\APERL5OPT=/ } pod_examples('lib/JSON/XS/Cpanel.pod');
cmp_ok scalar @examples, '>', 5, 'the page has its examples';

for my $example (@examples) {
    my $code     = $example->{text};
    my @expected = $code =~ /# (?:=> |dies: )(.*)/g;
    $code =~ s{^(.+;)\s+# dies: (.*)}{eval { $1 }; say \$@ =~ s/, at .*//sr;}mg;
    is run_perl('-mJSON::XS::Cpanel', '-wE', $code), join(q{}, map {"$_\n"} @expected), $example->{place};
}

done_testing;
