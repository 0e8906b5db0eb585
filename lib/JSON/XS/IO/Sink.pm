package JSON::XS::IO::Sink;

# Writes UTF-8 to a handle, and knows what became of every byte. What a handle refuses because it
# would block is kept for the next call, and the method returns false. Any other failure croaks,
# and is the end of the sink.

use strict;
use warnings;

use Errno                 qw(EAGAIN EINTR);
use JSON::XS::IO::Charset ();
use JSON::XS::IO::Handle  qw(attempt fail inherits);

sub new {
    my ($class, $handle, $name) = @_;
    return bless { handle => $handle, action => "write $name", unwritten => q{}, process => $$ }, $class;
}

# A piece must end on a whole character.
sub put {
    my ($self, $piece) = @_;
    $self->_take($piece, 0);
    return $self->_drain;
}

sub flush {
    my ($self) = @_;
    $self->_take(q{}, 1);
    $self->_drain or return 0;
    return 1 if tied *{ $self->{handle} };
    return attempt($self->{action}, sub { JSON::XS::IO::flush_lowest($self->{handle}) });
}

sub _take {
    my ($self, $piece, $flushes_all) = @_;
    my $handle = $self->{handle};
    @{$self}{qw(process unwritten)} = ($$, q{}) if $self->{process} != $$;    # the rest is the parent's
    if (tied *{$handle}) {
        $self->{unwritten} .= $piece;
        return;
    }

    my @layers  = PerlIO::get_layers($handle, output => 1);
    my $charset = $self->{charsets}{"@layers"} //= JSON::XS::IO::Charset->new(@layers);
    for my $part ($charset ? $charset->fit($piece) : $piece) {
        my $errno = do {
            local $! = 0;
            JSON::XS::IO::pass_layers($handle, $part, $self->{unwritten}, $flushes_all) ? undef : 0 + $!;
        };
        fail($self->{action}, $errno) if defined $errno;
    }
    return;
}

sub _drain {
    my ($self) = @_;
    while (length $self->{unwritten}) {
        my $errno = do { local $! = 0; tied(*{ $self->{handle} }) ? $self->_write_tied() : $self->_write_lowest() };
        next     if !defined $errno || $errno == EINTR && !$self->{has_lost_count};
        return 0 if $errno == EAGAIN                   && !$self->{has_lost_count};
        fail($self->{action}, $errno);
    }
    return 1;
}

# These two write some bytes, and return an error number if that fails.
sub _write_lowest {
    my ($self) = @_;
    return JSON::XS::IO::write_lowest($self->{handle}, $self->{unwritten}) ? undef : 0 + $!;
}

sub _write_tied {
    my ($self) = @_;
    my ($handle, $length) = ($self->{handle}, length $self->{unwritten});
    my $tie = tied(*{$handle});

    # WRITE should return a count and PRINT only the truth, but ties do either. One that counts
    # gives 0 for no bytes.
    my $uses_write = $tie->can('WRITE') && (!$tie->can('PRINT') || inherits($tie, 'Tie::Handle', 'PRINT'));
    my $write      = sub {
        my ($bytes) = @_;
        local ($\, $,) = (undef, undef);
        return $uses_write ? syswrite $handle, $bytes, length $bytes, 0 : print {$handle} $bytes;
    };

    my $result = $write->($self->{unwritten});
    if (!$result || $result eq '-1') {
        $self->{has_lost_count} = !$uses_write;    # PRINT may have written a part
        return 0 + $!;
    }
    my $may_be_short =
        $result =~ /\A[0-9]+\z/ && $result < $length && ($uses_write || $result > 1 && $tie->can('WRITE'));
    my $is_short = $may_be_short && ($self->{tie_counts} //= !$write->(q{}));
    substr $self->{unwritten}, 0, $is_short ? $result : $length, q{};
    return;
}

1;
