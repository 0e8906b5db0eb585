package JSON::XS::Boolean;

use strict;
use warnings;

use JSON::XS ();

1;

__END__

=head1 NAME

JSON::XS::Boolean - another name for JSON::PP::Boolean

=head1 DESCRIPTION

Loading this loads L<JSON::XS>, which describes the booleans. Storable does so
when it thaws one that was stored under this name.

=cut
