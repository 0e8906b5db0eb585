package Bench::Chart;

# Draws speed tables side by side as SVG, on a logarithmic scale. There is no
# background, and each colour is a mid-tone that reads on light and dark pages.

use strict;
use warnings;

use Exporter   qw(import);
use List::Util qw(max min);
use POSIX      qw(ceil floor);

use Bench::Table qw(geometric_mean summary_row);

our @EXPORT_OK = qw(chart);

my ($INK,         $ORANGE,     $BLUE)        = ('#78818c', '#e0620d', '#2f81f7');
my ($LABEL_WIDTH, $PLOT_WIDTH, $VALUE_WIDTH) = (155,       270,       75);
my ($TOP, $ROW_HEIGHT) = (72, 22);

my %MARK = (
    ours  => qq{<circle r="5.5" fill="$ORANGE"/>},
    peer  => qq{<circle r="4" fill="none" stroke="$INK" stroke-width="2"/>},
    floor => qq{<rect x="-1.5" y="-7" width="3" height="14" fill="$BLUE"/>},
);

sub _log2 { return log(shift) / log 2 }
sub _y    { return $TOP + $ROW_HEIGHT * shift }

sub _text {
    my ($x, $y, $text, $style) = @_;
    $text =~ s/([&<>])/'&#' . ord($1) . ';'/ge;
    $text =~ s/(?<=\d)x\b/&#215;/g;
    return sprintf '<text x="%.1f" y="%.1f"%s>%s</text>', $x, $y + 4, $style ? " $style" : q{}, $text;
}

sub _mark {
    my ($kind, $x, $y) = @_;
    return sprintf '<g transform="translate(%.1f %.1f)">%s</g>', $x, $y, $MARK{$kind};
}

sub _line {
    my ($colour, $width, @ends) = @_;
    return sprintf '<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%s"/>', @ends, $colour, $width;
}

# For each row: its label, and the speeds of ours, the floor and the best of the rest.
sub _points {
    my ($table) = @_;
    my (undef, @names) = map { $_->{name} } @{ $table->{columns} };
    my @points;
    for my $row (@{ $table->{rows} }, summary_row($table, 'geometric mean', \&geometric_mean)) {
        my ($label, undef, @speeds) = @{$row};
        my %speed = map { $names[$_] => $speeds[$_] } keys @names;
        my %point = map { $_ => delete $speed{$_} } grep { $speed{$_} } qw(ours floor);
        push @points, { label => $label, speeds => { %point, peer => max(1, values %speed) } };
    }
    return @points;
}

sub _panel {
    my ($table, $origin) = @_;
    my @points = _points($table);
    my @powers = map { _log2($_) } 1, 2, map { values %{ $_->{speeds} } } @points;
    my ($low, $high) = (floor(min @powers), ceil(max @powers));
    my $x_of = sub { $origin + $PLOT_WIDTH * (_log2(shift) - $low) / ($high - $low) };

    my @parts = _text($origin, _y(-1.2), $table->{title} =~ s/:.*//r, 'font-weight="bold" font-size="14"');
    for my $speed (map { 2**$_ } $low .. $high) {
        my $x = $x_of->($speed);
        push @parts, _line($INK, $speed == 1 ? 1 : 0.3, $x, _y(-0.5), $x, _y(@points - 0.5)),
            _text($x, _y(scalar @points), $speed, 'text-anchor="middle"');
    }
    while (my ($row, $point) = each @points) {
        my ($y, $speeds) = (_y($row), $point->{speeds});
        push @parts, _line($ORANGE, 2, $x_of->(1), $y, $x_of->($speeds->{ours}), $y),
            map({ _mark($_, $x_of->($speeds->{$_}), $y) } grep { $speeds->{$_} } qw(peer floor ours)),
            _text(
            $origin + $PLOT_WIDTH + 10,
            $y,
            sprintf('%.1fx', $speeds->{ours}),
            qq{fill="$ORANGE" font-weight="bold"}
            );
    }
    return @parts;
}

sub _labels {
    my @labels = @_;
    my @styles = (('text-anchor="end"') x $#labels, 'text-anchor="end" font-weight="bold"');
    return map { _text($LABEL_WIDTH - 14, _y($_), $labels[$_], $styles[$_]) } keys @labels;
}

sub _legend {
    my @entries =
        ([ ours => 0, 'this module' ], [ peer => 115, 'fastest other module' ], [ floor => 290, "perl's floor" ]);
    return
        map { (_mark($_->[0], $LABEL_WIDTH + $_->[1], 14), _text($LABEL_WIDTH + $_->[1] + 12, 14, $_->[2])) } @entries;
}

sub chart {
    my @tables  = @_;
    my @labels  = map { $_->{label} } _points($tables[0]);
    my @origins = map { $LABEL_WIDTH + $_ * ($PLOT_WIDTH + $VALUE_WIDTH) } 0 .. @tables;
    my ($width, $height) = ($origins[-1], _y(@labels + 2));
    my $caption = 'Speed as a multiple of JSON::XS 4.04; further right is faster';
    return join "\n",
        qq{<svg xmlns="http://www.w3.org/2000/svg" width="$width" height="$height" viewBox="0 0 $width $height"},
        qq{ role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="$INK">},
        "<title>$caption</title>",
        _legend(), _labels(@labels), map({ _panel($tables[$_], $origins[$_]) } keys @tables),
        _text($LABEL_WIDTH, _y(@labels + 1.2), $caption), "</svg>\n";
}

1;
