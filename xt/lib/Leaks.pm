package Leaks;

# Looks for Perl values that calls leave behind.

use v5.26;
use warnings;

use AuthorTest qw(need_module);
use Exporter   qw(import);
use Test::More;

our @EXPORT_OK = qw(attempt no_values_leak);

need_module('Test::LeakTrace');

sub attempt {
    my ($call) = @_;
    local $@ = undef;
    return eval { my @results = $call->(); 1 };
}

# Each hash maps names to calls.
sub no_values_leak {
    my ($succeeding, $failing) = @_;
    my %call = (%$succeeding, %$failing);
    for my $name (sort keys %call) {
        is !attempt($call{$name}), !!$failing->{$name}, "$name takes the intended path";
        attempt($call{$name}) for 1 .. 3;
        is Test::LeakTrace::leaked_count(sub { attempt($call{$name}) for 1 .. 5 }), 0, 'and leaks no value';
    }
    return;
}

1;
