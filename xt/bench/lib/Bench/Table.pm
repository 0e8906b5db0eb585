package Bench::Table;

# A table has a `title`, `rows` of a label and numbers, and `columns` that describe the
# numbers: a `name`, a printf `format`, and `speedup` or `cost` if they are ratios to sum up.

use strict;
use warnings;

use Exporter   qw(import);
use List::Util qw(any max min sum);

our @EXPORT_OK = qw(markdown means summary_row geometric_mean);

sub geometric_mean {
    return exp(sum(map {log} @_) / @_);
}

sub summary_row {
    my ($table, $label, $summarise) = @_;
    my @row = ($label);
    while (my ($index, $column) = each @{ $table->{columns} }) {
        my $is_ratio = $column->{speedup} || $column->{cost};
        push @row, $is_ratio ? $summarise->(map { $_->[ $index + 1 ] } @{ $table->{rows} }) : undef;
    }
    return \@row;
}

sub _cells {
    my ($columns, $label, @numbers) = @_;
    my @formats = map { $_->{format} // '%.2f' } @{$columns};
    return [ $label, map { defined $numbers[$_] ? sprintf $formats[$_], $numbers[$_] : q{} } keys @numbers ];
}

# Padded, to be read in a terminal too.
sub _aligned {
    my ($head, @body) = @_;
    my @widths = (3) x @{$head};
    for my $line ($head, @body) {
        $widths[$_] = max $widths[$_], length $line->[$_] for keys @widths;
    }
    my ($label_width, @number_widths) = @widths;
    my $format = join(' | ', "| %-${label_width}s", map {"%${_}s"} @number_widths) . " |\n";
    my $rule   = [ '-' x $label_width, map { '-' x ($_ - 1) . ':' } @number_widths ];
    return map { sprintf $format, @{$_} } $head, $rule, @body;
}

sub _summary {
    my ($table) = @_;
    my @columns = @{ $table->{columns} };
    my @worst   = (any { $_->{cost} } @columns) ? ('**maximum**', \&max) : ('**minimum**', \&min);
    return if @{ $table->{rows} } < 2 || !any { $_->{speedup} || $_->{cost} } @columns;
    return summary_row($table, '**geometric mean**', \&geometric_mean), summary_row($table, @worst);
}

# For each table of speeds, a line with each column's geometric mean and, in brackets, its slowest row.
sub means {
    my (@tables) = @_;
    my @lines;
    for my $table (grep { $_->{columns}[-1]{speedup} } @tables) {
        my (undef, @mean)    = @{ summary_row($table, q{}, \&geometric_mean) };
        my (undef, @slowest) = @{ summary_row($table, q{}, \&min) };
        my @cells = map { sprintf '%s %.2f (%.2f)', $table->{columns}[$_]{name}, $mean[$_], $slowest[$_] }
            grep { defined $mean[$_] } keys @mean;
        push @lines, "- $table->{title}: " . join(', ', @cells) . "\n";
    }
    return @lines ? ("### Geometric means, and the slowest rows\n\n", @lines) : ();
}

sub markdown {
    my ($table) = @_;
    my @columns = @{ $table->{columns} };
    my @rows    = (@{ $table->{rows} }, _summary($table));
    return "### $table->{title}\n\n",
        _aligned([ q{}, map { $_->{name} } @columns ], map { _cells(\@columns, @{$_}) } @rows);
}

1;
