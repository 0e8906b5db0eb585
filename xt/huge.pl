# A text over 4 GiB. It needs about 21 GB of memory: perl -Mblib xt/huge.pl

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of syntax_error $GARBAGE);

my $LENGTH = 2**32 + 1000;
my $coder  = coder('utf8');

my $text = 'x';
$text x= $LENGTH + 8;
substr $text, 0,  2, '["';
substr $text, -6, 6, '\n",7]';
my $size = length $text;

{
    my $data = $coder->decode($text);
    is_deeply [ length $data->[0], substr($data->[0], -2), $data->[1] ], [ $LENGTH + 1, "x\n", 7 ], 'decode';
    ok $coder->encode($data) eq $text, 'encode';
}
is scalar $coder->decode_prefix($text),    $size, 'decode_prefix';
is $coder->decode_at_pointer($text, '/1'), 7,     'decode_at_pointer';
is $coder->reader(\$text)->next->[1],      7,     'the reader';
is coder('utf8')->incr_parse($text)->[1],  7,     'incr_parse';

is error_of { coder('utf8')->max_size($size - 1)->decode($text) },
    "attempted decode of JSON text of $size bytes size, but max_size is set to " . ($size - 1), 'max_size';

substr $text, -3, 3, ']xx';
is error_of { $coder->assert_valid($text) }, syntax_error($GARBAGE, $size - 2, 'xx'), 'the offset of an error';

done_testing;
