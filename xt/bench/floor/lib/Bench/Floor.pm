package Bench::Floor;

# tape($data) records decoded data, build($tape) builds a copy, walk($data) visits it.

use strict;
use warnings;

use XSLoader;

XSLoader::load();

1;
