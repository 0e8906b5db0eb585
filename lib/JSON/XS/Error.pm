package JSON::XS::Error;

# Rust makes these. JSON/XS.pm names the methods for JSON::XS::Loader, and binds the operators to them.

use 5.026;
use warnings;
no warnings 'redefine';

## no critic (ProhibitUnusedPrivateSubroutines)
sub _text { return $_[0]{text} }
sub _true { return 1 }

sub message { return $_[0]{message} }
sub code    { return $_[0]{code} }
sub hint    { return $_[0]{hint} }
sub offset  { return $_[0]{offset} }
sub line    { return $_[0]{line} }
sub column  { return $_[0]{column} }
sub pointer { return $_[0]{pointer} }
sub file    { return $_[0]{file} }

sub to_hash { return { $_[0]->%{qw(message code hint offset line column pointer file)} } }

require JSON::XS;

1;
