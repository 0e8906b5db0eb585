package Bench::Race;

# Measures jobs in worker processes. A job is an entrant with the arguments of Bench::Tasks.

use strict;
use warnings;

use Cwd            qw(abs_path);
use Exporter       qw(import);
use File::Basename qw(basename dirname);
use IPC::Open2     qw(open2);
use List::Util     qw(min);

use Bench::Entrants;

our @EXPORT_OK = qw(best_of best_times memory_of file_cases chosen);

my $WORKER = abs_path(dirname(__FILE__) . '/../../worker');

sub file_cases {
    return map { { label => basename($_) =~ s/[.]\w+\z//r, file => $_ } } @_;
}

sub chosen {
    my ($bench, @cases) = @_;
    return grep { $_->{label} =~ $bench->{only} } @cases;
}

# The timers take turns, and each round has another one first.
sub best_of {
    my ($rounds, @timers) = @_;
    my @times;
    for my $round (1 .. $rounds) {
        push @{ $times[$_] }, $timers[$_]->() for map { ($_ + $round) % @timers } keys @timers;
    }
    return map { min @{$_} } @times;
}

sub _start {
    my ($job)     = @_;
    my @arguments = map {"$_=$job->{$_}"} grep { defined $job->{$_} } qw(module task file options memory);
    my %worker    = (title => "$job->{name} (@arguments)");
    delete local $ENV{PERL5LIB};
    $worker{pid}      = open2($worker{output}, $worker{input}, Bench::Entrants::perl_of($job), $WORKER, @arguments);
    $worker{greeting} = _answer(\%worker);
    return \%worker;
}

sub _answer {
    my ($worker) = @_;
    return readline($worker->{output}) // die "$worker->{title} failed\n";
}

sub _timer {
    my ($worker) = @_;
    return sub {
        print { $worker->{input} } "go\n";
        return 0 + _answer($worker);
    };
}

sub _stop {
    my ($worker) = @_;
    close $worker->{input};
    waitpid $worker->{pid}, 0;
    die "$worker->{title} ended with status $?\n" if $?;
    return;
}

sub best_times {
    my ($rounds, @jobs) = @_;
    my @workers = map { _start($_) } @jobs;
    my @times   = best_of($rounds, map { _timer($_) } @workers);
    _stop($_) for @workers;
    return @times;
}

# In bytes: the peak resident size, and how much of it the task added.
sub memory_of {
    my (%job) = @_;
    my $worker = _start({ %job, memory => 1 });
    _stop($worker);
    my ($peak, $growth) = split q{ }, $worker->{greeting};
    return { peak => $peak, growth => $growth };
}

1;
