package JSON::XS::IO::Handle;

# Tells paths from handles, for JSON::XS::IO::Input and JSON::XS::IO::Output.

use strict;
use warnings;

use Carp         qw(croak);
use Exporter     qw(import);
use Scalar::Util qw(blessed reftype);

our @EXPORT_OK = qw(as_glob as_path);

# Errors are the fault of whoever called JSON::XS, from any of these.
our @CARP_NOT = qw(JSON::XS::IO::Input JSON::XS::IO::Output JSON::XS::Reader);

# A reference to the glob behind a handle, or undef for anything else.
sub as_glob {
    my ($thing)   = @_;
    my $type      = reftype($thing) // reftype(\$thing);
    my $is_handle = $type eq 'GLOB' || $type eq 'IO' || blessed $thing && overload::Method($thing, '*{}');
    return $is_handle ? \*{$thing} : undef;
}

# An object with a string value, such as a Path::Tiny, is a path too.
sub as_path {
    my ($thing) = @_;
    my $is_path = ref $thing ? blessed $thing && overload::Method($thing, q{""}) : defined $thing;
    croak 'expected a path, but got ' . ($thing // 'undef') if !$is_path;
    my $path = "$thing";
    croak 'cannot open a path that contains a NUL character' if $path =~ /\0/;
    return $path;
}

1;
