# With --serve, it prints its address and serves until its input ends.

use strict;
use warnings;

use Mojo::Server::Daemon;
use Mojolicious::Lite;
use Shop qw(products used_products visit with_server);

app->log->level('error');
get '/products' => sub { shift->render(json => products()) };
get '/used'     => sub { shift->render(json => used_products()) };
post '/echo' => sub { my $c = shift; $c->render(json => { got => $c->req->json }) };

sub serve {
    my ($socket) = @_;
    my $listen = 'http://127.0.0.1?fd=' . fileno $socket;
    return Mojo::Server::Daemon->new(app => app, listen => [$listen], silent => 1)->run;
}

sub wait_for_visitors {
    my ($address) = @_;
    STDOUT->printflush("$address\n");
    return readline STDIN;
}

die "Mojo::JSON does not use Cpanel::JSON::XS\n" if !Mojo::JSON::JSON_XS;
with_server(\&serve, "@ARGV" eq '--serve' ? \&wait_for_visitors : \&visit);
