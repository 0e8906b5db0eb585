# Has cargo build the loadable object, with the compiler and the flags that make was given.
#
#   build-object.pl OBJECT CARGO TARGET_FOLDER COMPILE_COMMAND... -- LINK_FLAGS...

use v5.26;
use warnings;

use lib 'inc';

use Config;
use Cwd            qw(getcwd);
use File::Basename qw(dirname);
use File::Copy     qw(copy);
use JSON::PP       ();
use Licences;
use List::Util       qw(any first);
use Text::ParseWords qw(shellwords);

# Rust links musl statically unless it is told not to, and then makes no loadable object.
my $DYNAMIC_LIBC = '-Ctarget-feature=-crt-static';

my ($object, $cargo, $target_folder, @words) = @ARGV;
my $divider = first { $words[$_] eq q{--} } reverse keys @words;

local %ENV = (
    %ENV,
    MAKEFLAGS           => q{},
    JSON_XS_MAKE_FOLDER => getcwd(),
    JSON_XS_COMPILE     => join("\n", compile_command(@words[ 0 .. $divider - 1 ])),
    JSON_XS_LINK_FLAGS  => join("\n", link_flags(@words[ $divider + 1 .. $#words ])),
    rust_flags(),
);

my @artifacts = run_cargo();
my ($library) = grep {m{/libjson_xs[.](?:so|dylib)\z}} map { @{ $_->{filenames} } } @artifacts;
die "$cargo built no loadable object\n" if !$library;

my @crates = map { dirname($_->{manifest_path}) } grep { $_->{package_id} =~ /\bregistry[+]/ } @artifacts;
Licences::write_notices(dirname($object) . '/LICENSES', @crates);

# A running perl may have the old one mapped.
unlink $object;
copy($library, $object) or die "cannot copy $library to $object: $!\n";

# Apple's perl asks for several architectures at once, but Rust builds for one.
sub without_architectures {
    my (@flags) = @_;
    return map { $flags[$_] } grep { $flags[$_] ne '-arch' && $flags[ $_ - 1 ] ne '-arch' } keys @flags;
}

# Rust's linker cannot read the objects that a C compiler writes under -flto.
sub compile_command {
    my (@given) = @_;
    my @command = without_architectures(@given, shellwords($ENV{CFLAGS} // q{}));
    return @command, (any {/\A-flto/} @command) ? '-fno-lto' : ();
}

# Perl's own flags are meant for perl's linker, and Rust has others to the same effect.
sub link_flags {
    my (@given) = @_;
    return if "@given" eq join q{ }, shellwords($Config{lddlflags});
    return grep { !/\A-(?:shared|bundle|flto.*)\z/ } without_architectures(@given);
}

# Either of these variables makes cargo ignore the setting that run_cargo gives it.
sub rust_flags {
    my %separator = (CARGO_ENCODED_RUSTFLAGS => "\x1f", RUSTFLAGS => q{ });
    return map { ($_ => join $separator{$_}, $ENV{$_} || (), $DYNAMIC_LIBC) } grep { exists $ENV{$_} } keys %separator;
}

# Returns cargo's account of each thing that it built: its settings decide where they are.
sub run_cargo {
    my @command = (
        $cargo, qw(build --release --locked --package json-xs --message-format json-render-diagnostics),
        '--target-dir' => $target_folder,
        '--config'     => qq{target.'cfg(target_env = "musl")'.rustflags = ["$DYNAMIC_LIBC"]},
    );
    open my $messages, q{-|}, @command or die "cannot run $cargo: $!\n";
    my @lines = grep {/\A[{]"reason":"compiler-artifact"/} readline $messages;
    close $messages or die "$cargo failed\n";

    # Paths stay the bytes that they are.
    return map { as_bytes(JSON::PP->new->decode($_)) } @lines;
}

sub as_bytes {
    my ($artifact) = @_;
    utf8::downgrade($_) for $artifact->{manifest_path}, @{ $artifact->{filenames} };
    return $artifact;
}
