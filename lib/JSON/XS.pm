package JSON::XS;

use 5.026;
use warnings;
no warnings qw(once redefine);    # a program may load this file again

use Exporter         ();
use JSON::XS::Loader ();
use XSLoader         ();
use overload         ();

our $VERSION   = '4.60';
our @ISA       = ('Exporter');                  ## no critic (ProhibitExplicitISA) - parent.pm would slow the loading
our @EXPORT    = qw(encode_json decode_json);
our @EXPORT_OK = qw(encode_json_file decode_json_file ordered_hash);

BEGIN {
    local ($@, $!, $SIG{__DIE__});              ## no critic (RequireInitializationForLocalVars)
    eval { require Types::Serialiser } or require JSON::XS::Serialiser;
}

BEGIN {
    *true                = \$Types::Serialiser::true;
    *true                = \&Types::Serialiser::true;
    *false               = \$Types::Serialiser::false;
    *false               = \&Types::Serialiser::false;
    *is_bool             = \&Types::Serialiser::is_bool;
    *JSON::XS::Boolean:: = *JSON::PP::Boolean::;
}

XSLoader::load(__PACKAGE__, $VERSION);
_keep('JSON::XS::true',  true);
_keep('JSON::XS::false', false);

for my $boolean (\$JSON::XS::true, \$JSON::XS::false) {
    Internals::SvREADONLY(${ ${$boolean} }, 1);
    Internals::SvREADONLY(${$boolean},      1);
}

JSON::XS::Loader::compile_later(@{$_})
    for [qw(JSON/XS/Helpers.pm JSON::XS _require _sorted_indices _big_float_digits _overloaded_string)],

    # Objects of these classes can turn up at any time, from a thread or from Storable.
    [qw(JSON/XS/Error.pm JSON::XS::Error _text _true message code hint offset line column pointer file to_hash)],
    [qw(JSON/XS/Number.pm JSON::XS::Number new TO_JSON _spelling _is_true _negated _increment _decrement)],
    [qw(JSON/XS/OrderedHash.pm JSON::XS::OrderedHash TIEHASH FETCH STORE EXISTS DELETE CLEAR SCALAR FIRSTKEY NEXTKEY)];

overload::OVERLOAD(qw(JSON::XS::Error fallback 1 "" _text bool _true));
overload::OVERLOAD(
    qw(JSON::XS::Number fallback 1 "" _spelling 0+ TO_JSON bool _is_true neg _negated ++ _increment -- _decrement));

1;
