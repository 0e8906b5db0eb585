package JSON::XS::Command::Output;

# Writes the results of one input of json_xs, to standard output or back to the file. A failed write
# to standard output ends the program, since no later result could be delivered either.

use 5.026;
use warnings;

use IO::Handle ();
use JSON::XS   ();
use JSON::XS::Command::Formats;
use JSON::XS::Command::Progress;

my $BUFFER_BYTES = 1 << 16;

sub new {
    my ($class, $options, $input) = @_;
    my $to   = $options->{to};
    my $self = bless { %{$options}{qw(to raw)}, buffer => q{} }, $class;

    my $is_one_of_many = $options->{from} ne 'none' && @{ $options->{files} } > 1 && !$options->{in_place};
    my $ends_lines     = $is_one_of_many || grep { $options->{$_} } qw(writes_records compact raw);
    $self->{end} = $ends_lines && !$options->{is_pretty} && $to =~ /\A(?:json|string)/ ? "\n" : q{};

    if ($options->{to_json}) {
        $self->{encoding} = JSON::XS::Command::Formats::json_encoding($to);
        $self->{coder}    = _coder($options)->utf8($self->{encoding} eq 'UTF-8');

        # What was just decoded always encodes, so no half of a text can go out.
        $self->{writes_pieces} =
               $options->{from} eq 'json'
            && $self->{encoding} eq 'UTF-8'
            && !defined $options->{code}
            && !grep { $options->{$_} } qw(writes_records raw in_place);
    }
    $self->_begin_draft($input->name) if $options->{in_place};

    # Code that runs once may print through layers of its own.
    $self->{follows_code} = defined $options->{code} && !$options->{writes_records};
    binmode STDOUT if !$self->{follows_code};
    return $self;
}

sub _coder {
    my ($options) = @_;
    my ($coder, $to) = (JSON::XS->new, $options->{to});
    $coder->pretty                                if $to eq 'json-pretty';
    $coder->indent->indent_length(2)->space_after if $to eq 'json-indented';
    $coder->indent_length($options->{indent})     if defined $options->{indent};
    $coder->indent_tabs                           if $options->{tab};
    $coder->lossless                              if defined $options->{code};     # a number that was printed stays one
    $coder->canonical if !$options->{keep_order} && grep { $options->{$_} } qw(is_pretty writes_records compact);
    return $coder;
}

sub _begin_draft {
    my ($self, $path) = @_;
    JSON::XS::_require('JSON/XS/IO/Output.pm');                                    ## no critic (ProtectPrivateSubs)

    # An orderly exit removes the draft.
    for my $signal (qw(HUP INT PIPE QUIT TERM)) {
        $SIG{$signal} ||= sub { exit 255 };    ## no critic (RequireLocalizedPunctuationVars)
    }
    @{$self}{qw(to_draft save_draft)} = @{ JSON::XS::IO::Output::to_file($path) };
    return;
}

# Returns a sub that writes one value in the format that the options ask for.
sub writer {
    my ($self) = @_;
    my ($coder, $end) = @{$self}{qw(coder end)};
    my $is_plain =
        $coder && $self->{encoding} eq 'UTF-8' && !grep { $self->{$_} } qw(raw to_draft writes_pieces follows_code);
    return sub { $self->_value(@_) }
        if !$is_plain;

    # For a short record, three calls would take longer than the encoding (benchmark: records).
    return sub {
        local $\ = undef if defined $\;    ## no critic (ProhibitConditionalDeclarations)
        print {*STDOUT} $coder->encode($_[0]) . $end or _give_up();
    };
}

sub _value {
    my ($self, $value) = @_;
    my $coder = $self->{coder}
        // return $self->put(JSON::XS::Command::Formats::encode($self->{to}, $value) . $self->{end});
    if ($self->{writes_pieces}) {
        eval { $coder->encode_to(\*STDOUT, $value) } or $@ =~ /\Acannot write / ? _give_up(0 + $!) : die $@;
        return $self->put($self->{end});
    }

    my $text = $coder->encode($value) . $self->{end};
    if ($self->{raw} && $text =~ /\A"/) {
        utf8::encode($text = "$value\n");
    }
    return $self->put($self->{encoding} eq 'UTF-8' ? $text : _transcode($self->{encoding}, $text));
}

sub put {
    my ($self, $bytes) = @_;
    utf8::downgrade($bytes, 1) or die "Wide character in syswrite: the output holds a character above U+FF\n";
    if ($self->{to_draft}) {
        $self->{buffer} .= $bytes;
        $self->{to_draft}->(substr $self->{buffer}, 0, length $self->{buffer}, q{})
            if length $self->{buffer} >= $BUFFER_BYTES;
        return;
    }
    binmode STDOUT if $self->{follows_code};
    return show($bytes);
}

# Without this, a file stays as it was.
sub finish {
    my ($self) = @_;
    return if !$self->{to_draft};
    $self->{to_draft}->($self->{buffer});
    return $self->{save_draft}->();
}

sub show {
    my ($bytes) = @_;
    local $\ = undef;
    print {*STDOUT} $bytes or _give_up();
    return;
}

sub flush {
    _give_up() if !IO::Handle::flush(\*STDOUT) || IO::Handle::error(\*STDOUT);
    return;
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
    my ($errno) = @_;
    close STDOUT;    # sets $! to the handle's first error
    local $! = $errno // 0 + $!;
    JSON::XS::Command::Progress::note("cannot write standard output: $!\n");
    exit 255;
}

1;
