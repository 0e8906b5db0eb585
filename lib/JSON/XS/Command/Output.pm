package JSON::XS::Command::Output;

# Writes the results of json_xs to standard output. A failed write ends the
# program, since no later result could be delivered either.

use 5.026;
use warnings;

use IO::Handle ();
use JSON::XS   ();
use JSON::XS::Command::Formats;
use JSON::XS::Command::Progress;

# Returns a sub that writes one value in the format that the options ask for.
sub writer {
    my ($options) = @_;
    my $to = $options->{to};

    my $is_series = $options->{lines} || $options->{from} ne 'none' && @{ $options->{files} } > 1;
    my $end       = $is_series && $to =~ /\A(?:json(?!-pretty)|string)/ ? "\n" : q{};

    return _json_writer($options, $end) if JSON::XS::Command::Formats::is_json($to);
    return sub { put(JSON::XS::Command::Formats::encode($to, $_[0]) . $end) };
}

sub put {
    my ($bytes) = @_;
    utf8::downgrade($bytes, 1) or die "Wide character in syswrite: the output holds a character above U+FF\n";
    local $\ = undef;
    print {*STDOUT} $bytes or _give_up();
    return;
}

sub flush {
    _give_up() if !STDOUT->flush || STDOUT->error;
    return;
}

sub _json_writer {
    my ($options, $end) = @_;

    my $is_pretty = $options->{to} eq 'json-pretty';
    my $encoding  = JSON::XS::Command::Formats::json_encoding($options->{to});

    my $coder = JSON::XS->new;
    $coder->pretty                            if $is_pretty;
    $coder->indent_length($options->{indent}) if defined $options->{indent};
    $coder->canonical                         if ($is_pretty || $options->{lines}) && !$options->{keep_order};

    return sub { put(_transcode($encoding, $coder->encode($_[0]) . $end)) }
        if $encoding ne 'UTF-8';
    $coder->utf8;
    return sub { put($coder->encode($_[0]) . $end) }
        if !$options->{verbatim} || $options->{lines};

    # What was just decoded always encodes, so no half of a text can go out.
    return sub {
        eval { $coder->encode_to(\*STDOUT, $_[0]) } ? put($end) : _give_up();
    };
}

# Encode would replace noncharacters and surrogates, so they go as escapes.
sub _transcode {
    my ($encoding, $text) = @_;
    require Encode;
    state $escaper = JSON::XS->new->ascii;
    $text =~ s/([\p{Noncharacter_Code_Point}\p{Surrogate}])/substr $escaper->encode("$1"), 1, -1/ge;
    return Encode::encode($encoding, $text);
}

sub _give_up {
    close STDOUT;    # sets $! to the handle's first error
    JSON::XS::Command::Progress::note("cannot write standard output: $!\n");
    exit 255;
}

1;
