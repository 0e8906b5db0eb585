#!perl

# json_xs picks values, and lays them out: --query, --where, -r, -c and the pretty formats.

use 5.026;
use warnings;

use IO::Compress::Gzip qw(gzip);
use Test::More;

use lib 't/lib';
use RunCommand;

my $SHOP = qq({"items":[{"price":1.10,"name":"caf\xC3\xA9"},{"price":20,"name":"a\\"b"}]});
my $LOG  = qq({"url":"/a","status":200}\n{"url":"/b","status":500.0}\n);

subtest 'layout' => sub {
    my $text = '{"b":[1.0,{}],"a":[]}';
    prints $text, ['-c'],                qq({"a":[],"b":[1.0,{}]}\n), '-c';
    prints $text, [qw(-c --keep-order)], "$text\n",                   '-c --keep-order';
    my $indented = qq({\n  "b": [\n    1.0,\n    {}\n  ],\n  "a": []\n}\n);
    prints $text,       [qw(-t json-indented)],            $indented, 'json-indented';
    prints $text,       [qw(-t json-indented --indent 1)], $indented =~ s/  / /gr,  'with --indent';
    prints $text,       [qw(-t json-indented --tab)],      $indented =~ s/  /\t/gr, 'with --tab';
    prints '{"a":[1]}', [ '--tab', @{$_} ], qq({\n\t"a" : [\n\t\t1\n\t]\n}\n), "--tab @{$_}" for [], ['--lines'];
};

subtest '-r' => sub {
    prints qq("\\u00e9\\t\\""),           ['-r'],           qq(\xC3\xA9\t"\n), 'a string has no quotes or escapes';
    prints qq("1"\n1.0\nnull\n["a"]\n""), [qw(-r --lines)], qq(1\n1.0\nnull\n["a"]\n\n), 'anything else is JSON';
    prints '[1]',                         [qw(-r -t json)], "[1]\n",                     'and ends its line';
};

subtest '--query' => sub {
    prints $SHOP, [ '--query', '$..price' ], "1.10\n20\n", 'each match is a record';
    prints $SHOP, [ '-r', '--query', '$.items[*].name' ], qq(caf\xC3\xA9\na"b\n), 'with -r';
    prints $SHOP, [ '--query', qq(\$..[?\@.name=="caf\xC3\xA9"]) ], qq({"name":"caf\xC3\xA9","price":1.10}\n),
        'in UTF-8';
    prints $SHOP, [ '--query', '$.none' ],                           q{},                          'no match';
    prints $SHOP, [ qw(--pointer /items/1 --query), '$.price' ],     "20\n",                       'after --pointer';
    prints $SHOP, [ '--query', '$..price', '-e', '$_++ if $_ > 5' ], "1.10\n21\n",                 'before the code';
    prints $LOG,  [ '--lines', '--query', '$.*' ],                   qq("/a"\n200\n"/b"\n500.0\n), 'in each line';
    prints '{ a => [1, 2] }', [ qw(-f eval --query), '$.a[-1]' ],    "2\n",                        'in another format';
    fails 'not read', [ '--query', '$[' ], qr/\A--query: .*\n\z/, 'a bad one';
    fails '[1',       [ '--query', '$' ],  qr/\A<stdin>:1:3: /,   'a bad text';
};

subtest '--where' => sub {
    my @where = ('--where', '@.status >= 500');
    my $kept  = qq({"status":500.0,"url":"/b"}\n);
    prints $LOG, [ @where, $_ ], $kept, $_ for qw(--lines --series);
    my $array = '[' . join(q{,}, split /\n/, $LOG) . ']';
    prints $array, [ @where, '--each', q{} ],     $kept, '--each';
    prints $array, [ @where, '--query', '$[*]' ], $kept, 'the matches of --query';
    prints $kept,  \@where,                       $kept, 'a whole text that passes';
    prints '{}',   \@where,                       q{},   'and one that does not';
    prints $LOG, [ @where, qw(--lines -r), @{$_} ], "/b\n", "before @{$_}"
        for [qw(--pointer /url)], [qw(--query $.url)];
    fails 'not read', [qw(--lines --where @.a=)], qr/\A--where: .*\n\z/, 'a bad one';
    like json_xs(qq({"status":1,"a":tru}\n$LOG), '--lines', @where)->{err}, qr/\A<stdin>:1:17: /,
        'a line that fails it is still checked';
};

sub packed {
    my ($text) = @_;
    gzip(\$text, \my $packed) or die "cannot compress\n";
    return $packed;
}

subtest 'gzip' => sub {
    my @members = map { packed($_) } "[1,\n", "2]\n";
    for ([ '-c' => "[1,2]\n" ], [ '--series' => "[1,2]\n" ], [ '--query=$[1]' => "2\n" ], [ '--check' => q{} ]) {
        my ($flag, $out) = @{$_};
        prints join(q{}, @members), [$flag], $out, "all members under $flag";
        fails substr($members[0], 0, -3), [$flag], qr/<stdin>/, 'and an error if one is cut off';
    }
    prints $members[0], [qw(-f string -t string)], $members[0], 'other formats are left packed';
};

subtest 'hints' => sub {
    my %hint_for = (
        '[1,]'     => '--relaxed',
        '[1] //'   => '--relaxed',
        "1\n2"     => '--series',
        "['a']"    => 'double quotes',
        '{a:1}'    => 'keys need',
        '[NaN]'    => 'NaN',
        q{}        => 'empty',
        '<html>'   => 'HTML',
        qq("\xE9") => 'Latin-1',
    );
    for my $mode ([], ['--check']) {
        fails $_, $mode, qr/\^\nhint: .*\Q$hint_for{$_}\E.*\n\z/, "$hint_for{$_} @{$mode}" for sort keys %hint_for;
    }
};

done_testing;
