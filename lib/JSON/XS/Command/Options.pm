package JSON::XS::Command::Options;

# Turns the command line of json_xs into a hash, or dies with what is wrong.

use 5.026;
use warnings;

use Getopt::Long ();
use List::Util   qw(any first);
use JSON::XS::Command::Formats;

my $MAX_INDENT = 15;

my %SPEC = (
    verbose    => 'v',
    from       => 'f=s',
    to         => 't=s',
    raw        => 'r',
    compact    => 'c',
    in_place   => 'i',
    help       => 'help|h',
    indent     => 'indent=i',
    keep_order => 'keep-order',
    (map { $_ => "$_=s" } qw(pointer query each where)),
    (map { $_ => $_ } qw(check lines series tab progress relaxed version)),
);

# Each option, and those that cannot go with it.
my @CONFLICTS = (
    [ check   => qw(to code pointer indent keep_order query where raw compact tab edits in_place) ],
    [ lines   => qw(series each) ],
    [ series  => qw(each) ],
    [ compact => qw(indent tab) ],
    [ tab     => qw(indent) ],
);

# The keys are those of %SPEC, and:
#   files           the other arguments
#   code            that of -e, or of -E if is_modern_code
#   edits           [pointer, JSON] for each --set and [pointer] for each --remove, in their order
#   only_edits      the edited text is written as it is
#   streams         a reader takes the input apart
#   writes_records  an input may give any number of values
#   to_json, is_pretty
sub parse {
    my (@arguments) = @_;
    my $options = _read(@arguments);
    return $options if $options->{help};

    for my $conflict (@CONFLICTS) {
        my ($key, @others) = @{$conflict};
        _forbid($options, 'with ' . _name($options, $key), @others) if defined $options->{$key};
    }
    my $is_given = sub {
        any { defined $options->{$_} } @_;
    };
    $options->{streams}        = $is_given->(qw(lines series each));
    $options->{writes_records} = $is_given->(qw(lines series each query where));
    $options->{only_edits} =
           $options->{edits}
        && $options->{from} eq 'json'
        && !$options->{writes_records}
        && !$is_given->(qw(to code pointer indent tab compact raw));

    my $is_compact = $options->{compact} || $options->{writes_records} && !$is_given->(qw(indent tab));
    $options->{to} //= $options->{check} ? 'none' : $is_compact ? 'json' : 'json-pretty';
    $options->{to_json}   = JSON::XS::Command::Formats::is_json($options->{to});
    $options->{is_pretty} = $options->{to} =~ /\Ajson-(?:pretty|indented)\z/;

    _check_formats($options);
    _check_values($options);
    $options->{keep_order} = 1 if $options->{to} eq 'json-indented' && $options->{from} eq 'json';
    return $options;
}

sub _read {
    my (@arguments) = @_;
    my %options     = (from => 'json', files => \@arguments);
    my $code        = sub { @options{qw(is_modern_code code)} = ("$_[0]" eq 'E', $_[1]) };
    my %handlers    = (
        (map { $SPEC{$_} => \$options{$_} } keys %SPEC),
        'e=s'      => $code,
        'E=s'      => $code,
        'remove=s' => sub { push @{ $options{edits} }, [ $_[1] ] },
        'set=s'    => sub {
            push @{ $options{edits} }, [ $_[1], shift @arguments // die "Option set requires a pointer and JSON\n" ];
        },
    );
    Getopt::Long::Parser->new(config => [qw(bundling no_ignore_case no_auto_abbrev)])
        ->getoptionsfromarray(\@arguments, %handlers)
        or die "Usage: $0 [-v] -f fromformat [-e code] [-t toformat]\n", "See --help for all options.\n";
    return \%options;
}

sub _check_formats {
    my ($options) = @_;
    my ($from, $to) = @{$options}{qw(from to)};

    die "$from: not a valid fromformat\n" if !JSON::XS::Command::Formats::can_decode($from);
    die "$to: not a valid toformat\n"     if !JSON::XS::Command::Formats::can_encode($to);

    _forbid($options, "with -f $from", qw(check lines series each relaxed keep_order)) if $from ne 'json';
    _forbid($options, "with -f $from", 'in_place')                                     if $from eq 'none';
    _forbid($options, "with -t $to",   'in_place')                                     if $to eq 'none';
    _forbid($options, "with -t $to",   qw(indent tab))                                 if !$options->{is_pretty};
    _forbid($options, "with -t $to",   'compact') if $options->{is_pretty} || !$options->{to_json};
    _forbid($options, "with -t $to",   'raw')     if (JSON::XS::Command::Formats::json_encoding($to) // q{}) ne 'UTF-8';
    _forbid($options, "with -t $to",   'keep_order') if $to !~ /\A(?:json|string|none)/;
    return;
}

sub _check_values {
    my ($options) = @_;
    my ($indent, $files, $edits) = ($options->{indent}, $options->{files}, $options->{edits} //= []);

    die "--indent takes a number from 0 to $MAX_INDENT\n" if defined $indent && ($indent < 0 || $indent > $MAX_INDENT);
    die "-i needs files, and cannot write to standard input\n"
        if $options->{in_place} && (!@{$files} || any { $_ eq q{-} } @{$files});

    my @pointers = (\@{$options}{qw(pointer each)}, map { \$_->[0] } @{$edits});
    for my $pointer (grep {defined} map { ${$_} } @pointers) {
        die "invalid JSON pointer '$pointer': it must start with /, and ~ is written ~0\n"
            if $pointer =~ m{\A[^/] | ~(?![01])}x;
    }

    # Under PERL_UNICODE=A perl has decoded the arguments already.
    my @texts = (@pointers, \@{$options}{ qw(query where), $options->{is_modern_code} ? 'code' : () });
    for my $text (grep { defined ${$_} && !utf8::is_utf8(${$_}) } @texts) {
        utf8::decode(${$text}) or die "the argument '${$text}' is not UTF-8\n";
    }
    utf8::encode($_->[1]) for grep { utf8::is_utf8($_->[1] // q{}) } @{$edits};
    return;
}

sub _forbid {
    my ($options, $circumstance, @keys) = @_;
    my $key = first { defined $options->{$_} } @keys or return;
    die _name($options, $key), " cannot be used $circumstance\n";
}

sub _name {
    my ($options, $key) = @_;
    return $options->{is_modern_code}    ? '-E'    : '-e'       if $key eq 'code';
    return @{ $options->{edits}[0] } > 1 ? '--set' : '--remove' if $key eq 'edits';
    my $name = $SPEC{$key} =~ s/=.//r;
    return length $name > 1 ? "--$name" : "-$name";
}

1;
