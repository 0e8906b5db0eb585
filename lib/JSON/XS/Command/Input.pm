package JSON::XS::Command::Input;

# One input of json_xs, a file or standard input, read whole or as a stream.

use 5.026;
use warnings;

use JSON::XS::Command::Encoding;
use JSON::XS::Command::Output;
use JSON::XS::Command::Progress;

my $CHUNK_BYTES  = 1 << 20;
my $STREAM_BYTES = 120_000;
my $HEAD_BYTES   = 1 << 12;

sub new {
    my ($class, $path, $options) = @_;
    return bless { path => $path, options => $options, head => q{} }, $class;
}

sub name {
    my ($self) = @_;
    return $self->{path} eq q{-} ? '<stdin>' : $self->{path};
}

# A reference to all the bytes, unpacked if they are JSON in gzip.
sub slurp {
    my ($self) = @_;
    $self->_open;
    if ($self->{is_gzip}) {
        my $source = sub { my $bytes = q{}; $self->_append(\$bytes, $CHUNK_BYTES); $bytes };
        return \JSON::XS::_gunzip($self->{head}, $source, $self->name);    ## no critic (ProtectPrivateSubs)
    }
    my $bytes = $self->{head};
    1 while $self->_append(\$bytes, $CHUNK_BYTES);
    return \$bytes;
}

# Takes the byte order mark off a text if the input had none.
sub as_it_came {
    my ($self, $text) = @_;
    return $text =~ s/\A\Q$self->{added_mark}\E//r;
}

# An object whose `read` gives a reader the bytes as they arrive.
sub stream {
    my ($self) = @_;
    $self->_open;
    return $self;
}

# Fills its second argument, which is empty. Pieces are larger than the reader asks for, so that
# this code runs less often (benchmark: records).
sub read {    ## no critic (RequireArgUnpacking, ProhibitBuiltinHomonyms)
    my ($self) = @_;
    return length($_[1] = delete $self->{head}) if length $self->{head};

    # Whoever feeds us may be waiting for an answer.
    JSON::XS::Command::Output::flush() if $self->{may_block};
    return $self->_append(\$_[1], $STREAM_BYTES);
}

sub _open {
    my ($self) = @_;

    if ($self->{path} eq q{-}) {
        $self->{file} = \*STDIN;
    }
    else {
        open $self->{file}, '<', $self->{path} or die "cannot open $self->{path}: $!\n";
    }
    binmode $self->{file};
    $self->{may_block} = !-f $self->{file};

    $self->{progress} = JSON::XS::Command::Progress->new($self->name, -f $self->{file} && -s _)
        if $self->{options}{progress};
    $self->_mark_encoding if $self->{options}{from} eq 'json';
    return;
}

# The decoder reads UTF-16 and UTF-32 after a byte order mark, so supply one.
sub _mark_encoding {
    my ($self) = @_;

    my $head = q{};
    while (JSON::XS::Command::Encoding::needs_more($head)) {
        $self->_append(\$head, $HEAD_BYTES) or last;
    }
    $self->{is_gzip} = $head =~ /\A\x1F\x8B/;
    die "cannot write $self->{path}: -i does not write gzip\n" if $self->{is_gzip} && $self->{options}{in_place};

    (my $encoding, $self->{added_mark}) = JSON::XS::Command::Encoding::of($head);
    $self->{head} = $self->{added_mark} . $head;
    JSON::XS::Command::Progress::note("input text encoding is $encoding\n") if $self->{options}{verbose};
    return;
}

# Returns how many bytes it appended: 0 at the end. A terminal reports its end
# only once, so that is remembered.
sub _append {
    my ($self, $buffer, $length) = @_;
    return 0 if $self->{ended};

    my $count = sysread $self->{file}, ${$buffer}, $length, length ${$buffer};
    die 'cannot read ', $self->name, ": $!\n" if !defined $count;
    $self->{ended} = !$count;
    $self->{progress}->advance($count) if $self->{progress};
    return $count;
}

1;
