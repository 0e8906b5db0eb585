package JSON::XS::Command::Pointer;

# The --pointer option of json_xs. $place names the input in the error.

use 5.026;
use warnings;

sub in_text {
    my ($decoder, $text, $pointer, $place) = @_;

    my $nothing = sub { };
    my $value   = $decoder->decode_at_pointer(${$text}, $pointer, $nothing);
    return ref $value eq 'CODE' ? _not_found($pointer, $place) : $value;
}

sub in_data {
    my ($value, $pointer, $place) = @_;

    my (undef, @steps) = split m{/}, $pointer, -1;
    for my $step (map { s{~1}{/}gr =~ s{~0}{~}gr } @steps) {
        if (ref $value eq 'HASH' && exists $value->{$step}) {
            $value = $value->{$step};
        }
        elsif (ref $value eq 'ARRAY' && $step =~ /\A(?:0|[1-9][0-9]*)\z/ && $step < @{$value}) {
            $value = $value->[$step];
        }
        else {
            _not_found($pointer, $place);
        }
    }
    return $value;
}

sub _not_found {
    my ($pointer, $place) = @_;
    utf8::encode($pointer);
    die "$place: JSON pointer '$pointer' finds nothing\n";
}

1;
