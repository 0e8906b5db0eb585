# Writes the files that t/stored.t opens, in a folder named after the release that is loaded:
#
#     perl -Mblib t/stored/write.pl
#
# Run it for each release that changes what Storable sees, and never replace an older folder.

use v5.26;
use warnings;

use JSON::XS;
use Storable qw(nstore);

my $folder = "t/stored/$JSON::XS::VERSION";
mkdir $folder or die "cannot create $folder: $!\n";

my $coder = JSON::XS->new->utf8->canonical->indent->indent_length(1)->space_after->escape_slash->relaxed;
nstore($coder->convert_blessed->lossless->allow_nonref(0)->max_depth(70_000)->max_size(4_000_000_000), "$folder/coder");

# One coder for each flag, with that flag turned round.
my %coder_of;
for my $flag (grep { !/max_|indent_length|sort_by|boolean_values/ } map {/\Aget_(\w+)/} keys %JSON::XS::) {
    $coder_of{$flag} = JSON::XS->new->$flag(JSON::XS->new->can("get_$flag")->(JSON::XS->new) ? 0 : 1);
}
nstore(\%coder_of, "$folder/flags");

# After a delete and in the middle of an iteration, it has all its fields.
my $ordered = $coder->decode('{"z":1.10,"gone":0,"\u20ac":{"y":true,"b":[null]},"a":"x"}');
delete $ordered->{gone};
$ordered->{last} = 2;
my $first = each %$ordered;
nstore($ordered, "$folder/ordered_hash");

nstore($coder->decode('[-1.50E+02,123456789012345678901234567890]'), "$folder/numbers");
exit if $JSON::XS::VERSION < 4.60;

nstore($coder->decode('[{"z":1,"\u00e9":2},{"z":3,"\u00e9":[4]}]'), "$folder/packed_hashes");
nstore(JSON::XS->new->boolean_values('no', -7),                     "$folder/booleans");
nstore(JSON::XS->new->utf8->relaxed->document(qq(\xef\xbb\xbf{ # why\r\n\t"a": 1.10,\r\n}))->set('/b', 2),
    "$folder/document");

require JSON::XS::Cpanel;
require JSON::XS::Type;
nstore(JSON::XS::Cpanel->new->binary->stringify_infnan(3),                                  "$folder/cpanel_coder");
nstore({ ids => JSON::XS::Type::json_type_arrayof(JSON::XS::Type->JSON_TYPE_INT_OR_NULL) }, "$folder/types");
