package JSON::XS::Command::Code;

# Runs the user's Perl for json_xs. That code inherits this file's pragmas and
# sees its lexical variables, so there are no features and no variables here.

use strict;
use warnings;

sub new {
    my ($class, $options) = @_;
    require JSON::XS::Command::Numbers;
    my $is_modern = $options->{is_modern_code};
    my $preamble =
        $is_modern ? q{use feature ':5.26'; BEGIN { *true = \&JSON::XS::true; *false = \&JSON::XS::false }} : q{};
    my $source = sprintf qq{%s \$JSON::XS::Command::Code::HAS_STARTED = 1;\n#line 1 "%s"\n%s}, $preamble,
        $is_modern ? '-E' : '-e', $options->{code};

    # A whole input gets a fresh copy of the code, whose named subs then see its variables.
    my $call           = $options->{writes_records} ? _evaluate("sub { $source\n}") : sub { _evaluate($source) };
    my $writes_numbers = $options->{to} !~ /\A(?:none|string)\z/;
    return bless {
        call           => $call,
        is_modern      => $is_modern,
        writes_numbers => $writes_numbers,

        # Since perl 5.36, our encoder can tell by itself that a number was only printed.
        notes_plain_numbers => !$options->{to_json} || $] < 5.036,
    }, $class;
}

# False if the code did not compile.
sub has_started { return our $HAS_STARTED }

# Runs the code on a value, and passes what it leaves to $write.
sub run {
    my ($self, $value, $write) = @_;
    my $numbers =
        $self->{writes_numbers} && JSON::XS::Command::Numbers->make_plain(\$value, $self->{notes_plain_numbers});
    _set_output_layer(':utf8') if $self->{is_modern};
    $self->{call}->() for $value;
    _set_output_layer(':bytes') if $self->{is_modern};
    $numbers ? $numbers->as_read(sub { $write->($value) }) : $write->($value);
    _set_output_layer(':utf8') if $self->{is_modern};    # for END blocks
    return;
}

sub _set_output_layer {
    my ($layer) = @_;
    binmode $_, $layer for \*STDOUT, \*STDERR;
    return;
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
