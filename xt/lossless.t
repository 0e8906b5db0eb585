# Under lossless, every corpus file comes back token for token.

use v5.26;
use warnings;

use lib 't/lib', 'xt/lib';
use Test::More;
use AuthorTest qw(shared_path read_bytes);
use TestKit    qw(coder);

my %ESCAPED = (b => "\b", f => "\f", n => "\n", r => "\r", t => "\t");

sub unescaped {
    my ($string) = @_;
    $string =~ s{ \\u(d[89ab]..)\\u(....) | \\u(....) | \\(.) }{
        $1 ? chr(0x10000 + (hex($1) - 0xd800) * 0x400 + hex($2) - 0xdc00) : $3 ? chr hex $3 : $ESCAPED{$4} // $4
    }gexi;
    return $string;
}

# The tokens one to a line, found without the module under test.
sub tokens {
    my ($text) = @_;
    utf8::decode($text) or die "not UTF-8\n";
    return $text =~ s{ \s*+ ( "(?:[^"\\]++|\\.)*+" | [-+.\w]++ | \S ) \s*+ }{ unescaped("$1") . "\n" }gexr;
}

isnt tokens('[1.0]'),                 tokens('[1]'),               'the comparison sees a changed spelling';
is tokens(qq({ "\\u00e9\\/" :\n1 })), tokens(qq({"\xc3\xa9/":1})), 'but not white space or escapes';

my @files = glob "'" . shared_path('corpus') . "'/*json";
cmp_ok scalar @files, '>', 0, 'there is a corpus';

my $coder = coder(qw(utf8 lossless));
for my $file (@files) {
    my $original = read_bytes($file);
    my @texts    = $file =~ /\.ndjson\z/ ? split /\n/, $original : $original;
    ok tokens(join "\n", map { $coder->encode($coder->decode($_)) } @texts) eq tokens($original), $file =~ s{.*/}{}r;
}

done_testing;
