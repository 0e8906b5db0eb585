package JSON::XS::Options;

# Applies the options that JSON::XS->new was given.

use strict;
use warnings;

use Carp qw(croak);

# What each setter that is not a flag makes of its value: the arguments of one call or several.
my $AS_IT_IS = sub { [@_] };
my %CALLS    = (
    (map { $_ => $AS_IT_IS } qw(max_depth max_size indent_length sort_by filter_json_object)),
    boolean_values => sub {
        my ($pair) = @_;
        croak 'boolean_values takes [$false, $true]' if defined $pair && ref $pair ne 'ARRAY';
        return $pair // [];
    },
    filter_json_single_key_object => sub {
        my ($filters) = @_;
        croak 'filter_json_single_key_object takes { $key => $callback }'
            if defined $filters && ref $filters ne 'HASH';
        return map { [ $_, $filters->{$_} ] } keys %{ $filters // {} };
    },
);

sub apply {
    my ($coder, @arguments) = @_;
    @arguments = %{ $arguments[0] } if @arguments == 1 && ref $arguments[0] eq 'HASH';
    croak 'JSON::XS->new takes its options as pairs or as a hash reference' if @arguments % 2;
    my %options = @arguments;

    for my $name (sort { ($b eq 'pretty') <=> ($a eq 'pretty') || $a cmp $b } keys %options) {
        my $is_flag = $name eq 'pretty' || $name =~ /\A\w+\z/ && JSON::XS->can("get_$name");
        croak "unknown option '$name'" if !$CALLS{$name} && !$is_flag;
        my @calls = $CALLS{$name} ? $CALLS{$name}->($options{$name}) : [ $options{$name} ? 1 : 0 ];
        JSON::XS->can($name)->($coder, @{$_}) for @calls;
    }
    return;
}

1;
