package JSON::XS::IO::Draft;

# A new file that removes itself unless it is saved. A method that fails returns false and sets $!.

use strict;
use warnings;

use Errno      qw(EEXIST);
use Fcntl      qw(O_CREAT O_EXCL O_WRONLY);
use IO::Handle ();

sub new {
    my ($class,   $folder, $mode) = @_;
    my ($attempt, $handle, $path) = (0);
    while (!sysopen $handle, $path = "$folder.json-xs-$$-$attempt", O_WRONLY | O_CREAT | O_EXCL, $mode) {
        return if $! != EEXIST;
        $attempt++;
    }
    binmode $handle;
    return bless { path => $path, handle => $handle, process => $$ }, $class;
}

sub handle { my ($self) = @_; return $self->{handle} }

sub save_as {
    my ($self, $target) = @_;
    return
           IO::Handle::sync($self->{handle})
        && close($self->{handle})
        && rename($self->{path}, $target)
        && delete $self->{path};
}

sub DESTROY {
    my ($self) = @_;
    return if !defined $self->{path} || $self->{process} != $$;
    local $! = 0;
    close $self->{handle};
    unlink $self->{path};
    return;
}

sub CLONE_SKIP { return 1 }

1;
