package JSON::XS::IO::Input;

# Gets bytes from files, handles and texts. A source is a sub that returns the next ones as UTF-8,
# or the empty string at the end.

use strict;
use warnings;

use Carp                 qw(croak);
use Errno                qw(EINTR);
use JSON::XS::IO::Handle qw(as_path);

our @CARP_NOT = qw(JSON::XS::Reader);

my $CHUNK = 32_768;

# With a limit, it reads only enough to show that the file is over it.
sub slurp {
    my ($file, $limit) = @_;
    my $path   = as_path($file);
    my $handle = _open($path);
    local $!;    ## no critic (RequireInitializationForLocalVars)
    my @result = (q{}, $path);
    my $unread = -s $handle || 0;
    while (!$limit || length $result[0] <= $limit) {
        my $wanted = $unread > $CHUNK && !($limit && $unread > $limit) ? $unread + $CHUNK : $CHUNK;
        my $count  = _system_read($handle, \$result[0], $wanted) // croak "cannot read $path: $!";
        last if !$count;
        $unread -= $count;
    }
    return \@result;
}

sub from_path {
    my ($path) = @_;
    my $handle = _open($path);
    return sub {
        local $! = 0;
        _system_read($handle, \(my $bytes = q{}), $CHUNK) // _fail($path);
        return $bytes;
    };
}

sub from_glob {
    my ($handle) = @_;
    if (my $tie = tied *{$handle}) {
        my $has_only_lines = $tie->can('READLINE') && !$tie->can('READ');
        return from_object($handle, $has_only_lines ? \&_read_line : \&_read, $tie);
    }
    return sub {
        local $! = 0;
        return JSON::XS::_read_available($handle, $CHUNK)    ## no critic (ProtectPrivateSubs)
            // _fail('the handle');
    };
}

# For a tied handle, or an object with a `read` method.
sub from_object {
    my ($object, $read, $tie) = @_;
    return sub {
        local $! = 0;
        my $count = $object->$read(my $bytes = q{}, $CHUNK);
        _fail('the handle', $tie) if !defined $count || $count < 0;
        return q{}                if !$count;
        return _octets($bytes);
    };
}

sub from_text {
    my ($text, $is_octets) = @_;
    $text = defined $text ? "$text" : q{};
    if ($is_octets) { $text = _octets($text) }
    else            { utf8::encode($text) }
    my $offset = 0;
    return sub {
        my $bytes = substr $text, $offset, $CHUNK;
        $offset += length $bytes;
        return $bytes;
    };
}

sub _open {
    my ($path) = @_;
    local $!;    ## no critic (RequireInitializationForLocalVars)
    open my $handle, '<:raw', $path or croak "cannot open $path: $!";
    return $handle;
}

# Appends to the text. Our own handles need no buffer, and a named pipe must not wait for one.
sub _system_read {
    my ($handle, $text, $most) = @_;
    my $count;
    do { $count = sysread $handle, ${$text}, $most, length ${$text} } while !defined $count && $! == EINTR;
    return $count;
}

## no critic (RequireArgUnpacking) - these fill their second argument, as `read` does
sub _read { return read $_[0], $_[1], $_[2] }

sub _read_line {
    local $.;    ## no critic (RequireInitializationForLocalVars)
    return length($_[1] = readline($_[0]) // q{});
}

## use critic

sub _octets {
    my ($text) = @_;
    utf8::downgrade($text, 1) or croak 'Wide character in JSON text that should be UTF-8 bytes';
    return $text;
}

sub _fail {
    my ($name, $tie) = @_;
    my $reason = $tie && $tie->isa('IO::Uncompress::Base') ? $tie->error : "$!";
    croak "cannot read $name: " . ($reason || 'unknown error');
}

1;
