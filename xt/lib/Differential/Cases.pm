package Differential::Cases;

# Random cases: hashes of an `action` for the observer, `settings` as [METHOD, ARGUMENT...], and input.

use strict;
use warnings;

use Differential::Callbacks qw(class_names filter_names);
use Differential::Data      qw(random_recipe);
use Differential::Faults    qw(damaged_stream_without_faults may_cut stream_without_faults);
use Differential::Random;
use Differential::Text qw(damage random_text);
use Encode             ();
use Exporter           qw(import);
use List::Util         qw(any);

our @EXPORT_OK = qw(case_kinds random_case);

my @FLAGS = qw(
    ascii latin1 utf8 indent space_before space_after canonical relaxed shrink
    allow_nonref allow_unknown allow_blessed convert_blessed allow_tags
);

my %MAKER_OF = (
    'settings'           => \&_settings_case,
    'data'               => sub { _encode_case() },
    'objects'            => sub { _encode_case(classes => [ class_names() ]) },
    'texts'              => sub { _decode_case() },
    'damaged texts'      => sub { _decode_case(damaged   => 1) },
    'tags and filters'   => sub { _decode_case(callbacks => 1, damaged => chance(0.3)) },
    'byte order marks'   => \&_marked_case,
    'streams'            => sub { _stream_case(callbacks => chance(0.3)) },
    'damaged streams'    => sub { _stream_case(damaged   => 1) },
    'streams with typos' => sub { _stream_case(typos     => 1) },
    'bounded streams'    => \&_bounded_stream_case,
);

sub case_kinds  { my @kinds = sort keys %MAKER_OF; return @kinds }
sub random_case { return $MAKER_OF{ +shift }->() }

sub _random_flags {
    my %flags = map { ($_ => chance(0.35) ? 1 : 0) } @FLAGS;
    return { %flags, allow_nonref => chance(0.8) ? 1 : 0, utf8 => upto(1) };
}

sub _settings {
    my ($flags) = @_;
    return ((map { [ $_, $flags->{$_} ] } @FLAGS), chance(0.1) ? [ max_depth => upto(4) ] : ());
}

sub _callback_settings {
    return (
        chance(0.5) ? [ filter_json_object => pick(filter_names()) ] : (),
        some(3, sub { [ filter_json_single_key_object => pick(qw(a b id), "\xe9", "\x{100}"), pick(filter_names()) ] }),
        chance(0.3)
        ? [ boolean_values => @{ pick([ 'no', 'yes' ], [ 0, 1 ], [ [0], [1] ], [ undef, undef ], ['F']) } ]
        : (),
    );
}

sub _settings_case {
    my @arguments = ([], map { [$_] } 0, 1, 2, 0.5, 1.5, 70_000, q{}, '0E0', '1abc', 'true', undef);
    my @settings  = some(6, sub { [ pick(@FLAGS, qw(pretty max_depth max_size)), @{ pick(@arguments) } ] });
    return { action => 'get', settings => \@settings, names => [ @FLAGS, qw(max_depth max_size boolean_values) ] };
}

sub _encode_case {
    my (%allowed) = @_;
    my $flags = _random_flags();
    if ($allowed{classes}) {
        $flags->{$_} ||= upto(1) for qw(allow_blessed convert_blessed allow_tags);
    }
    else {
        # The reference is given stand-ins for these, which a callback would see.
        %allowed = (compared => 1, infinities => $flags->{allow_unknown});
    }
    my $recipe = random_recipe(\%allowed, upto(4));
    return { action => 'encode', settings => [ _settings($flags) ], recipe => $recipe };
}

# The same characters can come in either of perl's two representations.
sub _represent {
    my ($text) = @_;
    chance(0.3) ? utf8::upgrade($text) : utf8::downgrade($text, 1);
    return $text;
}

sub _text_for {
    my ($flags, $grammar) = @_;
    my $text = random_text($grammar, upto(3));
    utf8::encode($text) if $flags->{utf8};
    return $text;
}

