# allow_infnan and indent_tabs.

use v5.26;
use warnings;

use lib 't/lib';
use Storable qw(dclone);
use Test::More;
use Generate qw(random_data);
use Hooked   qw(chunked_handle);
use TestKit  qw(coder error_of syntax_error read_all scaled $INF $NO_VALUE);

sub kinds {
    my ($values) = @_;
    return join ' ',
        map { ref $_ ? ref $_ : $_ != $_ ? 'nan' : $_ == $INF ? 'inf' : $_ == -$INF ? '-inf' : $_ } @$values;
}

my $TEXT = '[NaN,Infinity, -Infinity,-1]';
for my $flags ([], ['lossless'], ['allow_bignum'], ['shrink']) {
    my $coder = coder('allow_infnan', @$flags);
    is kinds($coder->decode($TEXT)), 'nan inf -inf -1', "allow_infnan gives plain numbers: @$flags";
    like error_of { $coder->encode($coder->decode('[NaN]')) }, qr/\Acannot encode nan/, 'and does not write them';
}

my $coder = coder('allow_infnan');
is kinds(read_all($coder->reader(chunked_handle(split //, $TEXT), at => ''))),      'nan inf -inf -1',  'in a reader';
is kinds([ map { $coder->incr_parse($_) } split //, 'NaN Infinity-Infinity NaN' ]), 'nan inf -inf nan', 'in incr_parse';
is kinds($coder->reader(\$TEXT, pick => [ '/2', '/3' ])->next), '-inf -1', 'picked, and passed over';
is kinds([ map { $_->[0] } read_all($coder->reader(\'[NaN] [Infinity] [1] [-Infinity]', where => '@[0] > 0'))->@* ]),
    'inf 1',
    'compared';
ok $coder->assert_valid($TEXT), 'and valid';

is error_of { $coder->decode("[$_]") }, syntax_error($NO_VALUE, 1, "$_]"), "not $_" for qw(Inf NAN infinity +Infinity);
like error_of { $coder->decode('[-NaN]') }, qr/no digits after initial minus/, 'nor -NaN';
is error_of   { coder()->decode('[NaN]') }, syntax_error($NO_VALUE, 1, 'NaN]'), 'nor without the option';
like error_of { coder(qw(allow_infnan rfc8785))->decode('[NaN]') }, qr/double/, 'nor under rfc8785';

my $data = { a => [ 1, {}, { b => [] } ] };
is coder(qw(pretty indent_tabs))->indent_length(7)->encode($data),
    qq({\n\t"a" : [\n\t\t1,\n\t\t{},\n\t\t{\n\t\t\t"b" : []\n\t\t}\n\t]\n}\n), 'indent_tabs writes one tab a level';
is coder(qw(indent_tabs space_after))->encode($data), '{"a": [1, {}, {"b": []}]}', 'only under indent';

srand 3;
my $deep = [1];
$deep = [ 1, { a => $deep } ] for 1 .. 50;
my @coders    = (coder(qw(indent canonical indent_tabs)), coder(qw(indent canonical))->indent_length(1));
my @different = grep { $coders[0]->encode($_) ne $coders[1]->encode($_) =~ s/^( +)/"\t" x length $1/gemr } $deep,
    map { [ random_data(4) ] } 1 .. scaled(200);
is scalar @different, 0, 'where one space would stand, at any depth';

for my $option (qw(allow_infnan indent_tabs)) {
    my $getter = "get_$option";
    ok !coder()->$getter && dclone(JSON::XS->new($option => 1))->$getter, "$option is off by default, and is stored";
}

done_testing;
