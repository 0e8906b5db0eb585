# cpanm installs straight from a git repository.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest   qw(need_program);
use Distribution qw(copy_checkout installation_works quick_build succeeds);
use File::Path   qw(remove_tree);
use File::Temp   qw(tempdir);
use Test::More;

need_program($_) for qw(cargo cpanm git make perldoc);

my $work       = tempdir(CLEANUP => 1);
my $repository = copy_checkout("$work/json-xs.git");

succeeds(
    'cpanm installs from a git URL',
    { dir => $work, env => { quick_build(), PERL_CPANM_HOME => "$work/cpanm" } },
    qw(cpanm --verbose --notest --local-lib),
    "$work/local", "file://$repository"
);

remove_tree($repository, "$work/cpanm");
subtest 'once the build folder is gone' => \&installation_works, "$work/local";

done_testing;
