package JSON::XS::Writer;

# `write` is in src/methods/writer.rs, and only fills a buffer. It first calls _make_room if the
# buffer is full, after a fork, and between a _take, which empties the buffer, and the next _resume.
# This file reads the options of `writer`, sends the buffer on, and closes.

use strict;
use warnings;

use Carp                   qw(carp croak);
use Errno                  qw(EAGAIN EIO);
use JSON::XS               ();
use JSON::XS::IO::Envelope ();
use JSON::XS::IO::Handle   qw(as_glob as_path fail);
use JSON::XS::IO::Output   ();
use Scalar::Util           qw(refaddr weaken);

my $BUSY = 'a writer can not be used from its own callbacks';

# The writers that END must flush: weak references, by address.
my %OPEN;

## no critic (ProhibitUnusedPrivateSubroutines) - _open and _make_room are called from Rust
sub _open {
    my ($self, $target, @options) = @_;
    my ($pointer, $envelope, $is_lines, $appends) = _options(@options);

    my ($first, $between, $depth) = (q{}, q{}, 0);
    if (defined $pointer) {
        my $encode = sub { $self->_encode_envelope(@_) };
        ($first, $between, @{$self}{qw(end empty)}, $depth) = JSON::XS::IO::Envelope::cut($envelope, $pointer, $encode);
    }

    my $handle = as_glob($target);
    $self->{name} = $handle ? 'the handle' : as_path($target);
    $self->{output} =
          $handle  ? JSON::XS::IO::Output::for_handle($handle)
        : $appends ? JSON::XS::IO::Output::for_appending($self->{name})
        :            JSON::XS::IO::Output::for_replacing($self->{name});

    # Then each line is of use without the rest, so a child may write some, and a dropped writer flushes.
    $self->{adds_lines} = !defined $pointer && ($handle || $appends);
    $first = "\n" if $self->{output}{ends_within_line};

    _start($self, $first, $between, $depth, $is_lines);
    @{$self}{qw(state process)} = ('open', $$);
    weaken($OPEN{ refaddr $self } = $self);
    return _resume($self);
}

sub _encode_envelope {
    my ($self, $envelope) = @_;
    _resume($self);
    local $@ = q{};
    return _take($self) if eval { $self->write($envelope) };

    # The encoder blames the line above.
    my $file = __FILE__;
    croak $@ if !ref $@ && $@ =~ s/ at \Q$file\E line \d+.*\n\z//;
    die $@;
}

sub _options {
    my (@options) = @_;
    croak 'writer takes its options as pairs' if @options % 2;
    my %options = @options;
    croak "option 'at' needs a JSON pointer" if exists $options{at} && !defined $options{at};
    my ($pointer, $envelope, $is_lines, $appends) = delete @options{qw(at envelope lines append)};
    croak "unknown option '$_'" for sort keys %options;

    return $pointer, $envelope, $is_lines // 1, $appends if !defined $pointer && !defined $envelope;
    croak "option 'envelope' needs 'at'"                 if !defined $pointer;
    croak "options 'at' and 'lines' cannot be combined"  if $is_lines;
    croak "options 'at' and 'append' cannot be combined" if $appends;
    return $pointer, $envelope, 0, 0;
}

sub _make_room {
    my ($self) = @_;
    return $self->_send('put');
}
## use critic

sub flush {
    my ($self) = @_;
    $self->_send('flush');
    return 1;
}

sub close {    ## no critic (ProhibitBuiltinHomonyms, ProhibitAmbiguousNames)
    my ($self) = @_;
    _check_thread($self);
    $self->_send('finish') if $self->{state} ne 'closed';
    return 1;
}

# Empties the buffer, and then takes a step of the output's. The state is one of
#   open, closed
#   closing  `close` would have blocked, and may be called again
#   busy     this is running
#   failed   this has died, so that bytes may be lost
sub _send {
    my ($self, $step) = @_;
    _check_thread($self);
    $self->_check_state($step);
    my $bytes = _take($self) // croak $BUSY;
    return                      if $self->{was_flushed_by_end_block} && $step eq 'flush' && !length $bytes;
    $bytes = $self->_after_fork if $self->{process} != $$;
    $self->{has_records} ||= length $bytes;
    $bytes .= $self->{ $self->{has_records} ? 'end' : 'empty' } // q{} if $step eq 'finish' && $self->{state} eq 'open';

    my ($output, $is_done) = (delete $self->{output});    # a failure drops it, and with it a draft
    $self->{state} = 'failed';
    {
        local $self->{state} = 'busy';
        $is_done = $output->{put}->($bytes) && ($step eq 'put' || $output->{$step}->());
    }
    $self->{state} = $step ne 'finish' ? 'open' : $is_done ? 'closed' : 'closing';
    return if $self->{state} eq 'closed';
    $self->{output} = $output;
    return $is_done ? _resume($self) : fail("write $self->{name}", EAGAIN);
}

sub _check_state {
    my ($self, $step) = @_;
    my $state = $self->{state};
    return      if $state eq 'open' || $state eq 'closing' && $step eq 'finish';
    croak $BUSY if $state eq 'busy';
    croak "cannot write $self->{name}: the writer is closed" if $state ne 'failed';
    $! = EIO;    ## no critic (RequireLocalizedPunctuationVars) - so that nobody waits to try again
    croak "cannot write $self->{name}: an earlier write has failed";
}

# What was buffered is the parent's to write. Returns what is left for the child: nothing.
sub _after_fork {
    my ($self) = @_;
    croak "cannot write $self->{name}: another process began to write it" if !$self->{adds_lines};
    $self->{process} = $$;
    return q{};
}

sub _is_left_open {
    my ($self) = @_;
    return _is_of_this_thread($self) && ($self->{state} // q{}) =~ /\A(?:open|closing)\z/ && $self->{process} == $$;
}

sub _check_thread {
    my ($self) = @_;
    croak 'object is not a JSON::XS::Writer of this thread' if !_is_of_this_thread($self);
    return;
}

# Flushes the lines of a writer that was not closed. Returns the error, if there is one.
sub _save_lines {
    my ($self) = @_;
    local ($@, $!, $?, $SIG{__DIE__});    ## no critic (RequireInitializationForLocalVars)
    return if !$self->{adds_lines} || eval { $self->_send($self->{state} eq 'open' ? 'flush' : 'finish'); 1 };
    return "$@" =~ s/ at .* line \d+.*\n\z//r;
}

sub DESTROY {
    my ($self) = @_;
    delete $OPEN{ refaddr $self };
    return if !$self->_is_left_open;

    my $error = $self->_save_lines;
    delete $self->{output};
    my $outcome = $error // (
          $self->{adds_lines}           ? 'its lines were written'
        : $self->{name} eq 'the handle' ? 'its text is unfinished'
        :                                 'the file is left as it was'
    );
    carp "the writer to $self->{name} was dropped without close: $outcome";
    return;
}

# After this, perl takes the layers off its handles, and destroys objects in any order.
END {
    for my $writer (grep { $_ && $_->_is_left_open } values %OPEN) {
        my $error = $writer->_save_lines;
        $writer->{was_flushed_by_end_block} = 1;
        warn "$error\n" if defined $error;
    }
}

1;
