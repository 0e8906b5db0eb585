package JSON::XS::Error;

use strict;
use warnings;

use overload q{""} => sub { $_[0]{text} }, bool => sub {1}, fallback => 1;

sub _new {    ## no critic (ProhibitUnusedPrivateSubroutines) - called from Rust
    my (%fields) = @_;
    return bless \%fields, __PACKAGE__;
}

sub message { my ($self) = @_; return $self->{message} }
sub offset  { my ($self) = @_; return $self->{offset} }
sub line    { my ($self) = @_; return $self->{line} }
sub column  { my ($self) = @_; return $self->{column} }
sub pointer { my ($self) = @_; return $self->{pointer} }
sub file    { my ($self) = @_; return $self->{file} }

1;

__END__

=head1 NAME

JSON::XS::Error - what is wrong with a JSON text, and where

=head1 DESCRIPTION

A coder with C<error_objects> throws these. L<JSON::XS> describes their methods.

=cut
