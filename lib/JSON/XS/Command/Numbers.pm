package JSON::XS::Command::Numbers;

# The user's code sees plain Perl numbers, which have lost their spelling. This notes the numbers
# beforehand, and afterwards gives those that the code has left alone back their form.

use 5.026;
use warnings;
no warnings qw(experimental recursion);

use JSON::XS     ();
use Scalar::Util qw(dualvar isdual readonly);

# A note on a number: the scalar that held it, how it was read, and what the code saw.
my ($SLOT, $AS_READ, $PLAIN) = (0 .. 2);

# Before perl 5.36 a number that was printed is a string too, but `.= ''` leaves only a string.
*_is_number = defined &builtin::created_as_number ? \&builtin::created_as_number : sub {
    state $flags = require B && B::SVp_IOK() | B::SVp_NOK();
    return B::svref_2object(\$_[0])->FLAGS & $flags;
};

# Each object counts as a reference to its package. So this tells, without a search that would take
# longer than the decoding did, that a record has no numbers with a spelling of their own.
sub _package_references { return Internals::SvREFCNT(%JSON::XS::Number::) }

# The first object adds references that stay.
_plain(JSON::XS->new->_keep_spelling->decode('1.0'));    ## no critic (ProtectPrivateSubs)
my $WITHOUT_OBJECTS = _package_references();

# Takes a reference to the value, and returns false if there is nothing to note. Plain numbers need
# a note only where being used as a string would make them one.
sub make_plain {
    my ($class, $root, $notes_plain_numbers) = @_;
    return if !$notes_plain_numbers && _package_references() == $WITHOUT_OBJECTS;
    my $self = bless { root => $root, notes => {}, notes_plain_numbers => $notes_plain_numbers }, $class;
    $self->{places} = $self->_note_members(_aliases(${$root})) // return;
    return $self;
}

sub _aliases { return \@_ }

# Runs the code while the numbers are as they were read. The user's code may have kept the value,
# so they are made plain again afterwards.
sub as_read {
    my ($self, $code) = @_;
    local $self->{undo} = [];
    $self->_restore($_->[$SLOT], $_) for values %{ $self->{notes} };
    $self->_restore_copies(_aliases(${ $self->{root} }), $self->{places});
    $code->();
    ${ $_->[0] } = $_->[1] for reverse @{ $self->{undo} };
    return;
}

# Returns the places of the numbers in an array or hash: for each key a note, or such places again.
sub _note_members {
    my ($self, $container) = @_;
    return if $self->{seen}{ 0 + $container }++;    # other formats have cycles

    my ($is_hash, $takes_all, $places) = (ref $container eq 'HASH', $self->{notes_plain_numbers});
    my @keys =
        $is_hash
        ? grep { $takes_all || ref $container->{$_} } keys %{$container}
        : grep { $takes_all || ref $container->[$_] } keys @{$container};
    for my $key (@keys) {
        my $value = $is_hash ? $container->{$key} : $container->[$key];
        my $type  = ref $value;
        if ($type eq 'HASH' || $type eq 'ARRAY') {
            $places->{$key} = $self->_note_members($value) // next;
        }
        elsif ($type ? $type eq 'JSON::XS::Number' : _is_number($value)) {
            my $slot  = $is_hash ? \$container->{$key} : \$container->[$key];
            my $plain = $type    ? _plain($value)      : $value;
            ${$slot} = $plain if $type;
            $places->{$key} = $self->{notes}{ 0 + $slot } = [ $slot, $value, $plain ];
        }
    }
    return $places;
}

# An integer beyond 64 bits is a string. It gets a numeric side, which `.= ''` takes away.
sub _plain {
    my ($number) = @_;
    my $digits   = "$number";
    my $plain    = JSON::XS::decode_json($digits);
    return _is_number($plain) ? $plain : dualvar(0 + $digits, $plain);
}

# Finds the numbers that are in their old place but in a new scalar, as after `$_ = {%$_}`.
sub _restore_copies {
    my ($self, $container, $places) = @_;
    my $is_hash = ref $container eq 'HASH';
    return if !$is_hash && ref $container ne 'ARRAY';

    for my $key (keys %{$places}) {
        next if $is_hash ? !exists $container->{$key} : $key !~ /\A[0-9]{1,15}\z/ || !exists $container->[$key];
        my ($slot, $place) = ($is_hash ? \$container->{$key} : \$container->[$key], $places->{$key});
        if    (ref $place eq 'HASH')         { $self->_restore_copies(${$slot}, $place) }
        elsif (!$self->{notes}{ 0 + $slot }) { $self->_restore($slot, $place) }
    }
    return;
}

sub _restore {
    my ($self, $slot, $note) = @_;
    my ($now, $plain) = (${$slot}, $note->[$PLAIN]);
    my $is_big = ref $note->[$AS_READ] && isdual $plain;
    return if ref $now || readonly ${$slot};
    return if !($is_big ? isdual $now && $now eq $plain : _is_number($now) && $now == $plain);
    push @{ $self->{undo} }, [ $slot, ${$slot} ];
    ${$slot} = $note->[$AS_READ];
    return;
}

1;
