# error_objects: errors that say where the text is broken.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of shown utf8_bytes temp_file read_all $NO_VALUE $TOO_DEEP $GARBAGE);

sub fields {
    my ($error) = @_;
    return ref $error ? [ map { $error->$_ } qw(message offset line column pointer file) ] : $error;
}

my $TOO_LONG = 'attempted decode of JSON text of 41 bytes size, but max_size is set to 40';

# A flag and a text; then message, offset, line, column and pointer.
for (
    [ '',     'x',                                $NO_VALUE, 0,  1, 1,  '' ],
    [ '',     qq({"a":[1,\n  x]}),                $NO_VALUE, 11, 2, 3,  '/a/1' ],
    [ '',     qq([[],{"a":1},\r\n\r\n),           $NO_VALUE, 16, 3, 1,  '/2' ],
    [ '',     qq({"a/~\\u00e9":{"":x}}),          $NO_VALUE, 17, 1, 18, "/a~1~0\xe9/" ],
    [ '',     qq({"\x{20ac}\xe9":x}),             $NO_VALUE, 6,  1, 7,  "/\x{20ac}\xe9" ],
    [ '',     qq({"\xe9":x}),                     $NO_VALUE, 5,  1, 6,  "/\xe9" ],
    [ 'utf8', utf8_bytes(qq({"\x{20ac}\xe9":x})), $NO_VALUE, 9,  1, 7,  "/\x{20ac}\xe9" ],
    [ 'utf8', "\xef\xbb\xbf[x]",                  $NO_VALUE, 4,  1, 2,  '/0' ],
    [ '',     "[1]\n]",                           $GARBAGE,  4,  2, 1,  '' ],
    [ '',     '{"a":["\x"]}',                     'illegal backslash escape sequence in string', 7, 1, 8, '/a/0' ],
    [ '',     ' ' x 41,                           $TOO_LONG,                                     0, 1, 1, '' ],
    [ 'utf8', qq(\n"\x{100}"),                    'Wide character in subroutine entry',          2, 2, 2, '' ],
    )
{
    my ($flag, $text, @expected) = @$_;
    my @coders = map { coder($flag || (), @$_)->max_size(40) } [], ['error_objects'];
    for my $method (qw(decode assert_valid)) {
        my ($string, $object) = map {
            eval { $_->$method($text) }
                // $@
        } @coders;
        is_deeply fields($object), [ @expected, undef ], "$method $flag " . shown($text);
        is "$object", $string, 'it stringifies to the usual text';
    }
}

my $coder = coder('error_objects');
my $error = error_of { $coder->decode('[x') };
isa_ok $error, 'JSON::XS::Error';
ok $error && $error eq "$error" && $error =~ /\Amalformed/, 'it is true, and compares as its text';

my %call = (
    decode_prefix           => sub { $coder->decode_prefix(@_) },
    decode_at_pointer       => sub { $coder->decode_at_pointer(@_, '/0') },
    incr_parse              => sub { my @values = $coder->incr_parse(@_) },
    reader                  => sub { read_all($coder->reader(\$_[0])) },
    'a reader at a pointer' => sub { read_all($coder->reader(\$_[0], at => '/1')) },
);
is_deeply fields(error_of { $call{$_}->("[1,\n[2,x]]") }), [ $NO_VALUE, 7, 2, 4, '/1/1', undef ], "from $_"
    for sort keys %call;

my $path = temp_file("\n[x]");
is_deeply fields(error_of { $coder->decode_file($path) }), [ $NO_VALUE, 2, 2, 2, '/0', $path ], 'from decode_file';
is_deeply fields(error_of { $coder->reader($path, lines => 1)->next }), [ $NO_VALUE, 2, 2, 2, '/0', $path ],
    'from lines';
like error_of { $coder->decode_file($path) }, qr/, line 2, column 2 of \Q$path\E at \Q$0\E line \d+\.\n\z/,
    'with the place';

is error_of { coder('error_objects')->max_depth(1)->decode('[[') }->message, $TOO_DEEP, 'for the depth limit';
like error_of { coder('error_objects')->allow_nonref(0)->decode('1') }->message, qr/\AJSON text must be/,
    'for allow_nonref';

is ref error_of { $coder->encode([ \2 ]) },          '', 'encoding errors stay strings';
is ref error_of { $coder->decode_file("$path.no") }, '', 'and so do I/O errors';
is error_of {
    $coder->filter_json_object(sub { die "mine\n" })->decode('{}')
}, "mine\n", "and callbacks' exceptions";

done_testing;
