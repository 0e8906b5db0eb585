package Bench::Table;

# A table has a `title`, `rows` of a label and numbers, and `columns` that describe the
# numbers: a `name`, a printf `format`, and `speedup` if their mean and minimum matter.

use strict;
use warnings;

use Exporter   qw(import);
use List::Util qw(any max min sum);

our @EXPORT_OK = qw(markdown summary_row geometric_mean);

sub geometric_mean {
    return exp(sum(map {log} @_) / @_);
}

sub summary_row {
    my ($table, $label, $summarise) = @_;
    my @row = ($label);
    while (my ($index, $column) = each @{ $table->{columns} }) {
        push @row, $column->{speedup} ? $summarise->(map { $_->[ $index + 1 ] } @{ $table->{rows} }) : undef;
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

sub markdown {
    my ($table) = @_;
    my @columns = @{ $table->{columns} };
    my @rows    = @{ $table->{rows} };
    push @rows, summary_row($table, '**geometric mean**', \&geometric_mean), summary_row($table, '**minimum**', \&min)
        if @rows > 1 && any { $_->{speedup} } @columns;
    return "### $table->{title}\n\n",
        _aligned([ q{}, map { $_->{name} } @columns ], map { _cells(\@columns, @{$_}) } @rows);
}

1;
