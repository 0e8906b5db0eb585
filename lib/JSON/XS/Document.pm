package JSON::XS::Document;

# JSON::XS defines the methods. Storable loads this file to thaw a document.

use strict;
use warnings;

use JSON::XS ();

1;
