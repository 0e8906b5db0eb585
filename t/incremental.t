# The incremental parser, step by step.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Hooked  qw(on_destroy);
use TestKit qw(coder error_of syntax_error shown typed upgraded $NO_VALUE $TOO_DEEP);

my $BUSY = 'incr_text can not be called when the incremental parser already started parsing';

sub buffer_of {
    my ($coder) = @_;
    my $text;
    return error_of { $text = $coder->incr_text } eq $BUSY ? 'busy' : $text;
}

sub failed_on {
    my ($coder, $text) = @_;
    return error_of { my @values = $coder->incr_parse($text) };
}

# Flags, chunks fed in list context, the values they give, and the buffer afterwards.
for (
    [ '',           ['1[2]"a"{}truefalse null '],                  '[1,[2],"a",{},true,false,null]', '' ],
    [ '',           [ '1', '2' ],                                  '[1,2]',                          '' ],
    [ '',           ['1-2'],                                       '[1,-2]',                         '' ],
    [ '',           [ '-', '1' ],                                  '[-1]',                           '' ],
    [ '',           [ 'tr', 'u', 'e', 'n', 'ull' ],                '[true,null]',                    '' ],
    [ '',           [ '"a', '\\', '"', '"' ],                      '["a""]',                         '' ],
    [ '',           [ '[1] ', "\n" ],                              '[[1]]',                          '' ],
    [ '',           ['[1] [2'],                                    '[[1]]',                          'busy' ],
    [ '',           ['[1,x'],                                      '[]',                             'busy' ],
    [ 'utf8',       [ qq(["\xe2), "\x82", qq(\xac\\u0), '041"]' ], '[[u"\x{20ac}A"]]',               '' ],
    [ '',           [ qq(["\xe9), qq(\x{100}), qq(\xe9"]) ],       '[[u"\x{e9}\x{100}\x{e9}"]]',     '' ],
    [ 'relaxed',    [ '[1 #]', "\n]#c", "\n" ],                    '[[1]]',                          '' ],
    [ 'relaxed',    ["[1 #c\r] #c\r[2]"],                          '[[1],[2]]',                      '' ],
    [ 'relaxed',    ['#unfinished'],                               '[]',                             'busy' ],
    [ 'allow_tags', [ '(', '"Tag', '")', ' ', '[1', ']' ],         '[1]',                            '' ],
    )
{
    my ($flag, $chunks, $values, $buffer) = @$_;
    my $coder = coder($flag || ());
    is typed([ map { $coder->incr_parse($_) } @$chunks ]), $values, "$flag chunks " . shown(join '|', @$chunks);
    is buffer_of($coder),                                  $buffer, 'and what they leave';
}
sub Tag::THAW { return $_[2] }

for ([ '[1] [2]', '[1]', ' [2]' ], [ '-1.5e3x', '-1500f', 'x' ], [ 'null 1', 'null', ' 1' ], [ '"a" ', '"a"', ' ' ]) {
    my ($text, @expected) = @$_;
    my $coder = coder();
    is_deeply [ typed(scalar $coder->incr_parse($text)), buffer_of($coder) ], \@expected, "scalar context: $text";
}

subtest 'the buffer' => sub {
    my $coder = coder()->max_size(3);
    is $coder->incr_text,                    undef,                                         'is undef at first';
    is error_of { $coder->incr_text = '1' }, 'Modification of a read-only value attempted', 'and cannot be assigned';

    $coder->incr_parse(']]]] too long');
    is typed($coder->incr_text), 'u"]]]] too long"', 'void context only appends';
    $coder->max_size(0)->incr_text = qq(["\xe9"] [);
    is typed([ $coder->incr_parse ]),         '[[u"\x{e9}"]]', 'it can be assigned';
    is $coder->encode($coder->decode('[5]')), '[5]',           'decode and encode work in between';
    is typed([ $coder->incr_parse('2]') ]),   '[[2]]',         'and do not disturb it';

    for my $replacement (undef, 12, [], *STDOUT) {
        no warnings 'uninitialized';
        $coder->incr_text = $replacement;
        like failed_on($coder, ' [1]'), qr/\A(?:no error|\Q$NO_VALUE\E)/, 'it may be set to ' . ref \$replacement;
        $coder->incr_reset;
        $coder->incr_parse('');
    }

    $coder->utf8->incr_reset;
    is $coder->incr_text, undef, 'incr_reset drops it';
    $coder->incr_parse(upgraded("\xc3\xa9"));
    is typed($coder->incr_text), '"\x{c3}\x{a9}"', 'but not the settings: under utf8 it holds bytes';
    $coder->incr_text = upgraded(qq("\xc3\xa9"));
    is scalar $coder->incr_parse, "\xe9", 'even if a flagged string is assigned';

    $coder->incr_parse('[1]');
    my $copy = $coder->incr_text;
    is typed([ $coder->incr_parse($coder->incr_text) ]), '[[1],[1]]', 'it can be appended to itself';
    is $copy,                                            '[1]',       'a copy of it is not affected';
};

subtest errors => sub {
    my $coder = coder();
    my $error = syntax_error($NO_VALUE, 4, 'x] [2]');
    is failed_on($coder, '[0] [1,x] [2]'), $error, 'the offset counts from the start of the buffer';
    is failed_on($coder, ''),              $error, 'each further call dies again';
    is buffer_of($coder), 'busy', 'incr_text is refused';

    $coder->incr_skip;
    is buffer_of($coder), ' [2]', 'and the repeated calls have scanned no further';

    my %left_by_skip = (
        '[1,x] [2]' => ' [2]',
        '[1} [2]'   => ' [2]',
        '] [2]'     => ' [2]',
        'x [2]'     => ' [2]',
        ',[2]'      => '',
        'nope [1]'  => 'ope [1]',
        '-x [1]'    => 'x [1]',
        '[1,[2'     => '',
    );

    for my $text (sort keys %left_by_skip) {
        $coder->incr_reset;
        failed_on($coder, $text);
        $coder->incr_skip;
        is buffer_of($coder), $left_by_skip{$text}, "incr_skip after $text";
    }

    $coder->incr_text = '[1]';
    $coder->incr_skip;
    is buffer_of($coder), '[1]', 'it removes nothing that was not scanned';
    my @values = map { $coder->incr_parse($_) } '-', '1';
    $coder->incr_skip;
    is typed([ @values, $coder->incr_parse(' 2') ]), '[[1],-1,2]', 'it is sound after a split number';

    is failed_on(coder(), '1.'), syntax_error('malformed number (no digits after decimal point)', 2), 'a cut number';
    is failed_on(coder(), "[1]\0[2]"), syntax_error($NO_VALUE, 0, '\x{0}[2]'), 'a NUL between texts';
    like failed_on(coder(), $_), qr/, at character offset \d+ \(before "#/, 'a comment needs relaxed: ' . shown($_)
        for "#c\n", "#c\n[1]", '[1 #]';

    $coder = coder()->allow_nonref(0);
    like failed_on($coder, '"a" [1]'), qr/\AJSON text must be an object or array/, 'a scalar needs allow_nonref';
    $coder->incr_skip;
    is buffer_of($coder), ' [1]', 'and can be skipped';

    $coder = coder()->filter_json_object(sub { die "refused\n" });
    is failed_on($coder, $_), "refused\n", 'a dying filter leaves the text' for '{} [1]', '';
    $coder->incr_skip;
    is buffer_of($coder), ' [1]', 'to be skipped';
};

subtest 'a scope guard' => sub {
    my $coder = coder()->filter_json_object(sub { die "refused\n" });
    my $reset;
    my $error = error_of {
        my $guard = on_destroy {
            $reset = error_of { $coder->incr_reset }
        };
        my @values = $coder->incr_parse('{} [1]');
    };
    is "$error$reset",                       "refused\nno error", 'may call incr_reset while a filter dies';
    is typed([ $coder->incr_parse('[2]') ]), '[[2]]',             'and the parser starts afresh';
};

subtest limits => sub {
    is failed_on(coder()->max_depth(2), '[{"a":['),       $TOO_DEEP,  'max_depth stops an unfinished text';
    is failed_on(coder()->max_depth(2), '[["[["]] [[]]'), 'no error', 'but counts only open brackets';

    my $too_long = 'attempted decode of JSON text of %d bytes size, but max_size is set to 5';
    is failed_on(coder()->max_size(5), $_->[0]), sprintf($too_long, $_->[1]), "max_size stops '$_->[0]'"
        for [ '[1,2,3] [1]', 7 ], [ '   [1]', 6 ], [ '[1,2,3', 6 ], [ '"abcdef', 7 ];
    is typed([ coder()->max_size(5)->incr_parse('[1][2][3][4]') ]), '[[1],[2],[3],[4]]', 'it bounds each text alone';
};

done_testing;
