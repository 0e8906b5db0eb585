package JSON::XS::Command::Options;

# Turns the command line of json_xs into a hash, or dies with what is wrong.

use 5.026;
use warnings;

use Getopt::Long ();
use JSON::XS::Command::Formats;

my $MAX_INDENT = 15;

my %SPEC = (
    verbose    => 'v',
    from       => 'f=s',
    to         => 't=s',
    code       => 'e=s',
    pointer    => 'pointer=s',
    indent     => 'indent=i',
    keep_order => 'keep-order',
    map { $_ => $_ } qw(check lines progress relaxed help version),
);

# The keys are those of %SPEC, and:
#   files     the other arguments
#   verbatim  values go from JSON to JSON untouched
sub parse {
    my (@arguments) = @_;

    my %options = (from => 'json', files => \@arguments);
    Getopt::Long::Parser->new(config => [qw(bundling no_ignore_case no_auto_abbrev)])
        ->getoptionsfromarray(\@arguments, map { $SPEC{$_} => \$options{$_} } keys %SPEC)
        or die "Usage: $0 [-v] -f fromformat [-e code] [-t toformat]\n", "See --help for all options.\n";

    if ($options{check}) {
        _forbid(\%options, 'with --check', qw(to code pointer indent keep_order));
        $options{to} = 'none';
    }
    $options{to} //= $options{lines} && !defined $options{indent} ? 'json' : 'json-pretty';

    _check_formats(\%options);
    _check_values(\%options);

    $options{verbatim} =
        $options{from} eq 'json' && JSON::XS::Command::Formats::is_json($options{to}) && !defined $options{code};
    return \%options;
}

sub _check_formats {
    my ($options) = @_;
    my ($from, $to) = @{$options}{qw(from to)};

    die "$from: not a valid fromformat\n" if !JSON::XS::Command::Formats::can_decode($from);
    die "$to: not a valid toformat\n"     if !JSON::XS::Command::Formats::can_encode($to);

    _forbid($options, "with -f $from", qw(check lines relaxed keep_order)) if $from ne 'json';
    _forbid($options, "with -t $to",   'indent')                           if $to ne 'json-pretty';
    _forbid($options, "with -t $to",   'keep_order')                       if $to !~ /\A(?:json|string|none)/;
    return;
}

sub _check_values {
    my ($options) = @_;
    my ($indent, $pointer) = @{$options}{qw(indent pointer)};

    die "--indent takes a number from 0 to $MAX_INDENT\n" if defined $indent && ($indent < 0 || $indent > $MAX_INDENT);
    return                                                if !defined $pointer;

    # Under PERL_UNICODE=A perl has decoded the argument already.
    utf8::decode($options->{pointer}) if !utf8::is_utf8($pointer);
    die "invalid JSON pointer '$pointer': it must start with /, and ~ is written ~0\n"
        if $pointer =~ m{\A[^/] | ~(?![01])}x;
    return;
}

sub _forbid {
    my ($options, $circumstance, @keys) = @_;

    my ($key) = grep { defined $options->{$_} } @keys or return;
    my $name = $SPEC{$key} =~ s/=.//r;
    die length $name > 1 ? q{--} : q{-}, "$name cannot be used $circumstance\n";
}

1;