sub _decode_case {
    my (%wanted) = @_;
    my $flags = _random_flags();
    $flags->{allow_tags} = chance(0.9) ? 1 : 0 if $wanted{callbacks};
    my $grammar = {
        relaxed => $flags->{relaxed} || chance(0.05),
        tags    => $wanted{callbacks} && [ class_names(), 'Unknown' ],
    };
    my $text = _text_for(chance(0.97) ? $flags : { utf8 => !$flags->{utf8} }, $grammar);
    $text .= pick(q{ }, "\n", ' 1', 'x', '[]') if chance(0.2);
    my @settings = (
        _settings($flags),
        chance(0.05)       ? [ max_size => upto(2 * length $text) ] : (),
        $wanted{callbacks} ? _callback_settings()                   : (),
    );
    return {
        action   => pick(qw(decode decode decode_prefix)),
        settings => \@settings,
        text     => _represent($wanted{damaged} ? damage($text) : $text),
    };
}

sub _marked_case {
    my $text     = random_text({}, upto(3)) =~ s/[\x{ffff}\x{10ffff}]/x/gr;      # Encode refuses these
    my $encoding = pick(undef, qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE));
    return {
        action   => 'decode',
        settings => [ [ utf8 => $encoding ? 1 : 0 ] ],
        text     => $encoding ? Encode::encode($encoding, "\x{feff}$text") : "\x{feff}$text",
        unmarked => $encoding ? Encode::encode('UTF-8',   $text)           : $text,
    };
}

sub _chunks {
    my ($stream, $is_damaged) = @_;
    my $rate   = pick(0.01, 0.1, 0.5);
    my @chunks = (q{});
    for my $text (@{$stream}) {
        for my $offset (0 .. length($text) - 1) {
            push @chunks, q{} if chance($rate) && may_cut($text, $offset, $is_damaged);
            $chunks[-1] .= substr $text, $offset, 1;
        }
    }
    return map { _represent($_) } @chunks;
}

sub _steps {
    my ($stream, $is_damaged) = @_;
    my @steps = map {
        (
            [ pick(qw(append next next all all)), $_ ],
            chance(0.3)                 ? [ pick(qw(next all text text)) ]              : (),
            chance(0.02)                ? ['trim']                                      : (),
            $is_damaged && chance(0.03) ? ([ pick(qw(skip reset)) ], [ append => q{} ]) : (),
        )
    } _chunks($stream, $is_damaged);
    return [ @steps, (['next']) x 3, ['all'], ['text'] ];
}

sub _stream_case {
    my (%wanted) = @_;
    my $flags    = _random_flags();
    my $tags     = $wanted{callbacks} && [qw(Frozen Both Heir Empty)];
    $flags->{allow_tags} = $tags ? 1 : 0;
    my $grammar = { relaxed => $flags->{relaxed}, tags => $tags };

    my @stream = map { _text_for($flags, $grammar) } 0 .. upto(4);
    @stream = map { $_ . pick(q{ }, "\n", /[\]}"]\z/ ? q{} : "\r\n") } @stream;
    @stream = map { /\A\s*[\[{]/ ? s/\w/chance(0.02) ? q{?} : ${^MATCH}/agepr : $_ } @stream if $wanted{typos};
    @stream = damaged_stream_without_faults(damage(join q{}, @stream) . "\n") if $wanted{damaged};
    my @settings = (_settings($flags), $tags ? _callback_settings() : ());
    return _stream_case(%wanted) if !stream_without_faults(\@stream, \@settings);

    # Skipping after a depth error lands inside a text, which only damaged streams are made ready for.
    return {
        action        => 'stream',
        settings      => \@settings,
        steps         => _steps(\@stream, $wanted{damaged}),
        retries       => upto(1),
        stop_at_error => !$wanted{damaged} && any { $_->[0] eq 'max_depth' } @settings,
    };
}

sub _bounded_stream_case {
    my $flags = { utf8 => upto(1) };
    my $text  = q{ } x upto(2) . '[' . _text_for($flags, {}) . ']';
    return {
        action   => 'stream',
        settings =>
            [ [ utf8 => $flags->{utf8} ], [ max_size => pick(length($text) - upto(1), upto(2 * length $text)) ] ],
        steps         => [ map { [ pick(qw(append next all)), $_ ] } _chunks([$text]), q{} ],
        stop_at_error => 1,
    };
}

1;
