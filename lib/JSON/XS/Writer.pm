package JSON::XS::Writer;

# `write` is in Rust, and only fills a buffer. When that is full, or _take has emptied it, it calls
# _make_room. This file does the rest: what `writer` was given, emptying the buffer, and the end.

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

# Weak references, by address.
my %OPEN;

## no critic (ProhibitUnusedPrivateSubroutines) - _open and _make_room are called from Rust
sub _open {
    my ($self, $target, @options) = @_;
    my ($pointer, $envelope, $is_lines, $appends) = _options(@options);

    my ($first, $between, $depth) = (q{}, q{}, 0);
    if (defined $pointer) {
        my $encode = sub { _resume($self); $self->write(@_); _take($self) };
        ($first, $between, @{$self}{qw(end empty)}, $depth) = JSON::XS::IO::Envelope::cut($envelope, $pointer, $encode);
    }

    my $handle = as_glob($target);
    $self->{name} = $handle ? 'the handle' : as_path($target);
    $self->{output} =
          $handle  ? JSON::XS::IO::Output::for_handle($handle)
        : $appends ? JSON::XS::IO::Output::for_appending($self->{name})
        :            JSON::XS::IO::Output::for_replacing($self->{name});
    $self->{stands_alone} = !defined $pointer && ($handle || $appends);
    $first = "\n" if $self->{output}{ends_within_line};

    _start($self, $first, $between, $depth, $is_lines);
    @{$self}{qw(state process)} = ('open', $$);
    weaken($OPEN{ refaddr $self } = $self);
    return _resume($self);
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
    return                      if $self->{is_flushed_at_end} && $step eq 'flush' && !length $bytes;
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
    croak "cannot write $self->{name}: another process began to write it" if !$self->{stands_alone};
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

# Returns the error, if there is one.
sub _save_lines {
    my ($self) = @_;
    local ($@, $!, $?, $SIG{__DIE__});    ## no critic (RequireInitializationForLocalVars)
    return if !$self->{stands_alone} || eval { $self->_send($self->{state} eq 'open' ? 'flush' : 'finish'); 1 };
    return "$@" =~ s/ at .* line \d+.*\n\z//r;
}

sub DESTROY {
    my ($self) = @_;
    delete $OPEN{ refaddr $self };
    return if !$self->_is_left_open;

    my $error = $self->_save_lines;
    delete $self->{output};
    my $outcome = $error // (
          $self->{stands_alone}         ? 'its lines were written'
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
        $writer->{is_flushed_at_end} = 1;
        warn "$error\n" if defined $error;
    }
}

1;

__END__

=encoding utf8

=head1 NAME

JSON::XS::Writer - writes records one at a time

=head1 SYNOPSIS

JSON Lines:

    my $coder = JSON::XS->new->canonical;

    my $log = $coder->writer('events.jsonl');
    $log->write({ event => $_ }) for qw(start work);
    $log->close;

    $log = $coder->writer('events.jsonl', append => 1);
    $log->write({ event => 'stop' });
    $log->close;

    my $events = $coder->reader('events.jsonl', lines => 1);
    while (my $entry = $events->next) { say $entry->{event} }
    # => start
    # => work
    # => stop

One array that need not fit in memory:

    my $coder = JSON::XS->new->canonical;
    my $rows  = $coder->writer(\*STDOUT, at => '/data/rows', envelope => { page => 1 });
    $rows->write([ $_, $_ * $_ ]) for 1 .. 3;
    $rows->close;
    # => {"data":{"rows":[[1,1],[2,4],[3,9]]},"page":1}

=head1 MAKING A WRITER

C<< $coder->writer($target, %options) >> returns a writer, which keeps the options
that the coder has at that time. It sends its buffer on when that holds 128 KB, so
its memory depends only on the largest record.

The target is a path or a handle of any kind, and gets UTF-8 or characters as
from L<JSON::XS/encode_to>. A path is replaced as by L<JSON::XS/encode_file>, and
only at L</close>: until then the old file is whole. A handle is flushed, but
never closed.

=over

=item C<< lines => 1 >>

The default: JSON Lines, one text a line, whatever C<indent> says. With
C<< lines => 0 >>, the texts follow one another in the coder's layout, and each
ends with a newline.

=item C<< append => 1 >>

Adds the lines to a file in place, and makes the file if there is none. Each
write to the system ends on a whole line, so processes can share a log on a local
file system. If the file's last line lacks its newline, it gets one. A file in
gzip, UTF-16 or UTF-32 is refused.

=item C<< at => $pointer >>

Writes one text, with the records as an array at this JSON pointer; C<''> is the
top level. The bytes are those that C<encode> would give for the whole.

    my $names = JSON::XS->new->pretty->writer(\*STDOUT, at => '/names');
    $names->write('Malmö');
    $names->close;
    # => {
    # =>    "names" : [
    # =>       "Malmö"
    # =>    ]
    # => }

=item C<< envelope => \%data >>

With C<at>: the rest of the text. It is encoded when the writer is made, and is
not changed. The array takes the place of whatever the pointer finds, and keys
that lead to it are made. In an array, the pointer names an element, or the place
after the last one.

=back

C<at> cannot be combined with C<lines> or C<append>.

=head1 METHODS

=over

=item write

    my $writer = JSON::XS->new->writer(\*STDOUT, at => '');
    $writer->write(1);
    $writer->write([ 2, sub { } ]);    # dies: encountered CODE
    $writer->write(3);
    $writer->close;
    # => [1,3]

Adds one record, and returns true. A C<write> that croaks has added nothing. If
the value could not be encoded, the writer goes on. If the target has failed, as
on a full disk, every later call croaks too.

=item flush

Sends the buffered records on, for a peer that waits for them. A path that is
being replaced still changes only at C<close>.

=item close

Writes the rest, and returns true; only then is all written. It croaks if it
cannot. A second C<close> does nothing.

=back

=head1 A WRITER THAT IS NOT CLOSED

A writer that is dropped warns. It flushes lines to a handle or an appended file.
It leaves a file that it was to replace as it was, and an array on a handle
unfinished, so that nobody takes a part for the whole.

=head1 NON-BLOCKING HANDLES

When the handle would block, a method croaks with C<$!> set to C<EAGAIN>. Nothing
is lost, and nothing will be written twice: wait, and make the same call again.

    use IO::Handle;
    use IO::Select;

    sub patiently {
        my ($handle, $call) = @_;
        until (eval { $call->() }) {
            die $@ if !$!{EAGAIN};
            IO::Select->new($handle)->can_write;
        }
    }

    pipe my $from, my $to or die "no pipe: $!";
    $to->blocking(0);
    my $writer = JSON::XS->new->writer($to);
    patiently($to, sub { $writer->write(['ping']) });
    patiently($to, sub { $writer->close });
    print scalar readline $from;    # => ["ping"]

The writer runs ahead of the handle by its buffer. So call C<flush> before you
wait for an answer, or print to the handle yourself.

=head1 THREADS AND FORK

A writer works only in the thread that made it, and Storable cannot store it.

After C<fork>, what was buffered is the parent's. A child may write lines of its
own to a handle or an appended file, and must then close its copy. Any other
writer croaks in the child. A copy that is never used does nothing.

=head1 SEE ALSO

L<JSON::XS>, L<JSON::XS::Reader>

=cut
