#!perl

# The POD is well formed, and the manual has an entry for every public sub.

use 5.026;
use warnings;

use File::Find qw(find);
use Pod::Checker;
use Sub::Util qw(subname);
use Test::More;

my @files = 'bin/json_xs';
find({ no_chdir => 1, wanted => sub { push @files, $_ if /[.](?:pm|pod)\z/ } }, 'lib');

my %checker_of;
for my $file (sort @files) {
    my $checker = $checker_of{$file} = Pod::Checker->new(-quiet => 1);
    open my $report, '>', \my $complaints or die "cannot write to memory: $!";
    $checker->parse_from_file($file, $report);
    close $report;
    is $complaints // q{}, q{}, "$file has no POD errors";
}

# Perl calls the upper-case subs itself, TO_JSON apart. Imports do not count.
sub public_subs {
    my ($package) = @_;
    require($package =~ s{::}{/}gr . '.pm');
    no strict 'refs';
    my @names = grep { /\A(?!bootstrap)(?:[a-z]\w*|TO_JSON)\z/ && $package->can($_) } keys %{"${package}::"};
    return grep { subname($package->can($_)) =~ /\A\Q$package\E::\w+\z/ } @names;
}

for my $package (qw(JSON::XS JSON::XS::Document JSON::XS::Error JSON::XS::Number JSON::XS::Reader)) {
    my $page     = $checker_of{ 'lib/' . $package =~ s{::}{/}gr . '.pod' } // $checker_of{'lib/JSON/XS.pod'};
    my %is_entry = map { $_ => 1 } $page->node;
    my @subs     = public_subs($package);
    push @subs, qw(true false is_bool) if $package eq 'JSON::XS';    # made elsewhere
    ok scalar @subs, "$package has public subs";
    is_deeply [ grep { !$is_entry{$_} } @subs ], [], "the manual covers $package";
}

done_testing;
