package Bench::Instructions;

# The suite that counts instructions with callgrind: slow, but exact on a busy machine.

use strict;
use warnings;

use Bench::Documents qw(document);
use Bench::Race      qw(cases chosen instructions_of);

sub _table {
    my ($title, $base, @rows) = @_;
    return {
        title   => "$title (lower is better)",
        columns => [ { name => "$base, thousands", format => '%.1f' }, { name => 'multiple', cost => 1 } ],
        rows    => \@rows,
    };
}

sub _row {
    my ($label, $base_job, $job) = @_;
    my $base = instructions_of(%{$base_job});
    return [ $label, $base / 1e3, instructions_of(%{$job}) / $base ];
}

sub _against_build {
    my ($bench, $build, $task) = @_;
    my $ours = $bench->{entrants}->ours;
    my @rows = map { _row($_->{label}, { %{$_}, %{$build} }, { %{$_}, %{$ours} }) }
        chosen($bench, cases($task, undef, @{ $bench->{files} }));
    return _table("Our instructions to $task, against the build $build->{name}", $build->{name}, @rows);
}

sub _costs {
    my ($bench) = @_;
    my @pairs = (
        [ 'allow_dupkeys(0), records',             'logs.ndjson', decode       => 'decode',         'allow_dupkeys=0' ],
        [ 'allow_dupkeys(0), an API description',  'api.json',    decode       => 'decode',         'allow_dupkeys=0' ],
        [ 'native_types, printed integers',        'ids.json',    encode       => 'encode_printed', 'native_types' ],
        [ 'native_types, strings used in sums',    'digits.json', encode       => 'encode_summed',  'native_types' ],
        [ 'new(%options), against the same chain', undef,         new_by_chain => 'new_by_options' ],
    );
    my @rows;
    for my $pair (grep { $_->[0] =~ $bench->{only} } @pairs) {
        my ($label, $name, $base_task, $task, $options) = @{$pair};
        my %job = (%{ $bench->{entrants}->ours }, file => $name && document($name));
        push @rows, _row($label, { %job, task => $base_task }, { %job, task => $task, options => $options });
    }
    return _table('Instructions with an option, against the plain case', 'plain', @rows);
}

sub instructions {
    my ($bench) = @_;
    return _costs($bench),
        map { (_against_build($bench, $_, 'decode'), _against_build($bench, $_, 'encode')) } $bench->{entrants}->builds;
}

1;
