# How the text argument is read: magic, flags, size limit and decode_prefix.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Hooked qw(stringifiable tied_scalar);
use JSON::XS;
use TestKit qw(coder error_of warnings_of syntax_error shown typed upgraded run_perl $NO_VALUE);

my %entry_point = (
    decode            => sub { $_[0]->decode($_[1]) },
    decode_prefix     => sub { ($_[0]->decode_prefix($_[1]))[0] },
    incr_parse        => sub { ($_[0]->incr_parse($_[1]))[0] },
    decode_at_pointer => sub { $_[0]->decode_at_pointer($_[1], '') },
);
for my $name (sort keys %entry_point) {
    my $decode = $entry_point{$name};
    for my $flags ([], ['utf8']) {
        my $coder = coder(@$flags);
        my $plain = @$flags ? qq("\xc3\xa9") : qq("\xe9");
        is typed($decode->($coder, 12)), '12', "$name @$flags reads a number";

        for my $text ($plain, upgraded($plain)) {
            my ($before, $fetches) = (typed($text), 0);
            my $tied    = tied_scalar { $fetches++; $text };
            my $padded  = "<$text>";
            my @results = (
                $decode->($coder, $text),
                $decode->($coder, stringifiable { $fetches++; $text }),
                $decode->($coder, $$tied),
                $decode->($coder, substr $padded, 1, -1),
                $padded =~ /<(.*)>/ ? $decode->($coder, $1) : (),
            );
            is join(' ', map { typed($_) } @results), join(' ', ('u"\x{e9}"') x 5), "and $before in five guises";
            is "$fetches " . typed($text),            "2 $before",                  'fetched once, and not changed';
        }
    }
    is error_of { $decode->(coder('utf8'), qq("\x{100}")) }, 'Wide character in subroutine entry',
        "$name utf8 refuses a wide character";
}

my @changing = (upgraded(qq("\xe9")), qq("\xe9"), qq("\x{100}"));
my $tied     = tied_scalar { shift @changing };
is join('', map { coder()->decode($$tied) } 1 .. 3), "\xe9\xe9\x{100}", 'the UTF8 flag is never stale';

my $empty = syntax_error($NO_VALUE, 0);
is_deeply warnings_of {
    is error_of { coder()->decode(undef) }, $empty, 'undef is the empty text'
}, ['Use of uninitialized value in subroutine entry'], 'with a warning';
is_deeply warnings_of {
    is error_of { decode_json(undef) }, $empty, 'under utf8 too'
}, [], 'without one';

for (
    [ '',     ' [1]  x',                  '[[1],4]' ],
    [ '',     '12x',                      '[12,2]' ],
    [ '',     'truex',                    '[true,4]' ],
    [ '',     qq("\x{20ac}" \x{20ac}),    '[u"\x{20ac}",3]' ],
    [ '',     qq("\xe9"\xe9),             '[u"\x{e9}",3]' ],
    [ 'utf8', qq("\xe2\x82\xac"\xff),     '[u"\x{20ac}",5]' ],
    [ 'utf8', upgraded(qq("\xc3\xa9"\0)), '[u"\x{e9}",4]' ],
    )
{
    my ($flag, $text, $expected) = @$_;
    is typed([ coder($flag || ())->decode_prefix($text) ]), $expected, "decode_prefix $flag " . shown($text);
}
is scalar coder()->decode_prefix('[7] x'), 3, 'in scalar context it returns the count';

my $limited  = coder()->max_size(3);
my $TOO_LONG = 'attempted decode of JSON text of 4 bytes size, but max_size is set to 3';
my $fits     = qq("\xe9");
is $limited->decode($fits), "\xe9", 'a text of max_size passes, each time' for 1, 2;
is error_of { $limited->decode(upgraded($fits)) }, $TOO_LONG, 'the size is that of the buffer';
is error_of { $limited->decode('xxxx') },          $TOO_LONG, 'it is checked before parsing';
is error_of { $limited->decode_prefix('1 []') },   $TOO_LONG, 'decode_prefix counts the tail';

my $TAINT = 'my $data = decode_json(q(["a",1,{"k":1.5}]) . substr $^X, 0, 0); '
    . 'print map { 0 + tainted($_) } @$data[0, 1], $data->[2]{k}, decode_json(q(["a"]))->[0]';
is run_perl(qw(-T -MJSON::XS -MScalar::Util=tainted -e), $TAINT), '1110', 'a tainted text gives tainted values';

my $UNTAINT = 'print map { 0 + tainted(encode_json(["x" x $_ . substr $^X, 0, 0])) } 1, 1000, 100_000, 2_000_000';
is run_perl(qw(-T -MJSON::XS -MScalar::Util=tainted -e), $UNTAINT), '0000',
    'an encoded text of any length is untainted';

done_testing;
