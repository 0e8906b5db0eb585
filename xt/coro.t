# Coroutines may wait in any callback, and be cancelled there. Neither counts as nesting.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(need_module use_peers);
use Hooked     qw(convertible freezable input_handle output_handle tied_array tied_hash);
use JSON::XS;
use TestKit qw(coder in_child $TOO_DEEP);

use_peers('Coro');
need_module('Coro');

my $gate;

# On a cancel, Coro 6.57 clears the lexicals of every open sub in the pad of the innermost one, and
# crashes if that is too short: in plain Perl too. So the sub that waits has many.
my $lexicals = join ', ', map {"\$unused$_"} 1 .. 300;
eval "sub pause { \$gate->wait; return; my ($lexicals) } 1" or die $@;    ## no critic (ProhibitStringyEval)

my $shared = coder(qw(convert_blessed allow_tags canonical));
local $Freezable::THAW = sub { pause(); $_[2] };

# Each waits within a call, and then gives its number as `[N]`.
my %CALL = (
    TO_JSON => sub {
        my ($n) = @_;
        $shared->encode([ convertible { pause(); $n } ]);
    },
    FREEZE => sub {
        my ($n) = @_;
        $shared->encode(freezable { pause(); $n }) =~ s/\(.*\)//r;
    },
    THAW     => sub { encode_json($shared->decode(qq([("Freezable")[$_[0]]]))) },
    FETCH    => sub { encode_json(tied_array(\&pause, @_)) },
    NEXTKEY  => sub { encode_json(tied_hash(\&pause, a => [@_])) =~ s/\{"a":(.*)\}/$1/r },
    'filter' => sub {
        encode_json(coder()->filter_json_object(sub { pause(); $_[0]{a} })->decode(qq([{"a":$_[0]}])));
    },
    'filter in incr_parse' => sub {
        encode_json(scalar coder()->filter_json_object(sub { pause(); $_[0]{a} })->incr_parse(qq([{"a":$_[0]}])));
    },
    'reader' => sub {
        my @chunks = ('[', "$_[0]]");
        encode_json($shared->reader(input_handle { pause(); shift @chunks // '' })->next);
    },
    'encode_to' => sub {
        my $text = '';
        $shared->encode_to(output_handle { pause(); $text .= $_[0] }, [@_]);
        $text;
    },
);

sub attempt {
    my ($code, @arguments) = @_;
    return eval { $code->(@arguments) } // $@;
}

sub spawn {
    my @call      = @_;
    my $coroutine = Coro->new(\&attempt, @call);
    $coroutine->ready;
    return $coroutine;
}

# It nests a little, from the main program and from a coroutine.
sub probe {
    my $nested = sub {
        $shared->encode([ convertible { decode_json('[1]') } ]);
    };
    return attempt($nested) . spawn($nested)->join;
}

sub waiting {
    my ($call) = @_;
    $gate = Coro::Semaphore->new(0);
    my @coroutines = map { spawn($call, 0 + $_) } 1 .. 300;
    Coro::cede();
    return @coroutines;
}

my $ALL = join '', map {"[$_]"} 1 .. 300;
for my $name (sort keys %CALL) {
    my $outcome = in_child {
        my @coroutines = waiting($CALL{$name});
        print probe();
        $gate->up;
        print map { $_->join } @coroutines;
    };
    is $outcome, "[[1]][[1]]$ALL", "300 wait in $name, and each gets its own result";

    for my $end (qw(cancel throw)) {
        my $after = in_child {
            for (1 .. 3) {
                for my $coroutine (waiting($CALL{$name})) { $coroutine->$end("timeout\n"); $coroutine->ready }
                Coro::cede();
            }
            print probe();
        };
        is $after, '[[1]][[1]]', "all works after $end";
    }
}

my $endless;
$endless = convertible { $shared->encode([$endless]) };
like in_child {
    print spawn(sub { $shared->encode($endless) })->join
}, qr/\A\Q$TOO_DEEP/, "true nesting still ends before a coroutine's stack does";

my $levels = 0;
my $finite;
$finite = convertible { ++$levels < 20 ? length $shared->encode([$finite]) : 0 };
is in_child {
    my @others = waiting($CALL{TO_JSON});
    print spawn(sub { $shared->encode($finite) })->join
}, '3', 'but 20 levels fit, however many others wait';

done_testing;
