package JSON::XS::Input;

# Gets bytes from files, handles and texts. A source is a sub that returns the next ones as UTF-8,
# or the empty string at the end.

use strict;
use warnings;

use Carp             qw(croak);
use JSON::XS::Handle qw(as_path);

our @CARP_NOT = qw(JSON::XS::Reader);

my $CHUNK = 65_536;

# With a limit, it reads only enough to show that the file is over it.
sub slurp {
    my ( $file, $limit ) = @_;
    my $path   = as_path($file);
    my $handle = _open($path);
    local $!;    ## no critic (RequireInitializationForLocalVars)
    my @result = ( q{}, $path );
    my $wanted = ( -s $handle || 0 ) + 1;
    $wanted = $limit + $CHUNK if $limit && $wanted > $limit + $CHUNK;
    while ( !$limit || length $result[0] <= $limit ) {
        my $count = read $handle, $result[0], $wanted, length $result[0];
        croak "cannot read $path: $!" if !defined $count;
        last                          if $count < $wanted && eof $handle;
        $wanted = length $result[0];
    }
    return \@result;
}

sub from_path {
    my ($path) = @_;
    return from_glob( _open($path), $path );
}

sub from_glob {
    my ( $handle, $name ) = @_;
    $name //= 'the handle';
    my $tie = tied *{$handle};
    return from_object( $handle, $tie->can('READ') || !$tie->can('READLINE') ? \&_read : \&_read_line, $tie )
      if $tie;

    # Nothing waits on a regular file, so it is read in big pieces.
    my $is_file = ( fileno $handle // -1 ) >= 0 && -f $handle && !grep { $_ eq 'utf8' } PerlIO::get_layers($handle);
    return sub {
        local $! = 0;
        my $bytes;
        if ($is_file) { defined _read( $handle, $bytes, $CHUNK ) or undef $bytes }
        else          { $bytes = JSON::XS::_read_available( $handle, $CHUNK ) }    ## no critic (ProtectPrivateSubs)
        return $bytes // _fail($name);
    };
}

# For a tied handle, or an object with a `read` method.
sub from_object {
    my ( $object, $read, $tie ) = @_;
    return sub {
        local $! = 0;
        my $count = $object->$read( my $bytes = q{}, $CHUNK );
        _fail( 'the handle', $tie ) if !defined $count || $count < 0;
        return q{}                  if !$count;
        return _octets($bytes);
    };
}

sub from_text {
    my ( $text, $is_octets ) = @_;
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

## no critic (RequireArgUnpacking) - these fill their second argument, as `read` does
sub _read { return read $_[0], $_[1], $_[2] }
sub _read_line { return length( $_[1] = readline( $_[0] ) // q{} ) }
## use critic

sub _octets {
    my ($text) = @_;
    utf8::downgrade( $text, 1 ) or croak 'Wide character in JSON text that should be UTF-8 bytes';
    return $text;
}

sub _fail {
    my ( $name, $tie ) = @_;
    my $reason = $tie && $tie->isa('IO::Uncompress::Base') ? $tie->error : "$!";
    croak "cannot read $name: " . ( $reason || 'unknown error' );
}

1;
