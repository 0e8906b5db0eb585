package Differential::Random;

# Choices that depend only on srand, never on hash order.

use strict;
use warnings;

use Exporter qw(import);

our @EXPORT = qw(chance upto pick some);

sub chance { return rand() < shift }
sub upto   { return int rand 1 + shift }
sub pick   { return $_[ rand @_ ] }

sub some {
    my ($most, $make) = @_;
    return map { $make->() } 1 .. upto($most);
}

1;
