# Safe Rust cannot make perl-api crash. What must not even compile is in src/perl/misuse.rs.

use v5.26;
use warnings;

use lib 'xt/lib';
use AuthorTest qw(checkout_path need_program run run_perl);
use Test::More;

my $target = checkout_path() . '/target/misuse';
my $build  = run(
    { env => { JSON_XS_PERL => $^X } },
    need_program('cargo'), 'build', '--manifest-path', checkout_path('xt/misuse/Cargo.toml'),
    '--target-dir',        $target
);
is $build->{status}, 0, 'the misuses compile' or diag $build->{stderr};

my $HARNESS = <<'PERL';
    use DynaLoader; use Hash::Util 'lock_keys'; use Scalar::Util 'tainted';
    my ($library, $name, $code) = map {/(.*)/s} @ARGV;
    our %data;
    my $argument = eval $code;
    sub next_case     { [ $name, $argument ] }
    sub free_the_data { %data = () }
    sub report        { local $| = 1; print ref $_[0] ? join '=', %{ $_[0] } : $_[0], tainted($_[0]) ? ' tainted' : '' }
    sub Tie::TIESCALAR { bless [], 'Tie' }
    sub Tie::FETCH     { 'fetched' }
    my $handle = DynaLoader::dl_load_file($library) or die DynaLoader::dl_error();
    DynaLoader::dl_install_xsub('main::misuse', DynaLoader::dl_find_symbol($handle, 'misuse'))->();
PERL

sub outcome {
    my ($name, $code) = @_;
    my $result = run_perl({}, '-T', '-e', $HARNESS, "$target/debug/libmisuse.so", $name, $code);
    return $result->{stdout} . ($result->{status} ? "<status $result->{status}> $result->{stderr}" : '');
}

is outcome(copy_hash => 'tie $data{key}, "Tie"; \%data'), 'key=fetched', "a hash's magic runs within the guard";
is outcome(look_up_only_key => '%data = (key => 1); lock_keys %data; \%data'), "a die came back as an error\n",
    'the die of a locked hash crosses no Rust frame';
is outcome(tainted        => 'undef'),   '1 tainted',   'a read-only scalar is copied to be tainted';
is outcome(object         => '"Class"'), 'CannotBless', 'a value that must not be blessed is refused';
is outcome(forgotten_walk => '%data = map { $_ => [$_] } 1 .. 9; \%data'), 0, 'a forgotten walk leaves nothing behind';

done_testing;
