use 5.026;
use strict;
use warnings;

use Config;
use ExtUtils::MakeMaker;
use File::Find qw(find);

my $CARGO = $ENV{CARGO} || 'cargo';

require_rust(oldest_rust());

WriteMakefile(
    NAME             => 'JSON::XS',
    VERSION_FROM     => 'lib/JSON/XS.pm',
    ABSTRACT         => 'Fast, correct and safe JSON encoding and decoding, written in Rust',
    AUTHOR           => 'The contributors to JSON::XS in Rust',
    LICENSE          => 'perl_5',
    MIN_PERL_VERSION => '5.026',
    EXE_FILES        => ['bin/json_xs'],
    NORECURS         => 1,
    BUILD_REQUIRES   => { 'ExtUtils::ParseXS' => 0 },
    TEST_REQUIRES    => { 'Test::More'        => 0 },
    PREREQ_PM        => { 'JSON::PP::Boolean' => 0, XSLoader => 0 },
    META_MERGE       => {
        'meta-spec' => { version   => 2 },
        no_index    => { directory => [qw(src vendor xt)] },
        prereqs     => { runtime   => { recommends => { 'Types::Serialiser' => 0 } } },
    },
    clean => { FILES => 'target' },
);

sub oldest_rust {
    open my $manifest, '<', 'Cargo.toml' or die "cannot open Cargo.toml: $!\n";
    my ($version) = map {/^rust-version = "(.+)"/} readline $manifest;
    close $manifest;
    return $version;
}

sub cargo_banner {
    no warnings 'exec';
    open my $answer, q{-|}, $CARGO, '--version' or return q{};
    my $banner = readline $answer;
    close $answer;
    return $banner // q{};
}

sub require_rust {
    my ($oldest) = @_;
    my ($found)  = cargo_banner() =~ /^cargo (\d+[.]\d+)/;
    return if $found && version->parse("v$found") >= version->parse("v$oldest");

    my $problem = $found ? "$CARGO is version $found" : "$CARGO was not found";
    die "JSON::XS needs Rust and cargo $oldest or newer, but $problem.\n"
        . "Install them with rustup (https://rustup.rs) or your system's package manager,\n"
        . "then run Makefile.PL again.\n";
}

sub rust_sources {
    my @files = qw(Cargo.toml Cargo.lock typemap);
    find({ no_chdir => 1, wanted => sub { push @files, $_ if /[.](?:rs|toml|c|h|xs)\z/ } }, 'src');
    return join " \\\n\t", sort @files;
}

# Cargo builds the loadable object in place of MakeMaker's own rules. It runs only when a source
# has changed, since `sudo make install` may not find it.
sub MY::postamble {
    my ($maker) = @_;
    my %make    = map { $_ => $maker->quote_literal($maker->{$_} // $Config{ lc $_ }) } qw(CC CCFLAGS);
    my $cargo   = $maker->quote_literal($CARGO);
    my $target  = $ENV{CARGO_TARGET_DIR} || 'target';
    my $library = $maker->quote_literal("$target/release/libjson_xs." . ($^O eq 'darwin' ? 'dylib' : 'so'));
    my $public  = $ENV{JSON_XS_PUBLIC_API} ? 1 : 0;
    my $sources = rust_sources();
    $target = $maker->quote_literal($target);

    return <<"MAKE";
RUST_OBJECT = \$(INST_ARCHAUTODIR)/XS.\$(DLEXT)

RUST_SOURCES = $sources

pure_all :: \$(RUST_OBJECT)

.PHONY : bench vendor

# So that a source may be removed.
\$(RUST_SOURCES) :

\$(RUST_OBJECT) : \$(RUST_SOURCES) \$(FIRST_MAKEFILE) \$(INST_ARCHAUTODIR)\$(DFSEP).exists
\tJSON_XS_PERL=\$(FULLPERL) JSON_XS_CC=$make{CC} JSON_XS_CCFLAGS=$make{CCFLAGS} \\
\t  JSON_XS_VERSION=\$(VERSION) JSON_XS_PUBLIC_API=$public MAKEFLAGS= \\
\t  $cargo build --release --locked --package json-xs --target-dir $target
\t\$(NOECHO) \$(RM_F) \$(RUST_OBJECT)
\t\$(CP) $library \$(RUST_OBJECT)
\t\$(CHMOD) \$(PERM_RWX) \$(RUST_OBJECT)

# The tarball carries its crates, so that it builds with no network.
distdir : vendor

vendor : create_distdir distmeta
\tcd \$(DISTVNAME) && \$(MKPATH) .cargo && $cargo vendor --locked vendor > .cargo/config.toml
\tcd \$(DISTVNAME) && find .cargo vendor -type f | LC_ALL=C sort >> MANIFEST

bench : pure_all
\t\$(FULLPERLRUN) -Mblib xt/bench/run \$(FILES)
MAKE
}
