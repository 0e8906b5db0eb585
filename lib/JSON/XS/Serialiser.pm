package JSON::XS::Serialiser;

# Where Types::Serialiser is not installed, this defines those of its names that programs use
# with JSON::XS. The booleans are of the same class.

use strict;
use warnings;

use JSON::PP::Boolean ();

## no critic (ProhibitUniversalIsa)

$Types::Serialiser::true  = bless \(my $one  = 1), 'JSON::PP::Boolean';
$Types::Serialiser::false = bless \(my $zero = 0), 'JSON::PP::Boolean';

sub Types::Serialiser::true ()      { return $Types::Serialiser::true }
sub Types::Serialiser::false ()     { return $Types::Serialiser::false }
sub Types::Serialiser::as_bool ($)  { return $_[0] ? $Types::Serialiser::true : $Types::Serialiser::false }
sub Types::Serialiser::is_bool ($)  { return UNIVERSAL::isa($_[0], 'JSON::PP::Boolean') }
sub Types::Serialiser::is_true ($)  { return $_[0]  && Types::Serialiser::is_bool($_[0]) }
sub Types::Serialiser::is_false ($) { return !$_[0] && Types::Serialiser::is_bool($_[0]) }

{
    no warnings 'once';
    *Types::Serialiser::Boolean:: = *JSON::PP::Boolean::;
}

1;
