use 5.026;
use strict;
use warnings;

use Config;
use ExtUtils::MakeMaker;
use File::Find qw(find);

my $CARGO = $ENV{CARGO} || 'cargo';

require_supported_system();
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
    BUILD_REQUIRES   => { 'ExtUtils::ParseXS' => 0, 'JSON::PP' => 0 },
    TEST_REQUIRES    => { 'Test::More'        => 0 },
    PREREQ_PM        => { 'JSON::PP::Boolean' => 0, XSLoader => 0 },
    META_MERGE       => {
        'meta-spec' => { version   => 2 },
        no_index    => { directory => [qw(src vendor xt)] },
        prereqs     => { runtime   => { recommends => { 'Types::Serialiser' => 0 } } },
    },
    clean => { FILES => 'target libjson-xs-perl_*.deb' },
);

# CPAN's tools look for the words "OS unsupported", and then report no failure.
sub require_supported_system {
    die "OS unsupported: JSON::XS needs a Unix, and cannot be built on $^O.\n"
        if $^O =~ /\A(?:MSWin32|cygwin|msys|dos|os2|VMS|os390)\z/;
    die "OS unsupported: JSON::XS needs a perl that loads extensions dynamically.\n"
        if !$Config{usedl} || grep {/\ALINKTYPE=static\z/i} @ARGV;
    return;
}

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

# Success without a Makefile tells CPAN's tools that something is missing which they cannot install.
sub require_rust {
    my ($oldest) = @_;
    my ($found)  = cargo_banner() =~ /^cargo (\d+[.]\d+)/;
    return if $found && version->parse("v$found") >= version->parse("v$oldest");

    my $problem = $found ? "$CARGO is version $found" : "$CARGO was not found";
    warn "JSON::XS needs Rust and cargo $oldest or newer, but $problem.\n"
        . "Install them with rustup (https://rustup.rs) or your system's package manager,\n"
        . "then run Makefile.PL again.\n";
    unlink 'Makefile';
    exit 0;
}

sub rust_sources {
    my @files = qw(Cargo.toml Cargo.lock typemap inc/build-object.pl inc/Licences.pm);
    find({ no_chdir => 1, wanted => sub { push @files, $_ if /[.](?:rs|toml|c|h|xs)\z/ } }, 'src');
    return join " \\\n\t", sort @files;
}

# Since macOS 10.14 the headers of Apple's perl are in the SDK. MakeMaker has the same test.
sub perl_headers {
    my $is_in_sdk = $^O eq 'darwin' && $^X eq '/usr/bin/perl' && (split /[.]/, $Config{osvers})[0] >= 18;
    return $is_in_sdk ? '-iwithsysroot "$(PERL_INC)"' : '"-I$(PERL_INC)"';
}

# Cargo builds the loadable object in place of MakeMaker's own rules. It runs only when a source
# has changed, since `sudo make install` may not find it.
sub MY::postamble {
    my ($maker) = @_;
    my %flags   = map { $_ => $maker->{$_} // $Config{ lc $_ } } qw(CCFLAGS OPTIMIZE);
    my $cargo   = $maker->quote_literal($CARGO);
    my $target  = $maker->quote_literal($ENV{CARGO_TARGET_DIR} || 'target');
    my $public  = $ENV{JSON_XS_PUBLIC_API} ? 1 : 0;
    my $sources = rust_sources();
    my $headers = perl_headers();

    return <<"MAKE";
CCFLAGS = $flags{CCFLAGS}
OPTIMIZE = $flags{OPTIMIZE}

RUST_OBJECT = \$(INST_ARCHAUTODIR)/XS.\$(DLEXT)

RUST_SOURCES = $sources

pure_all :: \$(RUST_OBJECT)

.PHONY : bench deb vendor

# So that a source may be removed.
\$(RUST_SOURCES) :

\$(RUST_OBJECT) : \$(RUST_SOURCES) \$(FIRST_MAKEFILE) \$(INST_ARCHAUTODIR)\$(DFSEP).exists
\tJSON_XS_PERL=\$(FULLPERL) JSON_XS_AR="\$(AR)" JSON_XS_VERSION=\$(VERSION) JSON_XS_PUBLIC_API=$public \\
\t  \$(FULLPERLRUN) inc/build-object.pl \$(RUST_OBJECT) $cargo $target \\
\t  \$(CC) \$(INC) \$(CCFLAGS) \$(OPTIMIZE) \$(CCCDLFLAGS) $headers \$(DEFINE) -- \$(LDDLFLAGS)
\t\$(CHMOD) \$(PERM_RWX) \$(RUST_OBJECT)

# The tarball carries its crates, so that it builds with no network.
distdir : vendor

vendor : create_distdir distmeta
\tcd \$(DISTVNAME) && \$(MKPATH) .cargo && $cargo vendor --locked vendor > .cargo/config.toml
\tcd \$(DISTVNAME) && find .cargo vendor -type f | LC_ALL=C sort >> MANIFEST
\tcd \$(DISTVNAME) && \$(FULLPERLRUN) -Iinc -MLicences -e 'Licences::add_to_meta(glob "vendor/*")'

deb : all
\tsh inc/make-deb.sh \$(FULLPERL) \$(VERSION)

bench : pure_all
\t\$(FULLPERLRUN) -Mblib xt/bench/run \$(FILES)
MAKE
}
