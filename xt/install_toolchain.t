# Without a usable cargo, Makefile.PL says what to install and writes no Makefile.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest   qw(need_program run_perl write_bytes);
use Distribution qw(copy_checkout);
use File::Temp   qw(tempdir);
use Test::More;

need_program('git');

my $work   = tempdir(CLEANUP => 1);
my $source = copy_checkout("$work/source");
delete local $ENV{CARGO};

# The only programs on the PATH are stand-ins that claim this version, if there is one.
sub configure_with {
    my ($version) = @_;
    my $bin = tempdir(DIR => $work);
    for my $program ($version ? qw(cargo rustc) : ()) {
        write_bytes("$bin/$program", "#!/bin/sh\necho '$program $version (0000000 2025-01-01)'\n");
        chmod 0755, "$bin/$program";
    }
    my $result = run_perl({ dir => $source, env => { PATH => $bin } }, 'Makefile.PL');
    return $result->{stdout} . $result->{stderr};
}

for my $version (undef, '1.9.0', '1.84.1') {
    like(configure_with($version),
        qr/\b1[.]85\b/, 'with cargo ' . ($version // 'absent') . ', it names the Rust to get');
    ok(!-e "$source/Makefile", '... and writes no Makefile');
}

for my $version (qw(1.85.0 1.100.0-nightly)) {
    my $output = configure_with($version);
    ok(unlink("$source/Makefile"), "with cargo $version, it writes a Makefile") or diag($output);
}

done_testing;
