package Differential::CpanelCases;

# The cases of Differential::Cases with the settings of Cpanel::JSON::XS, and some for what only it has.

use strict;
use warnings;

use Differential::Cases qw(case_kinds random_case);
use Differential::Random;
use Differential::Text qw(damage random_text);
use Exporter           qw(import);

our @EXPORT_OK = qw(cpanel_case_kinds random_cpanel_case);

my @OWN_FLAGS = qw(
    allow_barekey allow_bignum allow_dupkeys allow_singlequote allow_stringify binary dupkeys_as_arrayref
    escape_slash unblessed_bool
);

my @SPELLINGS = qw(
    0 -0 5 -5 05 +5 5.0 5.5 5.50 0.1 1e3 1e15 1e+15 1e+20 1e-05 0E0 3x inf -inf Inf nan null 100000000000000
    1000000000000000 0.30000000000000004 9223372036854775807 18446744073709551616
);

my @BINARY_PARTS = qw(a 0 7 \x00 \x41 \xe9 \xFF \x4 \xg \000 \101 \351 \18 \8 \n \\\\ \" \u0041 \u12);

my %MAKER_OF = (
    'used scalars'      => sub { _encode_case(\&_used_scalar) },
    'stringified'       => sub { _encode_case(\&_stringifiable, qw(allow_blessed convert_blessed allow_unknown)) },
    'big numbers'       => \&_big_number_case,
    'binary texts'      => \&_binary_case,
    'relaxed texts'     => \&_relaxed_case,
    'marks and strings' => \&_marked_case,
);

sub cpanel_case_kinds { my @kinds = sort(case_kinds(), keys %MAKER_OF); return @kinds }

sub random_cpanel_case {
    my ($kind) = @_;
    return $MAKER_OF{$kind}->() if $MAKER_OF{$kind};

    my $case = random_case($kind);
    return _settings_case($case)                                                        if $kind eq 'settings';
    return { %{$case}, settings => [ @{ $case->{settings} }, [ allow_dupkeys => 1 ] ] } if exists $case->{unmarked};
    my @settings =
        grep { $_->[0] ne 'boolean_values' && ($_->[0] ne 'allow_nonref' || chance(0.7)) } @{ $case->{settings} };
    return { %{$case}, settings => [ @settings, _own_settings() ], is_damaged_stream => $kind eq 'damaged streams' };
}

# Most random objects have a key twice.
sub _own_settings {
    return (
        (map { [ $_, 1 ] } grep { chance($_ eq 'allow_dupkeys' ? 0.6 : 0.1) } @OWN_FLAGS),
        chance(0.3) ? [ stringify_infnan => upto(3) ]  : (),
        chance(0.2) ? [ indent_length    => upto(15) ] : (),
    );
}

sub _settings_case {
    my ($case)    = @_;
    my @arguments = ([], map { [$_] } 0, 1, 2, 0.5, 3, 16, q{}, '1abc', undef);
    my @names     = (@OWN_FLAGS, qw(stringify_infnan indent_length));
    my @settings  = some(5, sub { [ pick(@names, qw(relaxed sort_by)), @{ pick(@arguments) } ] });
    return {
        %{$case},
        settings => [ @{ $case->{settings} }, @settings ],
        names    => [ @names,                 grep { $_ ne 'boolean_values' } @{ $case->{names} } ],
    };
}

sub _encode_case {
    my ($make_value, @flags) = @_;
    my @settings = ((map { [ $_, upto(1) ] } @flags, 'allow_stringify'), _own_settings());
    return { action => 'encode', settings => \@settings, recipe => [ array => some(4, $make_value) ] };
}

sub _used_scalar {
    my $spelling = pick(@SPELLINGS);
    my $recipe =
        pick([ as_is => $spelling ], [ float => pack 'd', $spelling =~ s/x|null/0/r ], [ integer => upto(99) ]);
    $recipe = [ pick(qw(printed in_integer_sum in_float_sum)), $recipe ] for 1 .. upto(3);
    return chance(0.1) ? [ dual => $recipe, pick(@SPELLINGS) ] : $recipe;
}

sub _stringifiable {
    my $scalar = pick([ as_is => pick(q{}, 'a"b', "\xe9", "\x{20ac}", '1') ], [ integer => upto(2) ]);
    return pick(
        [ reference => $scalar ],
        [ object    => pick(qw(Shown Shown Overloaded Plain)), $scalar ],
        [ reference => [ object => 'Shown', [ as_is => pick(q{}, 0, 'a', "\x{20ac}") ] ] ],
        [ boxed     => pick(qw(Plain Overloaded)), $scalar ],
        [ constant  => pick(qw(regex code glob_ref)) ],
    );
}

sub _big_number_case {
    my @numbers = some(
        3,
        sub {
            pick(q{}, q{-})
                . pick(upto(999), '1' x upto(30) . '0', '1.50', '0.' . '3' x 40)
                . pick(q{}, 'e' . pick(-70, -3, 5, 64, 65));
        }
    );
    my $big = sub { [ big => /[.e]/ ? 'Math::BigFloat' : 'Math::BigInt', $_ ] };
    return {
        action   => 'encode',
        settings => [ [ allow_bignum => 1 ], [ stringify_infnan => upto(3) ] ],
        recipe   => [ array => map { $big->() } @numbers, chance(0.3) ? pick(qw(inf -inf NaN)) : () ],
    };
}

sub _binary_case {
    my $string = sub {
        join q{}, q{"}, some(4, sub { pick(@BINARY_PARTS) }), q{"};
    };
    my $text = pick($string->(), '[' . $string->() . ']', '{' . $string->() . ':1,' . $string->() . ':2}');
    return {
        action   => 'decode',
        settings => [ [ binary => chance(0.9) ? 1 : 0 ], [ utf8 => upto(1) ] ],
        text     => $text
    };
}

sub _relaxed_case {
    my $text = random_text({ relaxed => upto(1) }, 1 + upto(2));
    $text =~ s/"([a-z]\w*)"(?=\s*:)/pick($1, "$1-.,[", "^$1", "$1\x{e9}", ${^MATCH})/agep;
    $text =~ s/"([a-z ]*)"/pick("'$1'", qq{'$1"'}, "'$1\\''", ${^MATCH}, ${^MATCH})/gep;
    utf8::encode($text) if my $is_utf8 = upto(1);
    my @settings = map { [ $_, chance(0.7) ? 1 : 0 ] } qw(relaxed allow_barekey allow_singlequote allow_dupkeys);
    return {
        action   => 'decode',
        settings => [ @settings, [ utf8 => $is_utf8 ] ],
        text     => chance(0.3) ? damage($text) : $text
    };
}

# The mark decides how the text is read, whatever the coder expects.
sub _marked_case {
    my $text = "\x{feff}" . random_text({}, upto(2)) . pick(q{}, q{}, ' x');
    utf8::encode($text) if upto(1);
    return { action => 'decode', settings => [ [ utf8 => upto(1) ], [ allow_dupkeys => 1 ] ], text => $text };
}

1;
