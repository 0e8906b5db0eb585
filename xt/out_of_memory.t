# Running out of memory is perl's orderly exit, with END blocks and flushed output.

use v5.26;
use warnings;

use lib 'xt/lib';
use Test::More;
use AuthorTest qw(run);

# The input, and a call that needs several megabytes for it.
my %JOB = (
    'a long string'    => [ q{'"' . 'x' x 8e6 . '"'},                    'decode_json $input' ],
    'escapes'          => [ q{'"' . ('x' x 99 . '\n') x 8e4 . '"'},      'decode_json $input' ],
    'many values'      => [ q{'[' . '1,' x 3e5 . '1]'},                  'decode_json $input' ],
    'many keys'        => [ q{encode_json { map { $_ => 1 } 1 .. 1e5 }}, 'decode_json $input' ],
    'depth'            => [ q{'[' x 1e5 . ']' x 1e5},                    '$coder->decode($input)' ],
    'UTF-16'           => [ q{"\xff\xfe1\0" . " \0" x 8e6},              'decode_json $input' ],
    'a growing stream' => [ q{'[' x 1e6},                                'my $value = $coder->incr_parse($input)' ],
    'a reader'         => [ q{'"' . 'x' x 8e6 . '"'},                    '$coder->reader(\$input)->next' ],
    'a long text'      => [ q{[ ('x' x 1e5) x 100 ]},                    'encode_json $input' ],
    'indentation'      => [ q{$coder->decode('[' x 2000 . ']' x 2000)},  '$coder->pretty->encode($input)' ],
    'sorted keys'      => [ q{+{ map { $_ => 1 } 1 .. 1e5 }},            '$coder->canonical->encode($input)' ],
    'a callback'       => [ q{[ [ bless [], 'Hungry' ] ]},               '$coder->convert_blessed->encode($input)' ],
);

# Ballast takes the memory in smaller steps than the call needs, so it is the call that runs out.
my $PROGRAM = <<'PERL';
use JSON::XS;
print 'buffered ';
END { print 'END' }
sub Hungry::TO_JSON { my $size = 8e6; [ 'x' x $size ] }
my ($coder, @ballast) = JSON::XS->new->max_depth;
my $input = INPUT;
for (my $size = 20e6;; $size = 2e6) { CALL; push @ballast, \(my $more = 'x'); vec($more, $size, 8) = 1 }
PERL

for my $name (sort keys %JOB) {
    my ($input, $call) = $JOB{$name}->@*;
    my $program = $PROGRAM =~ s/INPUT/$input/r =~ s/CALL/$call/r;
    my $result =
        run({ peers => ['ours'] }, 'sh', '-c', 'ulimit -c 0; ulimit -v 110000; exec "$0" -e "$1"', $^X, $program);
    is "$result->{status}, $result->{stdout}", '256, buffered END', "$name: exits in order";
    like $result->{stderr}, qr/\AOut of memory/, 'and says why';
}

done_testing;
