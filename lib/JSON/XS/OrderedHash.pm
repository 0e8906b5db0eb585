package JSON::XS::OrderedHash;

# JSON/XS.pm names the methods for JSON::XS::Loader.

use 5.026;
use warnings;
no warnings 'redefine';

# Storable saves these fields, and src/perl/ordered.rs knows the first two. A decoded hash starts
# packed, which is cheaper: it has no $VALUES, and its values follow $KEYS in their order.
my $VALUES = 0;    # a plain hash
my $KEYS   = 1;    # in order, with undef where one was deleted; other hashes may share it
my $PLACES = 2;    # each key's index, from the first delete on
my $CURSOR = 3;    # the index at which iterating goes on
my $FIRST  = 4;    # no key comes before this index

sub TIEHASH {
    my ($class, @pairs) = @_;
    my $self = bless [ {}, [] ], $class;
    $self->STORE(splice @pairs, 0, 2) while @pairs;
    return $self;
}

sub FETCH  { my ($self, $key) = @_; return +($self->[$VALUES] // $self->_unpack)->{$key} }
sub EXISTS { my ($self, $key) = @_; return exists(($self->[$VALUES] // $self->_unpack)->{$key}) }
sub SCALAR { my ($self) = @_; return scalar keys %{ $self->[$VALUES] // $self->_unpack } }
sub CLEAR  { my ($self) = @_; @{$self} = ({}, []); return }

sub STORE {
    my ($self, $key, $value) = @_;
    if (!EXISTS($self, $key)) {
        push @{ $self->_own_keys }, "$key";
        $self->[$PLACES]{$key} = $#{ $self->[$KEYS] } if $self->[$PLACES];
    }
    return $self->[$VALUES]{$key} = $value;
}

sub DELETE {
    my ($self, $key) = @_;
    return undef       if !EXISTS($self, $key);    ## no critic (ProhibitExplicitReturnUndef)
    $self->_close_gaps if !$self->[$PLACES] || @{ $self->[$KEYS] } > 2 * $self->SCALAR;
    $self->_own_keys->[ delete $self->[$PLACES]{$key} ] = undef;
    return delete $self->[$VALUES]{$key};
}

sub FIRSTKEY {
    my ($self) = @_;
    $self->_unpack if !$self->[$VALUES];
    $self->[$CURSOR] = $self->[$FIRST];
    my $key = $self->NEXTKEY;
    $self->[$FIRST] = $self->[$CURSOR] - 1 if defined $key;
    return $key;
}

sub NEXTKEY {
    my ($self) = @_;
    $self->_unpack if !$self->[$VALUES];
    my $key;
    $key = $self->[$KEYS][ $self->[$CURSOR]++ ] while !defined $key && ($self->[$CURSOR] // 0) < @{ $self->[$KEYS] };
    return $key;
}

# In one statement, so that no signal handler comes between its halves.
sub _unpack {
    my ($self) = @_;
    @{ $self->[$VALUES] = {} }{ @{ $self->[$KEYS] } } = splice @{$self}, $KEYS + 1;
    return $self->[$VALUES];
}

sub _own_keys {
    my ($self) = @_;
    $self->[$KEYS] = [ @{ $self->[$KEYS] } ] if Internals::SvREFCNT(@{ $self->[$KEYS] }) > 1;
    return $self->[$KEYS];
}

# Done only when half the keys are gone, so a delete takes constant time on average.
sub _close_gaps {
    my ($self) = @_;
    my $keys = $self->_own_keys;
    $self->[$CURSOR] = grep {defined} @{$keys}[ 0 .. ($self->[$CURSOR] // 0) - 1 ];
    $self->[$FIRST]  = 0;
    @{$keys} = grep {defined} @{$keys};
    $self->[$PLACES] = { map { $keys->[$_] => $_ } 0 .. $#{$keys} };
    return;
}

1;
