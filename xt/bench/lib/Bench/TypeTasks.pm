package Bench::TypeTasks;

# The work of Bench::Types, in the form that Bench::Tasks describes.

use strict;
use warnings;

my ($BOOL, $INT, $FLOAT, $STRING, $OR_NULL) = (1, 2, 3, 4, 256);

# Takes a function that reads a file's texts.
sub tasks {
    my ($texts_of) = @_;
    return (
        decode_typed      => sub { _decode($_[0], $texts_of->($_[1])) },
        encode_typed      => sub { _encode_decoded($_[0], $texts_of->($_[1])) },
        encode_typed_rows => \&_encode_rows,
    );
}

sub _decode {
    my ($coder, @texts) = @_;
    my $run = sub {
        for my $text (@_) { my $value = $coder->decode($text, my $types) }
    };
    return { inputs => \@texts, run => $run };
}

sub _encode {
    my ($coder, @pairs) = @_;
    my $run = sub {
        for my $pair (@_) { my $text = $coder->encode(@{$pair}) }
    };
    return { inputs => \@pairs, run => $run };
}

sub _encode_decoded {
    my ($coder, @texts) = @_;
    my @pairs = map { [] } @texts;
    $pairs[$_][0] = $coder->decode($texts[$_], $pairs[$_][1]) for keys @texts;
    return _encode($coder, @pairs);
}

# As a database driver gives them.
sub _encode_rows {
    my ($coder) = @_;
    my @rows = map {
        +{
            id     => "$_",
            name   => "product $_",
            price  => "$_.95",
            active => $_ % 2 ? '1'  : '0',
            parent => $_ % 3 ? "$_" : undef
        }
    } 1 .. 500;
    my $row = { id => $INT, name => $STRING, price => $FLOAT, active => $BOOL, parent => $INT + $OR_NULL };
    return _encode($coder, [ \@rows, bless \$row, 'Cpanel::JSON::XS::Type::ArrayOf' ]);
}

1;
