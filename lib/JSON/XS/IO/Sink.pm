package JSON::XS::IO::Sink;

# Writes UTF-8 to a handle, and knows what became of every byte. What a handle refuses because it
# would block is kept for the next call. After any other failure, every call croaks.

use strict;
use warnings;

use Carp                  qw(croak);
use Errno                 qw(EAGAIN EINTR EIO);
use JSON::XS::IO::Charset ();
use JSON::XS::IO::Handle  qw(attempt fail inherits);

sub new {
    my ($class, $handle, $name) = @_;
    return bless { handle => $handle, action => "write $name", unwritten => q{} }, $class;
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
    $self->_drain;
    return if tied *{ $self->{handle} };
    return attempt($self->{action}, sub { JSON::XS::IO::flush_lowest($self->{handle}) });
}

sub _take {
    my ($self, $piece, $flushes_all) = @_;
    my $handle = $self->{handle};
    $self->_check;
    if (tied *{$handle}) {
        $self->{unwritten} .= $piece;
        return;
    }

    $self->{is_broken} = 1;    # stays if a layer dies
    my @layers  = PerlIO::get_layers($handle, output => 1);
    my $charset = $self->{charsets}{"@layers"} //= JSON::XS::IO::Charset->new(@layers);
    for my $part ($charset ? $charset->fit($piece) : $piece) {
        my ($bytes, $errno) = do { local $! = 0; (JSON::XS::IO::pass_layers($handle, $part, $flushes_all), 0 + $!) };
        fail($self->{action}, $errno) if !defined $bytes;
        $self->{unwritten} .= $bytes;
    }
    $self->{is_broken} = 0;
    return;
}

sub _drain {
    my ($self) = @_;
    while (length $self->{unwritten}) {
        my $errno = do { local $! = 0; tied(*{ $self->{handle} }) ? $self->_write_tied() : $self->_write_lowest() };
        next                   if !defined $errno || $errno == EINTR && !$self->{is_broken};
        $self->{is_broken} = 1 if $errno != EAGAIN;
        fail($self->{action}, $errno);
    }
    return;
}

sub _check {
    my ($self) = @_;
    return if !$self->{is_broken};
    $! = EIO;    ## no critic (RequireLocalizedPunctuationVars) - so that nobody waits to try again
    croak "cannot $self->{action}: an earlier write has failed";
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

    $self->{is_broken} = 1;    # stays if the tie dies, or does not say how much it took
    my $result = $write->($self->{unwritten});
    if (!$result || $result eq '-1') {
        $self->{is_broken} = !$uses_write;
        return 0 + $!;
    }
    my $may_be_short = $result =~ /\A[0-9]+\z/ && $result < $length && ($uses_write || $result > 1);
    my $is_short     = $may_be_short && ($self->{tie_counts} //= !$write->(q{}));
    substr $self->{unwritten}, 0, $is_short ? $result : $length, q{};
    $self->{is_broken} = 0;
    return;
}

1;
