# The build obeys MakeMaker's settings and cargo's, and keeps the environment to itself when it fails.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest qw(need_program read_bytes run run_perl write_bytes);
use Config;
use Distribution qw(copy_checkout quick_build succeeds);
use File::Path   qw(make_path);
use File::Temp   qw(tempdir);
use Test::More;

need_program($_) for qw(cargo git make rustc);

my $work   = tempdir(CLEANUP => 1);
my $source = copy_checkout("$work/s\xc3\xb8urce");
my $object = "$source/blib/arch/auto/JSON/XS/XS.so";
my $secret = 'not-for-the-log';
my $there  = { dir => $source, env => { quick_build(), RUSTFLAGS => '-Cdebuginfo=0', UPLOAD_TOKEN => $secret } };
delete local @ENV{qw(CARGO_TARGET_DIR CARGO_BUILD_TARGET)};

# With a target in its settings, cargo leaves alone what an earlier build wrote.
my ($triple) = run({}, qw(rustc -vV))->{stdout} =~ /^host: (.+)/m;
make_path(map {"$source/$_"} qw(.cargo target/release headers));
write_bytes("$source/.cargo/config.toml",           qq{build.target = "$triple"\n});
write_bytes("$source/target/release/libjson_xs.so", 'stale');

sub wrapped_compiler {
    my ($name, $script) = @_;
    write_bytes("$work/$name", qq{$script\nexec "\$@"\n});
    return "CC=sh $work/$name $Config{cc}";
}

sub compiler_refusing {
    my ($file) = @_;
    return wrapped_compiler("no-$file", qq{case "\$*" in */$file*) echo "$file is refused" >&2; exit 1; esac});
}

sub fails_discreetly {
    my ($what, $cause, @settings) = @_;
    my $result = run($there, 'make', @settings);
    my $log    = $result->{stdout} . $result->{stderr};
    ok($result->{status} && !-e $object, "$what: the build fails");
    like($result->{stderr}, $cause, '... and says why');
    ok($log !~ /UPLOAD_TOKEN|\Q$secret\E/, '... but shows no environment');
    return;
}

succeeds('Makefile.PL', $there, $^X, 'Makefile.PL', 'OPTIMIZE=-O0');

fails_discreetly('no compiler',   qr{cannot run /no/cc: No such file}, 'CC=/no/cc');
fails_discreetly("a fault in $_", qr/\Q$_\E is refused/,               compiler_refusing($_)) for qw(probe.c XS.c);
write_bytes("$work/abort.h", '__attribute__((constructor)) static void stop(void) { __builtin_abort(); }');
fails_discreetly('a probe that crashes', qr/probe failed with signal/, "INC=-include $work/abort.h");
fails_discreetly('no archiver',          qr{cannot run /no/ar},        'AR=/no/ar');
fails_discreetly('a fault in linking',   qr/no-such-option/,           'LDDLFLAGS=-Wl,--no-such-option');

subtest 'the settings of Makefile.PL' => sub {
    write_bytes("$source/headers/extra.h", q{});
    my @settings = (
        wrapped_compiler('logger', qq{echo "\$*" >>$work/commands}),
        'OPTIMIZE=-Og',
        'DEFINE=-D SOME_NEW_OPTION=1',
        'INC=-Iheaders -include extra.h',
        "LDDLFLAGS=$Config{lddlflags} -Wl,-rpath,/given/to/the/linker",
    );
    succeeds('Makefile.PL', $there, $^X, 'Makefile.PL', @settings);
    my $log = succeeds('make', $there, 'make');

    my @commands = split /\n/, read_bytes("$work/commands");
    cmp_ok(scalar @commands, '>=', 3, 'the compiler is run through its wrapper');
    for my $flags ('-Og', '-D SOME_NEW_OPTION=1', '-Iheaders -include extra.h') {
        is_deeply([ grep { !/ \Q$flags\E / } @commands ], [], "... always with $flags");
    }
    ok(index(read_bytes($object), '/given/to/the/linker') >= 0, 'the linker is given LDDLFLAGS');

    like($log, qr/public API.* SOME_NEW_OPTION /, 'an unknown option is named');
    is(
        run_perl($there, qw(-Mblib -MJSON::XS -e), 'print encode_json [ JSON::XS::_uses_internals() ? 1 : 0 ]')
            ->{stdout},
        '[0]',
        '... and gets the public API'
    );
};

done_testing;
