package Hooked;

# Values that run a block whenever the module under test touches them.

use v5.26;
use warnings;

use Exporter 'import';
use Symbol ();

our @EXPORT_OK = qw(
    convertible freezable stringifiable on_destroy
    tied_scalar tied_array tied_hash input_handle chunked_handle output_handle
);

sub convertible : prototype(&)   { my ($code) = @_; return bless [$code], 'Convertible' }
sub freezable : prototype(&)     { my ($code) = @_; return bless [$code], 'Freezable' }
sub stringifiable : prototype(&) { my ($code) = @_; return bless [$code], 'Stringifiable' }
sub on_destroy : prototype(&)    { my ($code) = @_; return bless [$code], 'Destructible' }

# A reference to a scalar whose value is the block's.
sub tied_scalar : prototype(&) {
    my ($fetch) = @_;
    tie my $scalar, 'Hooked::Scalar', $fetch;
    return \$scalar;
}

sub tied_array : prototype(&@) {
    my ($hook, @items) = @_;
    tie my @array, 'Hooked::Array', $hook, @items;
    return \@array;
}

# The hash keeps the order of its pairs.
sub tied_hash : prototype(&@) {
    my ($hook, @pairs) = @_;
    tie my %hash, 'Hooked::Hash', $hook, @pairs;
    return \%hash;
}

# Each read gets the block's value: '' at the end, undef for a failure.
sub input_handle : prototype(&) {
    my ($read) = @_;
    return _tied_handle($read);
}

sub chunked_handle {
    my @chunks = grep {length} @_;
    return input_handle { shift @chunks // '' };
}

# The block gets each piece written, and returns false for a failure.
sub output_handle : prototype(&) {
    my ($write) = @_;
    return _tied_handle($write);
}

sub _tied_handle {
    my ($code) = @_;
    my $handle = Symbol::gensym();
    tie *$handle, 'Hooked::Handle', $code;
    return $handle;
}

package Convertible {
    sub TO_JSON { return $_[0][0]->(@_) }
}

package Freezable {
    our $THAW = sub { my (undef, undef, @values) = @_; return [ 'thawed', @values ] };
    sub FREEZE { return $_[0][0]->(@_) }
    sub THAW   { return $THAW->(@_) }
}

package Stringifiable {
    use overload '""' => sub { $_[0][0]->() }, bool => sub {1}, fallback => 1;
}

package Destructible {
    sub TO_JSON { return 'doomed' }
    sub DESTROY { return $_[0][0] && $_[0][0]->() }
}

package Hooked::Scalar {
    sub TIESCALAR { my ($class, $fetch) = @_; return bless [$fetch], $class }
    sub FETCH     { return scalar $_[0][0]->() }
    sub STORE     { die "stored into a tied scalar\n" }
}

package Hooked::Array {
    sub TIEARRAY  { my ($class, $hook, @items) = @_; return bless { hook => $hook, items => \@items }, $class }
    sub FETCHSIZE { my ($self) = @_; $self->{hook}->(); return scalar $self->{items}->@* }
    sub FETCH     { my ($self, $index) = @_; $self->{hook}->(); return $self->{items}[$index] }
    sub CLEAR     { my ($self) = @_; return $self->{items} = [] }
}

package Hooked::Hash {
    use List::Util 'pairkeys';

    sub TIEHASH {
        my ($class, $hook, @pairs) = @_;
        return bless { hook => $hook, keys => [ pairkeys @pairs ], values => {@pairs} }, $class;
    }
    sub FIRSTKEY { my ($self) = @_; $self->{next} = 0; return $self->NEXTKEY }
    sub NEXTKEY  { my ($self) = @_; $self->{hook}->(); return $self->{keys}[ $self->{next}++ ] }
    sub FETCH    { my ($self, $key) = @_; $self->{hook}->(); return $self->{values}{$key} }
    sub EXISTS   { my ($self, $key) = @_; return exists $self->{values}{$key} }
    sub CLEAR    { my ($self) = @_; return $self->{keys} = [] }
}

package Hooked::Handle {
    sub TIEHANDLE { my ($class, $code)   = @_; return bless { code => $code, unread => '' }, $class }
    sub PRINT     { my ($self,  @pieces) = @_; return $self->{code}->(join '', @pieces) }

    sub READ {    ## no critic (RequireArgUnpacking)
        my ($self, undef, $length, $offset) = @_;
        $self->{unread} = $self->{code}->() // return if !length $self->{unread};
        my $piece = substr $self->{unread}, 0, $length, '';
        $_[1] = substr($_[1] // '', 0, $offset // 0) . $piece;
        return length $piece;
    }
}

1;
