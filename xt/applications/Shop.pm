package Shop;

# The rows that the applications serve, and a client that prints what they answer over loopback.

use strict;
use warnings;

use DBI;
use Exporter qw(import);
use HTTP::Tiny;
use IO::Socket::INET;
use POSIX ();

our @EXPORT_OK = qw(products used_products with_server visit);

my @NAMES = ('plain', 'a "quoted" </name>', "caf\x{e9}", "\x{20ac} \x{1f600}", "two\nlines", '42', q{});

sub _database {
    my $database = DBI->connect('dbi:SQLite::memory:', q{}, q{}, { RaiseError => 1, sqlite_unicode => 1 });
    $database->do('CREATE TABLE products (id INTEGER, name TEXT, code TEXT, price REAL, stock INTEGER, note TEXT)');
    my $insert = $database->prepare('INSERT INTO products VALUES (?, ?, ?, ?, ?, ?)');
    $insert->execute($_, "$NAMES[$_ % @NAMES] $_", 1000 + $_, $_ / 4, $_**3, $_ % 3 ? undef : $NAMES[ $_ % @NAMES ])
        for 1 .. 500;
    return $database;
}

my $database;

sub products {
    $database //= _database();
    return $database->selectall_arrayref('SELECT * FROM products ORDER BY id', { Slice => {} });
}

# As a program leaves them that has printed the numbers and added up the strings.
sub used_products {
    my $products = products();
    my ($log, $sum);
    for my $product (@{$products}) {
        $log .= "$product->{id}: $product->{price}";
        $sum += $product->{code};
        $product->{total} = $product->{price} * $product->{stock};
        $product->{kept}  = $product->{id} % 2 ? \1 : \0;
    }
    return $products;
}

sub _listener {
    return IO::Socket::INET->new(LocalAddr => '127.0.0.1', Listen => 16) // die "cannot listen: $!\n";
}

# Runs the server in a child while the client, which gets its address, runs here.
sub with_server {
    my ($server, $client) = @_;
    my $socket = _listener();
    my $pid    = fork // die "cannot fork: $!\n";
    if (!$pid) {
        eval { $server->($socket); 1 } or warn $@;
        POSIX::_exit(1);
    }
    my $address = 'http://127.0.0.1:' . $socket->sockport;
    close $socket;
    my $error = eval { $client->($address); 1 } ? undef : $@;
    kill KILL => $pid;
    waitpid $pid, 0;
    die $error if defined $error;
    return;
}

sub visit {
    my ($address) = @_;
    my $client    = HTTP::Tiny->new(proxy => undef, http_proxy => undef, keep_alive => 0);
    my @bodies    = (qq({"a":[1,2.0,"3",-0.5e1,null,true],"\xc3\xa9":"\\ud83d\\ude00/"}), '[18446744073709551616]');
    my %json      = (headers => { 'Content-Type' => 'application/json' });
    for my $response ((map { $client->get("$address/$_") } qw(products used)),
        map { $client->post("$address/echo", { %json, content => $_ }) } @bodies)
    {
        print "$response->{status} $response->{content}\n";
    }
    return;
}

1;
