package Bench::Aged;

# The suites for processes that have been at work for a while. Building and freeing values
# shuffles perl's free lists, so that all later work waits longer for memory.

use strict;
use warnings;

use List::Util qw(max);

use Bench::Documents qw(document large_documents mid_sized_documents mixture);
use Bench::Race      qw(chosen file_cases race race_in_sequence speed_table);

my $AGEING_RUNS = 15;

# One life for each document: it is decoded, then encoded, and then small texts use the heap it left.
sub aged {
    my ($bench) = @_;
    my @field   = $bench->{entrants}->field;
    my $rounds  = max 1, int($bench->{rounds} / 4);
    my @files   = $bench->{has_own_files} ? @{ $bench->{files} } : large_documents();
    my @stages  = (
        [ 'Large and aged, decode', task => 'decode', rounds => $rounds, warm_up => $AGEING_RUNS ],
        [ 'Large and aged, encode', task => 'encode', rounds => $rounds, warm_up => 0 ],
        [ 'Small texts in the heap it left', task => 'decode', file => document('logs.ndjson') ],
    );
    my @titles = map { shift @{$_} } @stages;
    my @lives;
    for my $case (chosen($bench, file_cases(@files))) {
        push @lives, [ race_in_sequence($bench, \@field, map { +{ %{$case}, @{$_} } } @stages) ];
    }
    my @tables;
    for my $stage (keys @titles) {
        push @tables, speed_table($titles[$stage], \@field, map { $_->[$stage] } @lives);
    }
    return @tables;
}

sub server {
    my ($bench) = @_;
    my $file    = mixture(@{ $bench->{files} }, mid_sized_documents(), document('logs.ndjson'));
    my %case    = (file => $file, warm_up => $AGEING_RUNS, rounds => max 1, int($bench->{rounds} / 4));
    return race(
        $bench,
        "A server's mix, with some results kept",
        [ $bench->{entrants}->field ],
        { %case, label => 'decode',            task => 'serve_decode' },
        { %case, label => 'decode and encode', task => 'serve_both' },
    );
}

1;
