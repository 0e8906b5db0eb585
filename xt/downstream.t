# Modules that use JSON::XS or trade booleans with it. The programs are in xt/downstream/.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest qw(peer_libs);
use Downstream qw(program_passes);
use Test::More;

peer_libs(qw(AnyEvent CBOR::XS Cpanel::JSON::XS JSON JSON::MaybeXS));

sub orders {
    my (@modules) = @_;
    return [] if !@modules;
    my @orders;
    for my $first (@modules) {
        push @orders, map { [ $first, @{$_} ] } orders(grep { $_ ne $first } @modules);
    }
    return @orders;
}

sub check {
    my ($program, $peers, @preloaded) = @_;
    return program_passes(
        "$program with (@{$peers}), loading (@preloaded)",
        { peers => $peers },
        (map {"-m$_"} @preloaded),
        "xt/downstream/$program.pl"
    );
}

for my $serialiser ([], ['Types::Serialiser']) {
    check('maybexs',  [ @{$serialiser}, 'JSON::MaybeXS' ]);
    check('maybexs',  [ @{$serialiser}, 'JSON::MaybeXS', 'Cpanel::JSON::XS' ], 'JSON::XS');
    check('anyevent', [ @{$serialiser}, 'AnyEvent' ]);
    check('json_pm',  [ @{$serialiser}, 'JSON' ]);
}

# CBOR::XS brings Types::Serialiser with it.
check('booleans', ['Cpanel::JSON::XS'],               @{$_}) for orders(qw(JSON::XS JSON::PP Cpanel::JSON::XS));
check('booleans', [ 'Cpanel::JSON::XS', 'CBOR::XS' ], @{$_})
    for orders(qw(JSON::XS JSON::PP Cpanel::JSON::XS CBOR::XS));

done_testing;
