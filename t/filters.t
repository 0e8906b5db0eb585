# filter_json_object and filter_json_single_key_object.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use TestKit qw(coder error_of typed);

sub filtered {
    my ($text, $object_filter, %key_filters) = @_;
    my $coder = coder()->filter_json_object($object_filter);
    $coder->filter_json_single_key_object($_ => $key_filters{$_}) for keys %key_filters;
    return typed($coder->decode($text));
}

sub count_keys { return scalar keys $_[0]->%* }

my $double = sub { 2 * $_[0] };
for (
    [ 'a value replaces the object',   '[1,0]',         '[{"a":1},{}]',      \&count_keys ],
    [ 'the top level is filtered',     '2',             '{"a":1,"b":2}',     \&count_keys ],
    [ 'a name serves as a callback',   '[0]',           '[{}]',              'main::count_keys' ],
    [ 'undef is a value',              '[null]',        '[{}]',              sub {undef} ],
    [ 'the empty list keeps it',       '{"a":1}',       '{"a":1}',           sub { () } ],
    [ 'with any changes',              '{"a":1,"b":2}', '{"a":1}',           sub { $_[0]{b} = 2; () } ],
    [ '$_[0] is an alias',             '[9]',           '[{}]',              sub { $_[0] = 9; () } ],
    [ 'one argument, in list context', '"1 1"',         '{}',                sub { @_ . ' ' . wantarray } ],
    [ 'a single key',                  '[4,{"j":2}]',   '[{"k":2},{"j":2}]', undef,        k => $double ],
    [ 'only when it is alone',         '{"j":1,"k":2}', '{"k":2,"j":1}',     undef,        k => $double ],
    [ 'duplicates count as one',       '4',             '{"k":1,"k":2}',     undef,        k => $double ],
    [ 'it goes first',                 '[null,1]',      '[{"k":2},{"j":2}]', \&count_keys, k => sub {undef} ],
    [ 'and may pass',                  '1',             '{"k":2}',           \&count_keys, k => sub { () } ],
    [ 'its $_[0] is an alias too',     '{"k":9}',       '{"k":2}',           undef,        k => sub { $_[0] = 9; () } ],
    [
        'keys are characters',        '[2,4,6]',  '[{"\u00e9":1},{"\u20ac":2},{"":3}]', undef,
        map { $_ => $double } "\xe9", "\x{20ac}", ''
    ],
    )
{
    my ($what, $expected, @arguments) = @$_;
    is filtered(@arguments), $expected, $what;
}

is error_of {
    filtered('{}', sub { (1, 2) })
},
    'filter_json_object callbacks must not return more than one scalar',
    'two values from the object filter';
is error_of {
    filtered('{"k":1}', undef, k => sub { (1, 2) })
}, 'filter_json_single_key_object callbacks must not return more than one scalar', 'two values from a key filter';
is filtered('[]', 'nowhere'), '[]', 'a bad callback does no harm';
like error_of { filtered('{}', 'main::nowhere') }, qr/\AUndefined subroutine &main::nowhere called/,
    'until it is called';

my @seen;
error_of {
    filtered('[{"a":{"b":1}},{"c":2},x]', sub { push @seen, keys $_[0]->%*; () })
};
is "@seen", 'b a c', 'filters run as objects close, before a later error';

my $shared = 'shared';
my $copies = coder()->filter_json_object(sub : lvalue {$shared})->decode('[{},{}]');
$copies->[0] = 'changed';
is "$shared $copies->[1]", 'shared shared', 'the result is copied';

my $coder = coder();
is $coder->filter_json_single_key_object(json => sub { $coder->decode($_[0]) }), $coder, 'the setter chains';
is typed($coder->decode('[{"json":"[{\"json\":\"1\"}]"},2]')), '[[1],2]', 'a filter may use its own coder';
$coder->filter_json_object(\&count_keys)->filter_json_object->filter_json_single_key_object('json');
is typed($coder->decode('{"json":"1"}')), '{"json":"1"}', 'filters can be removed';

for my $method (qw(decode decode_prefix incr_parse)) {
    my $text = '[{},"' . 'x' x 5000;
    $text .= '"]';    # so that its buffer is its own
    my ($data) = coder()->filter_json_object(sub { $text =~ tr/x/y/; () })->$method($text);
    ok $data->[1] eq 'x' x 5000, "$method reads the text as it was, though a filter overwrites it";
}

done_testing;
