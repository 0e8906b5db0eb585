# Whole streams through incr_parse: any cut gives the same values.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Generate qw(pick random_text random_data damaged cut_up);
use JSON::XS;
use TestKit qw(coder error_of typed scaled first_few);

sub Tag::THAW { return [@_] }

sub fed {
    my ($coder, @chunks) = @_;
    my @values;
    for my $chunk (@chunks) {
        $coder->incr_parse($chunk);
        my $way = rand 3;
        push @values, $coder->incr_parse         if $way < 1;
        push @values, $coder->incr_parse // next if $way > 2;
    }
    return typed([ @values, $coder->incr_parse ]);
}

srand 4;
my @extended = qw(relaxed allow_tags allow_comments allow_singlequote allow_barekey);
my @extras   = (qq(#]"\n[1,#}\r]), '("Tag") [1,("Tag")["]"]]', "/*]\"*/[//'\n1/***/]", q('"]'), q({a:'}',b-c:2}));
my (@changed, @accepted);
for (1 .. scaled(1500)) {
    my @flags  = ('utf8', rand(2) < 1 ? @extended : ());
    my @others = (qw(true false), q("\\"\\\\"), @flags > 1 ? @extras : ());
    my @texts  = map { pick(random_text(), pick(@others)) } 1 .. 4;
    if (rand(2) < 1) {
        shift @flags;
        utf8::decode($_) for @texts;
    }

    my $stream   = join '', map { $_ . pick('', ' ', "\r\n") } @texts;
    my $expected = typed([ map { coder(@flags)->decode($_) } @texts ]);
    my $got      = eval { fed(coder(@flags), cut_up($stream)) } // $@;
    push @changed, "@flags: $stream: $got" if $got ne $expected;
}
is first_few(@changed), '', 'any cut gives the values of the whole';

for (1 .. scaled(1500)) {
    my $text = damaged(random_text());
    next if $text !~ /\A[[{]/;
    my $whole = eval { typed((coder('utf8')->decode_prefix($text))[0]) } // 'nothing';
    my $coder = coder('utf8');
    my $first;
    error_of { $first //= $coder->incr_parse($_) for cut_up($text) };
    push @accepted, $text if $whole ne ($first ? typed($first) : 'nothing');
}
is first_few(@accepted), '', 'a damaged text gives a value exactly when decode_prefix does';

my @texts   = map { encode_json({ id => 0 + $_, data => random_data(2) }) } 1 .. 30;
my @records = map { decode_json($_) } @texts;

subtest 'texts with commas between them' => sub {
    my ($coder, @values) = coder('utf8');
    $coder->incr_parse(join ' , ', @texts);
    while (my $value = $coder->incr_parse) {
        push @values, $value;
        $coder->incr_text =~ s/\A\s*,//;
    }
    is typed(\@values), typed(\@records), 'are read by editing the buffer';
};

subtest 'the elements of one large array' => sub {
    my ($coder, @values) = coder('utf8');
    my $between = 1;
    for my $chunk (cut_up(' [ ' . join(" ,\n", @texts) . ' ] tail')) {
        $coder->incr_parse($chunk);
        while (!$between || $coder->incr_text =~ s/\A\s*[[,]//) {
            my $value = $coder->incr_parse;
            $between = defined $value or last;
            push @values, $value;
        }
    }
    is typed(\@values),   typed(\@records), 'are read one by one';
    is $coder->incr_text, ' ] tail',        'and the rest is left';
};

my $coder = coder();
my $count = scaled(100_000);
$coder->incr_parse($_) for '["', ('x') x $count;
is length $coder->incr_parse('"]')->[0], $count, 'many small chunks make one text';

done_testing;
