package JSON::XS::IO::Envelope;

# Finds the text that goes around and between a writer's records, by encoding the whole with two
# stand-ins for them. So it is right under every option.

use strict;
use warnings;

use Carp qw(croak);

# Returns the bytes before the first record, between two, and after the last; the whole text for no
# records; and how deep the records lie.
sub cut {
    my ($envelope, $pointer, $encode) = @_;
    croak "invalid JSON pointer '$pointer'" if $pointer =~ m{\A[^/] | ~(?![01])}x;
    my (undef, @steps) = map { s{~1}{/}gr =~ s{~0}{~}gr } split m{/}, $pointer, -1;
    croak "option 'envelope' needs a pointer that leads into it" if defined $envelope && !@steps;

    my ($stand_in, @parts) = ('JSON-XS-record');
    while (@parts != 3) {
        $stand_in .= "-$stand_in";    # again if the envelope holds that very string
        @parts = split /"$stand_in"/, $encode->(_with($envelope, [ ($stand_in) x 2 ], $pointer, @steps)), -1;
    }
    my ($before, $between, $after) = @parts;
    my $empty = substr($before, 0, rindex $before, '[') . '[' . substr $after, index $after, ']';
    return $before, $between, $after, $empty, 1 + @steps;
}

# A copy of the data, as far as needed, that has the array at the place.
sub _with {
    my ($data, $array, $pointer, @steps) = @_;
    no warnings 'recursion';
    my $step = shift @steps // return $array;

    if (ref $data eq 'ARRAY') {
        my @copy  = @{$data};
        my $index = $step eq q{-} ? @copy : $step;
        croak "JSON pointer '$pointer' names no place in an array of the envelope"
            if $index !~ /\A(?:0|[1-9][0-9]*)\z/ || $index > @copy;
        $copy[$index] = _with($copy[$index], $array, $pointer, @steps);
        return \@copy;
    }
    croak "JSON pointer '$pointer' leads into a value of the envelope that is no array or hash"
        if ref($data //= {}) ne 'HASH';

    # A plain copy would have its keys in another order.
    tie my %copy, 'JSON::XS::OrderedHash', %{$data};
    $copy{$step} = _with($copy{$step}, $array, $pointer, @steps);
    return \%copy;
}

1;
