package Differential::Trace;

# Writes down what a program can see, one line for each value, call, warning or error.

use strict;
use warnings;

use B qw(svref_2object SVf_IOK SVf_IVisUV SVf_NOK SVf_POK SVf_READONLY SVf_UTF8 SVp_IOK SVp_NOK SVp_POK);
use Config;
use Exporter     qw(import);
use List::Util   qw(pairmap);
use Scalar::Util qw(blessed reftype);

our @EXPORT_OK = qw(trace_of note note_values note_call attempt describe);

# Enough to tell any two floats apart.
my $FLOAT_DIGITS = $Config{nvsize} > 8 ? 36 : 17;

my @FLAGS = (
    IOK      => SVf_IOK,
    pIOK     => SVp_IOK,
    UV       => SVf_IVisUV,
    NOK      => SVf_NOK,
    pNOK     => SVp_NOK,
    POK      => SVf_POK,
    pPOK     => SVp_POK,
    UTF8     => SVf_UTF8,
    READONLY => SVf_READONLY,
);

my %HEX_OF = map { (chr, sprintf '<%02x>', $_) } 0 .. 255;

my (@lines, %names_of_flags);

sub note { return push @lines, @_ }

sub _printable {
    my ($string) = @_;
    utf8::encode($string) if utf8::is_utf8($string);
    return $string =~ s/([^ -~])/$HEX_OF{$1}/gr;
}

sub _message {
    my ($message) = @_;
    utf8::upgrade($message);
    return _printable($message =~ s/\(0x\p{AHex}+\)/(ADDRESS)/gr);
}

# Takes a reference, since a copy of the scalar would have flags of its own.
sub describe {
    my ($slot) = @_;
    return _describe_referent(${$slot}) if ref ${$slot};

    my $bits  = svref_2object($slot)->FLAGS;
    my $value = ${$slot};
    my $flags = $names_of_flags{$bits} //= join q{,}, pairmap { $bits & $b ? $a : () } @FLAGS;
    return "[$flags] undef" if !defined $value;
    return sprintf '[%s] %.*g', $flags, $FLOAT_DIGITS, $value if $bits & SVp_NOK && !($bits & SVp_POK);
    return "[$flags] " . _printable($value);
}

sub _describe_referent {
    my ($reference) = @_;
    my $type = reftype $reference;
    return blessed($reference) . q{ } . $reference->bsstr if blessed $reference && $reference->can('bsstr');
    my $heading = join q{ }, blessed($reference) // (), $type;
    return ($heading, (map { describe(\$_) } @{$reference}), 'end') if $type eq 'ARRAY';
    return ($heading, (map { (describe(\$_), describe(\$reference->{$_})) } sort keys %{$reference}), 'end')
        if $type eq 'HASH';
    return ($heading, $type eq 'SCALAR' ? 'to ' . _printable(${$reference} // 'undef') : ());
}

sub note_values {
    return note(@_ . ' values', map { describe(\$_) } @_);
}

sub note_call {
    my ($name, $wants_list, @arguments) = @_;
    note("$name called in " . ($wants_list ? 'list' : defined $wants_list ? 'scalar' : 'void') . ' context');
    return note_values(@arguments);
}

# Notes what the code returns or throws, and tells whether it returned.
sub attempt {
    my ($name, $code) = @_;
    note($name);
    return 1 if eval { note_values($code->()); 1 };
    note(ref $@ ? ('throws', describe(\$@)) : 'dies: ' . _message($@));
    return 0;
}

sub trace_of {
    my ($code) = @_;
    local $SIG{__WARN__} = sub { note('warns: ' . _message(shift)) };
    $code->();
    return [ splice @lines ];
}

1;
