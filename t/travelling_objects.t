# Our objects work wherever they turn up. Each check runs in a new perl, which has made none itself.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Config;
use JSON::XS;
use TestKit qw(run_perl temp_path $PANIC);

# What makes the object, what to print of it (it is in $_), and what that gives.
my %OBJECT = (
    'a number' => [
        'JSON::XS->new->lossless->decode("1.10")',
        'ref, "$_", $_ * 10, -$_, encode_json([$_]), JSON::XS->new->rfc8785->encode($_)',
        'JSON::XS::Number 1.10 11 -1.1 [1.10] 1.1',
    ],
    'numbers in data' =>
        [ 'JSON::XS->new->lossless->decode("[[1.10],1E2]")', 'encode_json($_), ++$_->[1]', '[[1.10],1E2] 101', ],
    'an error' => [
        'do { eval { JSON::XS->new->error_objects->decode("[1,\nx") }; $@ }',
        'ref, $_->offset, $_->line, $_->column, $_->pointer, /\A(\w+)/, !!$_',
        'JSON::XS::Error 4 2 1 /1 malformed 1',
    ],
    'an ordered hash' => [
        'JSON::XS->new->preserve_order->decode(q({"z":1,"a":2,"m":3}))',
        'encode_json($_), join(" ", %$_), delete $_->{a}, $_->{b} = 4, encode_json($_)',
        '{"z":1,"a":2,"m":3} z 1 a 2 m 3 2 4 {"z":1,"m":3,"b":4}',
    ],
    'a coder' => [
        'JSON::XS->new->ascii->canonical->max_depth(200)',
        '$_->encode({ b => "\xe9", a => 1 }), $_->get_max_depth, $_->space_after->encode($_->decode("[1,true]"))',
        '{"a":1,"b":"\u00e9"} 200 [1, true]',
    ],
    'a coder that makes objects' =>
        [ 'JSON::XS->new->lossless', '$_->encode($_->decode(q({"z":1.0,"a":2})))', '{"z":1.0,"a":2}', ],
    'a coder that has parsed' => [
        'do { my $coder = JSON::XS->new; my @all = $coder->incr_parse("[1]"); $coder }',
        '$_->incr_parse("[2]")->[0], $_->reader(\"[3]")->next->[0]',
        '2 3',
    ],
    'a coder with booleans of its own' =>
        [ 'JSON::XS->new->boolean_values(0, "yes")', '$_->encode($_->decode("[false,true]"))', '[0,"yes"]', ],
    'a coder with other booleans' => [
        'JSON::XS->new->boolean_values(undef, JSON::XS::true)->space_after',
        'join(" ", $_->encode($_->decode("[false,true]"))), $_->boolean_values(-1, "a")->decode("true")',
        '[null, true] a',
    ],
    'booleans' => [ 'decode_json("[true,false]")', 'encode_json($_), 0 + $_->[0]', '[true,false] 1' ],
);

# These work, or croak with a message that names the trouble.
my %OTHER = (
    'a reader'           => [ 'JSON::XS->new->reader(\"1 2")',                      '$_->next', qr/\A1\z|reader/i ],
    'a reader in use'    => [ 'map { $_->next; $_ } JSON::XS->new->reader(\"1 2")', '$_->next', qr/\A2\z|reader/i ],
    'a reader of a file' => [ 'JSON::XS->new->reader($INC{"strict.pm"})',           '$_->line', qr/\A\d*\z|reader/i ],
    'a coder with a filter' =>
        [ 'JSON::XS->new->filter_json_object(sub {7})', '$_->decode("{}")', qr/\A7\z|lost its callbacks/ ],
    'a big number' => [
        'JSON::XS->new->allow_bignum->decode("[1.5]")', 'JSON::XS->new->allow_bignum->encode($_)',
        qr/\A\[1.5\]\z|Math\W+BigFloat|\Acannot encode reference/
    ],
);

# Each route makes the object elsewhere, and gives it to `show`.
my %ROUTE =
    ('Storable' =>
        'use Storable qw(nstore retrieve); fork or do { nstore [ make() ], $ARGV[0]; exit }; wait; show(retrieve($ARGV[0])->[0])',
    );
my %SHARING = (
    'Thread::Queue' => 'use Thread::Queue; my $queue = Thread::Queue->new;'
        . 'threads->create(sub { $queue->enqueue(make()); 1 })->join; show($queue->dequeue_nb)',
    'shared_clone' => 'use threads::shared; my $box :shared;'
        . 'threads->create(sub { $box = shared_clone(make()); 1 })->join; show($box)',
    'shared_clone, into a thread' => 'use threads::shared; threads->create(\&show, shared_clone(make()))->join',
);
if ($Config{useithreads}) {
    %ROUTE = (
        %ROUTE, %SHARING,
        'a thread'              => 'show(threads->create(\&make)->join)',
        "a thread's thread"     => 'show(threads->create(sub { threads->create(\&make)->join })->join)',
        'one thread to another' => 'threads->create(\&show, threads->create(\&make)->join)->join',
    );
}

sub outcome {
    my ($route, $make, $show) = @_;
    my $program =
        "sub make { ($make)[0] } sub show { local \$_ = shift; print eval { join ' ', map { \$_ // '' } $show } // \$@ }";
    return run_perl(('-Mthreads') x !!$Config{useithreads}, '-MJSON::XS', '-we', "$program $ROUTE{$route}",
        temp_path());
}

for my $route (sort keys %ROUTE) {
    for my $name (sort keys %OBJECT) {
        my ($make, $show, $expected) = $OBJECT{$name}->@*;

        # A shared hash cannot be tied.
        ($show, $expected) = ('JSON::XS->new->canonical->encode($_)', '{"a":2,"m":3,"z":1}')
            if $SHARING{$route} && $name eq 'an ordered hash';
        is outcome($route, $make, $show), $expected, "$name, through $route";
    }
    for my $name (sort keys %OTHER) {
        my ($make, $show, $expected) = $OTHER{$name}->@*;
        my $outcome = outcome($route, $make, $show);
        ok($outcome =~ $expected && $outcome !~ /$PANIC|<signal|<exit|leaked|unreferenced/, "$name, through $route")
            || diag $outcome;
    }
}

done_testing;
