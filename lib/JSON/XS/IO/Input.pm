package JSON::XS::IO::Input;

# Gets bytes from files, handles and texts. A source is a sub that returns the next ones as UTF-8,
# or the empty string at the end. One that has croaked can be called again.

use strict;
use warnings;

use Carp                 qw(croak);
use Errno                qw(EAGAIN ECONNRESET EINTR EIO EISDIR);
use JSON::XS::IO::Handle qw(as_glob as_path attempt inherits is_stringifiable);
use Scalar::Util         qw(blessed tainted);

my $CHUNK = 32_768;

# Large, to save reads (benchmark: pick), but under the 128 KiB from which malloc maps each anew.
my $FILE_CHUNK = 122_880;

# Some layers and ties report these as the end, and only $! tells. Other values may be left in it
# by code that succeeds.
my %IS_NO_END = map { $_ => 1 } EAGAIN, ECONNRESET, EINTR, EIO, EISDIR;

# With a limit, it reads only enough to show that the file is over it. Of gzip, whose unpacked size
# is what counts, it returns the start and a source for the rest.
sub slurp {
    my ($file, $limit) = @_;
    my $path   = as_path($file);
    my $handle = _open($path);
    my @result = (q{}, $path);
    my $unread = -s $handle || 0;
    while (!$limit || length $result[0] <= $limit) {
        my $wanted = $unread > $CHUNK && !($limit && $unread > $limit) ? $unread + $CHUNK : $CHUNK;
        my $count  = attempt("read $path", sub { sysread $handle, $result[0], $wanted, length $result[0] });
        last if !$count;
        $unread -= $count;
        return [ @result, _from_file($handle, $path) ] if substr($result[0], 0, 2) eq "\x1f\x8b";
    }
    return \@result;
}

# Returns the source for whatever a reader was given, its path if it has one, and whether it is tainted.
sub from_any {
    my ($input, $is_octets, $is_lines) = @_;
    if (ref $input eq 'SCALAR' || ref $input eq 'LVALUE') {
        my $text = ${$input};
        return _from_text($text, $is_octets), undef, tainted($text);
    }
    my $glob = as_glob($input);
    return _from_glob($glob, $is_lines), undef, ${^TAINT} if $glob && !_is_replaced_temp_file($input);
    return _from_object($input, 'read'), undef, ${^TAINT}
        if blessed $input && $input->can('read') && !is_stringifiable($input);
    my $path = as_path($input);
    return _from_file(_open($path), $path), $path, ${^TAINT};
}

# A File::Temp is both a handle and a path, and encode_file gives its name to another file.
sub _is_replaced_temp_file {
    my ($input) = @_;
    return 0 if !blessed $input || !$input->isa('File::Temp') || !defined fileno $input;
    local $! = 0;
    my @named = stat "$input" or return 0;
    my @open  = stat *{$input};
    return "@named[0, 1]" ne "@open[0, 1]";
}

# Our own handles need no buffer, and a named pipe must not wait for one.
sub _from_file {
    my ($handle, $path) = @_;
    return _source($path, sub { my $bytes; defined sysread($handle, $bytes, $FILE_CHUNK) ? $bytes : undef });
}

sub _from_glob {
    my ($handle, $is_lines) = @_;
    my $tie = tied *{$handle} // return _source('the handle', sub { JSON::XS::IO::read_available($handle, $CHUNK) });
    return _from_object($handle, \&_read_unpacked) if $tie->isa('IO::Uncompress::Base');

    # READ may wait until it has all that it was asked for.
    my $kind     = _kind_of_file($tie);
    my $may_wait = $is_lines && $kind ne 'regular';
    return _from_object($handle, \&_read_line) if _has($tie, 'READLINE') && ($may_wait || !_has($tie, 'READ'));
    return _from_object($handle, $may_wait && $kind eq 'pipe' ? \&_read_byte : \&_read);
}

# A method that is inherited from Tie::Handle does not count: it only croaks.
sub _has {
    my ($tie, $method) = @_;
    return $tie->can($method) && !inherits($tie, 'Tie::Handle', $method);
}

sub _kind_of_file {
    my ($tie) = @_;
    local ($@, $!, $SIG{__DIE__});    ## no critic (RequireInitializationForLocalVars)
    my $number = $tie->can('FILENO') && eval { $tie->FILENO };
    return 'unknown' if ($number // q{}) !~ /\A[0-9]+\z/;
    return JSON::XS::IO::is_regular_file($number) ? 'regular' : 'pipe';
}

# For a tied handle, or an object with a `read` method.
sub _from_object {
    my ($object, $read) = @_;
    my $has_blocked;
    my $next = sub {
        my $count = $object->$read(my $bytes = q{}, $CHUNK);

        # Once it would have blocked, Perl's own `read` gives undef at the end.
        return q{} if !defined $count && !$! && $has_blocked;
        $has_blocked ||= $! == EAGAIN;
        return !defined $count || $count < 0 ? undef : $count ? _octets($bytes) : q{};
    };
    return _source('the handle', $next);
}

sub _from_text {
    my ($text, $is_octets) = @_;
    $text = defined $text ? "$text" : q{};
    if ($is_octets || $text =~ /\A\x1F\x8B/) { $text = _octets($text) }
    else                                     { utf8::encode($text) }
    my $offset = 0;
    return sub {
        my $bytes = substr $text, $offset, $CHUNK;
        $offset += length $bytes;
        return $bytes;
    };
}

# $next returns bytes, or undef after an error.
sub _source {
    my ($name, $next) = @_;
    my $checked = sub {
        my $bytes = $next->();
        return length $bytes || !$IS_NO_END{ 0 + $! } ? $bytes : undef;
    };
    return sub { attempt("read $name", $checked) };
}

sub _open {
    my ($path) = @_;
    return attempt("open $path", sub { open my $handle, '<:raw', $path or return; return $handle });
}

## no critic (RequireArgUnpacking) - these fill their second argument, as `read` does
sub _read      { return read $_[0], $_[1], $_[2] }
sub _read_byte { return read $_[0], $_[1], 1 }

sub _read_line {
    local $.;    ## no critic (RequireInitializationForLocalVars)
    local $/ = "\n";
    return length($_[1] = readline($_[0]) // q{});
}

sub _read_unpacked {
    my $count = &_read;    ## no critic (ProhibitAmpersandSigils)
    return $count if defined $count && $count >= 0;
    croak 'cannot read the handle: ' . (tied(*{ $_[0] })->error || 'unknown error');
}

## use critic

sub _octets {
    my ($text) = @_;
    utf8::downgrade($text, 1) or croak 'Wide character in JSON text that should be UTF-8 bytes';
    return $text;
}

1;
