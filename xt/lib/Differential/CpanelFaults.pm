package Differential::CpanelFaults;

# All that the differential test knows about where Cpanel::JSON::XS is not followed: its faults,
# which lib/JSON/XS/Cpanel.pod lists, and what has changed between Debian's 4.35 and 4.80.

use strict;
use warnings;

use Differential::Faults qw(agree_up_to_bad_byte cut_after_bad_byte);
use List::Util           qw(any);

my $BLANKS = qr/\s*(?:#[^\n\r]*\s*)*/;

# For a reference to undef under allow_stringify.
my $UNDEF_WARNING = qr/Use of uninitialized value in subroutine entry/;

# 4.35 reads or writes on where 4.80 gives one of these.
my @NEWER_ERRORS = (
    qr/two decimal points/,
    qr/in bare hash key/,
    qr/needs an explicit allow_nonref/,
    qr/malformed UTF-8 .*[(]before "\\x[{]d[89a-f]..[}]/,
    qr/illegal unicode character in string \[<c3><ad>/,
);

sub new {
    my ($class, $version) = @_;
    return bless { is_old => $version < 4.80 }, $class;
}

# The value that a setting ends up with.
sub _setting {
    my ($case, @names) = @_;
    my %is_wanted = map { ($_ => 1) } @names;
    my ($setting) = reverse grep { $is_wanted{ $_->[0] } } @{ $case->{settings} };
    return $setting && (@{$setting} == 1 || $setting->[1]);
}

sub _text {
    my ($case) = @_;
    return $case->{text} // join q{}, map { $_->[1] // () } @{ $case->{steps} // [] };
}

# All the kinds, arguments and keys of its recipe.
sub _words {
    my ($recipe) = @_;
    return ref $recipe eq 'ARRAY' ? map { _words($_) } @{$recipe} : $recipe // ();
}

sub _is_faulty {
    my ($case) = @_;
    my $text = _text($case);

    # After a depth error, or a number that runs into something else, incr_skip crashes.
    return 1 if $case->{is_damaged_stream} && any { $_->[0] eq 'max_depth' } @{ $case->{settings} };
    return 1 if $case->{is_damaged_stream} && any { _setting($case, $_) } qw(allow_nonref allow_bignum);
    return 1 if _setting($case, 'relaxed')                     && $text =~ /#[^\n\r]*\0/;
    return 1 if _setting($case, qw(relaxed allow_singlequote)) && $text =~ /[{,]$BLANKS'.*[{,]$BLANKS"/s;
    return 1 if _setting($case, 'binary')                      && $text =~ /\\(?:x[fF]{2}|[37]77)/;
    return 1 if _setting($case, 'binary')                      && $text =~ /\\[x0-7]/ && $text =~ /[^\0-\x7f]/;
    return _setting($case, 'relaxed') && any { $_ eq 'beyond_unicode' } _words($case->{recipe});
}

sub _reading_has_changed {
    my ($case) = @_;
    my $text   = _text($case);
    my %is_set = map { ($_->[0] => 1) } @{ $case->{settings} };
    return 1 if _setting($case, 'dupkeys_as_arrayref')         && length $text;
    return 1 if _setting($case, qw(relaxed allow_singlequote)) && $text =~ ($case->{steps} ? qr/'/ : qr/\\'/);
    return 1 if _setting($case, 'allow_tags')                  && $text =~ /[(]/ && $is_set{max_depth};
    return 1 if _setting($case, 'max_size')                    && any { $_->[0] eq 'append' } @{ $case->{steps} // [] };
    return $case->{is_damaged_stream} && !$is_set{allow_nonref};
}

sub _writing_has_changed {
    my ($case) = @_;
    my @words = _words($case->{recipe});
    return 1 if _setting($case, 'canonical')       && _sorts_otherwise($case->{recipe});
    return 1 if _setting($case, 'allow_stringify') && "@words" =~ /boxed \w+ as_is (?: |\z)/;
    return 1 if _setting($case, 'allow_bignum')    && any {/\A-?[\d.]+e(?:-70|65)\z|[.]3{40}e-|0e64/} @words;
    return 1 if (any {/\Aadded\z|_sum\z/} @words) && any {/\A\d{16,}\z/} @words;
    return any { $_ eq 'yes' || $_ eq 'no' } @words;
}

# Whether a hash has keys whose order by UTF-16 units is not that by bytes.
sub _sorts_otherwise {
    my ($recipe) = @_;
    return 0 if ref $recipe ne 'ARRAY' || !@{$recipe} || $recipe->[0] eq 'as_is';
    my ($kind, @arguments) = @{$recipe};
    my $keys = $kind =~ /hash|locked/ ? join q{}, grep { !ref } @arguments : q{};
    return $keys =~ /[\x{e000}-\x{ffff}]/ && $keys =~ /[^\0-\x{ffff}]/ || any { _sorts_otherwise($_) } @arguments;
}

sub is_comparable {
    my ($self, $case) = @_;
    return !_is_faulty($case) && !($self->{is_old} && (_reading_has_changed($case) || _writing_has_changed($case)));
}

sub case_for_peer {
    my ($self, $case) = @_;
    my %case = (%{$case}, recipe => _recipe_for_peer($case->{recipe}));
    $case{text}     = $case{unmarked}                                 if exists $case{unmarked};
    $case{settings} = [ [ allow_nonref => 1 ], @{ $case{settings} } ] if $self->{is_old};

    # It writes one byte past a stream buffer that is just full.
    $case{buffer_reserve} = 100_000 if !_setting($case, 'max_size');
    return \%case;
}

# An integer keeps its digits after it has met a float.
sub _recipe_for_peer {
    my ($recipe) = @_;
    return $recipe if ref $recipe ne 'ARRAY' || $recipe->[0] eq 'as_is';
    my ($kind, @arguments) = @{$recipe};
    return [ integer => @arguments ] if $kind eq 'compared' && $arguments[0] =~ /\d{16}/;
    return [ $kind, map { _recipe_for_peer($_) } @arguments ];
}

sub _without_addresses {
    my ($line) = @_;
    return $line =~ s/SCALAR\K[(]0x\p{AHex}+[)]//gr;
}

# 4.35 shows a value with its overloading.
sub _without_shown_value {
    my ($line) = @_;
    my $refusal = qr/encountered object|cannot encode reference to scalar/;
    return $line =~ s/\A(dies: $refusal) '.*'(, but neither| unless)/$1$2/r;
}

# Returns a function that tells whether our line is right, given Cpanel's.
sub line_judge {
    my ($self, $case, $report) = @_;
    my $stray_warning = $self->{is_old} ? qr/$UNDEF_WARNING|Unicode non-character/ : $UNDEF_WARNING;
    @{ $report->{trace} } = grep { !/\Awarns: $stray_warning/ } @{ $report->{trace} } if $case->{action} ne 'get';
    my $have_parted;
    return sub {
        my ($ours, $theirs) = @_;
        return 1 if $have_parted || $ours eq $theirs;
        return 1 if _without_addresses($ours) eq _without_addresses($theirs);
        return 1 if cut_after_bad_byte($ours) eq cut_after_bad_byte($theirs) || agree_up_to_bad_byte($ours, $theirs);
        return 0 if !$self->{is_old};
        $have_parted = any { $ours =~ $_ } @NEWER_ERRORS;

        # It also runs past the end of the text in a bare key.
        $have_parted ||=
               _setting($case, qw(relaxed allow_barekey))
            && $ours   =~ /\Adies: /
            && $theirs =~ /\Adies: ':' expected, at character offset \d+ at /;
        return $have_parted || _without_shown_value($ours) eq _without_shown_value($theirs);
    };
}

1;
