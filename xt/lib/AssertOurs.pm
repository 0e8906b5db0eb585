package AssertOurs;

# `perl -MAssertOurs program` fails unless the program ran with this JSON::XS.

use strict;
use warnings;

END {
    if (!JSON::XS->can('_simd')) {
        warn "$0 did not load this JSON::XS\n";
        $? ||= 1;
    }
}

1;
