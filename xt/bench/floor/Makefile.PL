use strict;
use warnings;

use ExtUtils::MakeMaker;

WriteMakefile(NAME => 'Bench::Floor', VERSION => '1.0');
