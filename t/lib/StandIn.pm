package StandIn;

# Makes coders of JSON::XS::Cpanel, as TestKit's coder does of JSON::XS.

use v5.26;
use warnings;

use Exporter 'import';
use JSON::XS::Cpanel ();

our @EXPORT_OK = qw(cpanel);

sub cpanel {
    my @flags = @_;
    my $coder = JSON::XS::Cpanel->new;
    $coder->$_ for @flags;
    return $coder;
}

1;
