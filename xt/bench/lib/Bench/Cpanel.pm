package Bench::Cpanel;

# JSON::XS::Cpanel against the Cpanel::JSON::XS that it stands in for, each with its own defaults.

use strict;
use warnings;

use HTTP::Tiny;
use IPC::Open2  qw(open2);
use Time::HiRes qw(time);

use AuthorTest qw(checkout_path);
use Bench::Entrants;
use Bench::Race qw(best_of cases chosen race);

my $REQUESTS_IN_A_TURN = 2;

# As Mojo::JSON sets its coder.
my $MOJO_OPTIONS = 'canonical,allow_unknown,allow_blessed,convert_blessed,stringify_infnan,escape_slash';

sub entrants {
    my ($bench) = @_;
    my ($real)  = $bench->{entrants}->peer('Cpanel::JSON::XS') or return;
    return ($real, { %{ $bench->{entrants}->ours }, name => 'JSON::XS::Cpanel', module => 'JSON::XS::Cpanel' });
}

sub cpanel {
    my ($bench) = @_;
    my @field   = entrants($bench) or return;
    my @files   = @{ $bench->{files} };
    return (
        race($bench, 'Stand-in, decode',                     \@field, cases(decode => undef,         @files)),
        race($bench, 'Stand-in, encode',                     \@field, cases(encode => undef,         @files)),
        race($bench, 'Stand-in, encode as Mojolicious does', \@field, cases(encode => $MOJO_OPTIONS, @files)),
    );
}

sub _start_server {
    my ($entrant, @switches) = @_;
    my $folder = checkout_path('xt/applications');
    my @libs   = map {"-I$_"} $folder, Bench::Entrants::libs_of('frameworks');
    my %server;
    $server{pid} = open2($server{output}, $server{input}, Bench::Entrants::perl_of($entrant),
        @libs, @switches, "$folder/mojolicious.pl", '--serve');
    chomp($server{address} = readline($server{output}) // die "the server on $entrant->{name} did not start\n");
    return \%server;
}

sub _timer {
    my ($server) = @_;
    my $client = HTTP::Tiny->new(proxy => undef, http_proxy => undef, keep_alive => 0);
    return sub {
        my $start = time;
        $client->get("$server->{address}/products")->{success} or die "a request failed\n" for 1 .. $REQUESTS_IN_A_TURN;
        return (time - $start) / $REQUESTS_IN_A_TURN;
    };
}

# One client and one server over loopback, by the wall clock. The route queries SQLite each time.
sub mojolicious {
    my ($bench) = @_;
    return if $ENV{JSON_XS_PLATFORM};    # SQLite's driver is compiled for this machine's perl
    my ($real, $ours) = entrants($bench) or return;
    my ($case)  = chosen($bench, { label => '500 rows from SQLite' }) or return;
    my @servers = (_start_server($real), _start_server($ours, '-MJSON::XS::Cpanel=:everywhere'));
    my @times   = best_of(5 * $bench->{rounds}, map { _timer($_) } @servers);
    for my $server (@servers) {
        close $server->{input};
        waitpid $server->{pid}, 0;
    }
    return {
        title   => 'A Mojolicious route: requests a second',
        columns => [ (map { { name => $_->{name}, format => '%.0f' } } $real, $ours), { name => 'ratio' } ],
        rows    => [ [ $case->{label}, (map { 1 / $_ } @times),               $times[0] / $times[1] ] ],
    };
}

1;
