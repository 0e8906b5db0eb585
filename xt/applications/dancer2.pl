use strict;
use warnings;

use Dancer2;
use HTTP::Server::PSGI;
use Shop qw(products used_products visit with_server);

set log        => 'error';
set engines    => { serializer => { JSON => { canonical => 1 } } };
set serializer => 'JSON';

get '/products' => sub { products() };
get '/used'     => sub { used_products() };
post '/echo' => sub { +{ got => request->data } };

die "Dancer2 does not use Cpanel::JSON::XS\n" if JSON::MaybeXS::JSON() ne 'Cpanel::JSON::XS';
with_server(sub { HTTP::Server::PSGI->new(listen_sock => shift)->run(to_app) }, \&visit);
