package JSON::XS::IO::Output;

# Takes a text to a handle or a file. An output is a hash of three subs, each of which croaks if it
# fails, and returns false if it would block:
#   put     takes a piece of UTF-8, even then
#   flush   sends all pieces on
#   finish  follows the last piece

use strict;
use warnings;

use Carp                 qw(croak);
use Errno                qw(EAGAIN);
use Fcntl                qw(O_WRONLY SEEK_END);
use JSON::XS::IO::Handle qw(as_glob as_path attempt fail);
use JSON::XS::IO::Sink   ();

# How gzip starts, and UTF-16 or UTF-32 with and without a byte order mark. A run of NULs alone is
# no sign: a log that was truncated in place has one.
my $MARKED_START   = qr/\A(?:\x1F\x8B|\xFF\xFE|(?:\0\0)?\xFE\xFF)/;
my $UNMARKED_START = qr/\A(?:\0{3}|\0)?[^\0]\0/;

# These two are for a single text, which cannot wait. They return its `put` and its `finish`.
sub to_handle {
    my ($thing) = @_;
    my $output  = for_handle(as_glob($thing) // croak 'expected a handle, but got ' . ($thing // 'undef'));
    my $at_once = sub {
        my ($step) = @_;
        return sub { $step->(@_) or fail('write the handle', EAGAIN) };
    };
    return [ map { $at_once->($_) } @{$output}{qw(put finish)} ];
}

sub to_file {
    my ($file) = @_;
    return [ @{ for_replacing(as_path($file)) }{qw(put finish)} ];
}

sub for_handle {
    my ($handle, $name) = @_;
    my $sink  = JSON::XS::IO::Sink->new($handle, $name // 'the handle');
    my $flush = sub { $sink->flush };
    return { put => sub { $sink->put(@_) }, flush => $flush, finish => $flush };
}

# Without a buffer, each piece is one write to the system.
sub for_appending {
    my ($path) = @_;
    my $handle = attempt("write $path", sub { open my $handle, '>>:unix', $path or return; return $handle });
    my $output = for_handle($handle, $path);
    $output->{ends_within_line} = _last_byte($path, $handle) ne "\n";
    my $flush = $output->{flush};
    $output->{finish} = sub {
        $flush->() && attempt("write $path", sub { close $handle or undef });
    };
    return $output;
}

sub _last_byte {
    my ($path, $handle) = @_;
    local $! = 0;
    return "\n" if !-f $handle || !-s _ || !open my $file, '<:unix', $path;
    sysread $file, my $head, 5;
    sysseek $file, -1, SEEK_END;
    sysread $file, my $byte, 1;
    close $file;
    croak "cannot write $path: lines can only be added to UTF-8, not to gzip, UTF-16 or UTF-32"
        if ($head // q{}) =~ /$MARKED_START|$UNMARKED_START/;
    return $byte // "\n";
}

# src/system/draft.rs does the work.
sub for_replacing {
    my ($path) = @_;
    _refuse_taint($path);

    # The name that perl's own `open` would use.
    my $name = $path;
    utf8::encode($name) if utf8::is_utf8($name);

    my $draft;
    my $check = sub {
        my ($errno, $cause) = @_ or return 1;
        fail("write $path", $errno, $cause);
    };
    $check->(JSON::XS::IO::create_draft(\$draft, $name));
    return {
        put    => sub { $check->(JSON::XS::IO::write_draft(\$draft, @_)) },
        flush  => sub {1},
        finish => sub { $check->(JSON::XS::IO::save_draft(\$draft)) },
    };
}

# Perl dies or warns, as -T or -t asks. Nothing is opened, as the name is empty.
sub _refuse_taint {
    my ($path) = @_;
    local $! = 0;
    sysopen my $nothing, substr($path, 0, 0), O_WRONLY if ${^TAINT};
    return;
}

1;
