# Every SIMD path, with each kind of byte moved across the edges of its vectors.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Config;
use JSON::XS;
use TestKit qw(coder error_of utf8_bytes run_perl $LIGHT);

my @OFFSETS = $LIGHT ? (0, 15, 16, 31, 32, 63, 64) : (0 .. 70, 126 .. 130, 254 .. 257);
my @TAILS   = $LIGHT ? (0, 33) : (0, 1, 7, 15, 16, 31, 32, 65);

# A flag, a character, and how it is written. The plain ones neighbour the special ones.
my @WRITTEN = (
    [ utf8 => '"',     '\"' ],
    [ utf8 => '\\',    '\\\\' ],
    [ utf8 => "\0",    '\u0000' ],
    [ utf8 => "\x1f",  '\u001f' ],
    [ utf8 => '\\"\\', '\\\\\"\\\\' ],
    (map { [ utf8 => $_, utf8_bytes($_) ] } " !#[]/<\x7f", "\x80", "\xa2\xdc", "\x{20ac}", "\x{1f600}"),
    [ ascii        => "\xff",      '\u00ff' ],
    [ ascii        => "\x{1f600}", '\ud83d\ude00' ],
    [ latin1       => "\x{100}",   '\u0100' ],
    [ escape_slash => '/',         '\/' ],
    [ html_safe    => '&',         '\u0026' ],
    [ html_safe    => "\x{2029}",  '\u2029' ],
);
my @REFUSED = ("\0", "\x1f", "\x80", "\xc3", "\xe2\x82", "\xc0\x80", '\x');

sub faults_between {
    my ($head, $tail) = @_;
    my @faults;
    for (@WRITTEN) {
        my ($flag,  $character, $written) = @$_;
        my ($coder, $string,    $text)    = (coder($flag), "$head$character$tail", qq("$head$written$tail"));
        push @faults, "encode $text" if $coder->encode({ $string => $string }) ne "{$text:$text}";
        push @faults, "decode $text" if join('|', $coder->decode("{$text:$text}")->%*) ne "$string|$string";
        push @faults, "skip $text"   if $coder->decode_at_pointer("[$text,7]", '/1') != 7;
        push @faults, "scan $text"   if join('|', map {@$_} $coder->incr_parse("[$text][7]")) ne "$string|7";
    }

    my $offset = 1 + length $head;
    for my $text ((map {qq("$head$_$tail")} @REFUSED), qq("$head), ' ' x $offset . "\x0b$tail") {
        for my $method (qw(decode assert_valid)) {
            push @faults, "$method $text" if error_of { coder('utf8')->$method($text) } !~ /offset $offset /;
        }
    }

    my ($before, $after) = map { substr "\n \t\r   " x 50, 0, length } $head, $tail;
    my $spaced = join '', $before, '[', $after, 1, $before, ',', $after, '2]', $after;
    push @faults, "white space $offset" if encode_json(decode_json($spaced)) ne '[1,2]';

    my $reader = coder()->reader(\qq("$head"\n$after"$tail"\n), lines => 1);
    push @faults, "lines $offset" if join('|', map { $reader->next } 1 .. 3) ne "$head|$tail";
    return @faults;
}

sub faults {
    my @faults;
    for my $offset (@OFFSETS) {
        push @faults, faults_between('a' x $offset, 'z' x $_) for @TAILS;
    }
    return join "\n", splice @faults, 0, 5;
}

my $active = JSON::XS::_simd();
if (@ARGV) {
    print "$active:", $active eq $ARGV[0] ? faults() : 'not run';
    exit;
}

is faults(), '', "the $active path";

my $baseline = $Config{archname} =~ /x86_64|amd64/ ? 'sse2' : $Config{archname} =~ /aarch64|arm64/ ? 'neon' : '';
for my $path (grep { $_ ne $active } qw(avx2 sse2 neon portable)) {
    local $ENV{JSON_XS_SIMD} = $path;
    my $report = run_perl($0, $path);
SKIP: {
        skip "this CPU has no $path", 1 if $report =~ /\A\w+:not run\z/ && $path ne 'portable' && $path ne $baseline;
        is $report, "$path:", "the $path path";
    }
}

done_testing;
