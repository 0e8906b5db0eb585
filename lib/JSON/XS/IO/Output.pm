package JSON::XS::IO::Output;

# Takes a text to a handle or a file. Each opener returns two subs: one takes a piece of UTF-8,
# and the other is called after the last piece.

use strict;
use warnings;

use Carp                 qw(croak);
use Errno                qw(ELOOP ENOENT);
use Fcntl                qw(S_IMODE);
use IO::Handle           ();
use JSON::XS::IO::Draft  ();
use JSON::XS::IO::Handle qw(as_glob as_path);
use JSON::XS::IO::Sink   ();

my $MOST_LINKS = 40;

sub to_handle {
    my ($thing) = @_;
    my $handle  = as_glob($thing) // croak 'expected a handle, but got ' . ($thing // 'undef');
    my $sink    = JSON::XS::IO::Sink->new($handle, 'the handle');
    return [ sub { $sink->put(@_) }, sub { $sink->flush } ];
}

# The text goes to a new file beside the old one, and takes its name once it is safely on disk.
sub to_file {
    my ($file) = @_;
    my $path = as_path($file);
    local $! = 0;
    my $target = _follow_links($path);
    my @old    = stat $target;
    croak "cannot write $path: $!"                       if !@old && $! != ENOENT;
    croak "cannot write $path: it is not a regular file" if @old  && !-f _;

    my $draft = JSON::XS::IO::Draft->new(_folder_of($target), @old ? oct 600 : oct 666)
        // croak "cannot write $path: $!";
    my $handle = $draft->handle;
    my $finish = sub {
        local $! = 0;
        $handle->flush or croak "cannot write $path: $!";
        if (@old) {

            # Only root may give a file away, but anyone may keep a group of theirs.
            chown @old[ 4, 5 ], $handle or chown -1, $old[5], $handle;
            chmod S_IMODE($old[2]), $handle or croak "cannot write $path: $!";
        }
        $draft->save_as($target) or croak "cannot write $path: $!";
    };
    my $sink = JSON::XS::IO::Sink->new($handle, $path);
    return [ sub { $sink->put(@_) }, $finish ];
}

sub _follow_links {
    my ($path) = @_;
    my $target = $path;
    for (0 .. $MOST_LINKS) {
        my $link = readlink $target // return $target;

        # The caller has chosen to write wherever this path leads.
        ($link) = $link =~ /\A(.*)\z/s;
        $target = $link =~ m{\A/} ? $link : _folder_of($target) . $link;
    }
    local $! = ELOOP;
    croak "cannot write $path: $!";
}

sub _folder_of {
    my ($path) = @_;
    return substr $path, 0, 1 + rindex $path, q{/};
}

1;
