# No read outside a string: each one here touches a protected page, and has no closing NUL.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use Encode   qw(encode);
use Generate qw(random_text random_string);
use TestKit  qw(coder typed utf8_bytes in_child run_perl read_all);
use TinyXS   qw(compile_xsub);

# fenced($string, $at_end) returns a reference to a copy at one edge of a read-only page.
my $fenced = compile_xsub(fenced => <<'C');
#include <sys/mman.h>

XS_EXTERNAL(fenced) {
    dXSARGS;
    static char *page;
    size_t size = sysconf(_SC_PAGESIZE);
    STRLEN length;
    const char *bytes = SvPV(ST(0), length);
    if (length > size) croak("the string does not fit a page");
    if (!page) page = (char *)mmap(NULL, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0) + size;

    char *start = SvTRUE(ST(1)) ? page + size - length : page;
    mprotect(page, size, PROT_READ | PROT_WRITE);
    memcpy(start, bytes, length);
    mprotect(page, size, PROT_READ);

    SV *copy = newSV_type(SVt_PV);
    SvPV_set(copy, start);
    SvCUR_set(copy, length);
    SvFLAGS(copy) |= SVf_POK | SVp_POK | SvUTF8(ST(0));
    ST(0) = sv_2mortal(newRV_noinc(copy));
    XSRETURN(1);
}
C

sub prefixes {
    my ($text) = @_;
    return map { substr $text, 0, $_ } 0 .. length $text;
}

sub Tag::THAW { return 1 }

srand 1;
my @texts = map { prefixes($_) } (
    qw(true false null -12345678901234567890123.12345678901234567890123e+123 ("Tag")[1] {bare:'single'}),
    '"\ud83d\ude00\n\u00e9"',
    utf8_bytes(qq("\x{1f600}\x{20ac}\xe9")),
    '1' x 70,
    ' ' x 140,
    '1 #comment',
    '1 /*c*/ //c',
    (map { ('"' . $_ x 140 . '"', '{"' . $_ x 70 . '":"' . $_ x 70 . '"}') } 'a', "\xc3\xa9", '\n'),
    (map { encode($_, qq(\x{feff}["\x{1f600}"])) } qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE)),
    qq("\xe9\xf0\xfe),
    (grep { length() < 200 } map { random_text() } 1 .. 10),
);
my @strings = map { prefixes($_) } 'a' x 140, "\xe9" x 70, "\x{2028}" x 50, "\n" x 70, map { random_string() } 1 .. 30;

my @LENIENT  = qw(relaxed allow_tags allow_comments allow_barekey allow_singlequote loose lossless);
my @decoders = map { (coder(@$_), coder('utf8', @$_)) } [], \@LENIENT;
my @encoders = map { coder($_) } qw(utf8 ascii latin1 html_safe escape_slash rfc8785);
my @readings = (
    sub { $_[0]->decode($_[1]) },
    sub { [ $_[0]->decode_prefix($_[1]) ] },
    sub { $_[0]->assert_valid($_[1]) },
    sub { $_[0]->decode_at_pointer($_[1], '/a', 0) },
    sub { $_[0]->incr_reset; [ $_[0]->incr_parse($_[1]) ] },
    sub { read_all($_[0]->reader(\$_[1])) },
);

sub compare {
    my ($inputs, $coders, $calls) = @_;
    for my $input (@$inputs) {
        for my $at_end (0, 1) {
            my $copy = $fenced->($input, $at_end);
            for my $coder (@$coders) {
                for my $call (@$calls) {
                    my ($usual, $got) = map {
                        eval { typed(scalar $call->($coder, $$_)) }
                            // $@
                    } \$input, $copy;
                    print "$got\n" if $got ne $usual;
                }
            }
        }
    }
    return print 'sound';
}

if (@ARGV) {
    local $SIG{__WARN__} = sub { };
    compare(\@texts,   \@decoders, \@readings);
    compare(\@strings, \@encoders, [ sub { $_[0]->encode($_[1]) } ]);
    exit;
}

is in_child { my $text = $fenced->('[', 1); print unpack 'P2', pack 'P', $$text }, '<signal 11>',
    'one byte too far is fatal';

for my $path (qw(avx2 sse2 neon portable)) {
    local $ENV{JSON_XS_SIMD} = $path;
    next if run_perl('-MJSON::XS', '-e', 'print JSON::XS::_simd()') ne $path;
    is run_perl($0, 'compare'), 'soundsound', "the $path path stays inside its input";
}

done_testing;
