# What callbacks return is used at once, and lives no longer than it is needed.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Devel::Peek ();
use Hooked      qw(convertible freezable on_destroy output_handle);
use JSON::XS;
use List::Util qw(uniq);
use TestKit    qw(coder in_child $LIGHT);

my $COUNT = $LIGHT ? 5 : 50;
my ($alive, $most_alive);

sub row {
    $most_alive = $alive if ++$alive > $most_alive;
    return on_destroy { $alive-- };
}

sub most_alive : prototype(&) {
    my ($code) = @_;
    ($alive, $most_alive) = (0, 0);
    $code->();
    return $alive ? "$alive left over" : $most_alive;
}

@Fetching::Array::ISA = 'Hooked::Array';
@Fetching::Hash::ISA  = 'Hooked::Hash';
sub Fetching::Array::FETCH { return $_[0]{hook}->('fetch') }
sub Fetching::Hash::FETCH  { return $_[0]{hook}->($_[1]) }

sub fetching_array : prototype(&) {
    my ($fetch) = @_;
    tie my @array, 'Fetching::Array', sub { @_ && $fetch->() }, 1 .. $COUNT;
    return \@array;
}

sub fetching_hash : prototype(&) {
    my ($fetch) = @_;
    tie my %hash, 'Fetching::Hash', sub { @_ && $fetch->(@_) }, map { $_ => 1 } 1 .. $COUNT;
    return \%hash;
}

sub in_array { my ($item) = @_; return [ ($item) x $COUNT ] }

sub in_hash {
    my ($item) = @_;
    return { map { $_ => $item } 1 .. $COUNT };
}

my %data = (
    'TO_JSON, in an array'     => in_array(convertible { row() }),
    'TO_JSON, in a hash'       => in_hash(convertible { row() }),
    'TO_JSON, giving an array' => in_array(convertible { [ 1, [ row() ] ] }),
    'TO_JSON, giving a hash'   => in_hash(convertible { +{ a => row() } }),
    'a chain of TO_JSON'       => in_array(
        convertible {
            my $row = row();
            convertible { $row && [] }
        }
    ),
    'FREEZE'                 => in_array(freezable { (1, row()) }),
    'a tied array'           => fetching_array { row() },
    'a tied array of arrays' => fetching_array { [ row() ] },
    'a tied hash'            => fetching_hash { row() },
    'a tied hash of hashes'  => fetching_hash { +{ a => row() } },
);
for my $name (sort keys %data) {
    my @peaks;
    for my $flags ([], ['canonical'], ['pretty']) {
        my $coder = coder(qw(convert_blessed allow_tags), @$flags);
        push @peaks, most_alive { $coder->encode($data{$name}) };
        push @peaks, most_alive {
            $coder->encode_to(output_handle {1}, $data{$name})
        };
    }
    push @peaks, most_alive { coder(qw(convert_blessed rfc8785))->encode($data{$name}) } if $name ne 'FREEZE';
    like "@peaks", qr/\A[12](?: [12])+\z/, "$name: each result is freed once it is written";
}

my @buffer;
my $rows = '{' . join(',', map {qq("$_":["$_"])} 1 .. $COUNT) . '}';
is encode_json(fetching_hash { @buffer = "$_[0]"; \@buffer }), $rows, 'FETCH may reuse its result for the next key';

package Cursor {
    sub TIEHASH  { return bless { row => 0 }, shift }
    sub FIRSTKEY { return $_[0]{row} = 1 }
    sub NEXTKEY  { return ++$_[0]{row} <= $COUNT ? $_[0]{row} : undef }
    sub FETCH    { return ["$_[0]{row}"] }
}
tie my %cursor, 'Cursor';
is coder(@$_)->encode(\%cursor), $rows, "FETCH comes before NEXTKEY moves on (@$_)" for [], ['canonical'];

# Perl lets 256 scalars share a buffer, and copies the string for any more.
for my $length ($LIGHT ? 200 : (200, 2000)) {
    my $dumps = in_child {
        my $list   = decode_json('[' . join(',', ('"' . 'x' x $length . '"') x 300) . ']');
        my @copies = map { [@$list] } 1 .. 10;
        Devel::Peek::Dump($_, 1) for map {@$_} @copies;
    };
    my @buffers = $dumps =~ /^\s*PV = (0x\w+)/mg;
    is scalar @buffers, 3000, "ten copies of 300 equal strings of $length bytes";
    cmp_ok scalar(uniq @buffers), '<=', 300, 'need no buffers of their own';
}

done_testing;
