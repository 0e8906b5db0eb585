package JSON::XS::Command::Code;

# Runs the user's Perl for json_xs. That code inherits this file's pragmas and
# sees its lexical variables, so there are no features and no variables here.

use strict;
use warnings;

# The code of -e, on the data in $_.
sub run {
    my ($code) = @_;
    _evaluate(qq{\n#line 1 "-e"\n$code});
    return;
}

# The code of -e as a sub, to be called for many values.
sub compile {
    my ($code) = @_;
    return _evaluate(qq{sub {\n#line 1 "-e"\n$code\n}});
}

# The value of an input in the format "eval".
sub value_of {
    my ($input) = @_;
    local $_ = $input;
    return scalar _evaluate(qq{no strict;\n#line 1 "input"\n$input});
}

## no critic (ProhibitStringyEval)
sub _evaluate {
    my $result = eval "package main; use Encode; use JSON::XS; use Storable (); no warnings; $_[0]";
    die $@ if ref $@ || length $@;
    return $result;
}

1;
