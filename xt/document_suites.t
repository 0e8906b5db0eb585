# The JSONPath Compliance Test Suite (RFC 9535), and the json-patch-tests (RFC 6902).

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest qw(read_bytes shared_path);
use JSON::XS;
use List::Util qw(any);
use Test::More;

binmode Test::More->builder->$_, ':encoding(UTF-8)' for qw(output failure_output);

my $coder  = JSON::XS->new(utf8 => 1, lossless  => 1);
my $sorted = JSON::XS->new(utf8 => 1, canonical => 1);

sub cases_in {
    my ($file, $query) = @_;
    my $suite = $coder->document(read_bytes(shared_path("suites/$file")));
    return map { $suite->at($_) } $suite->pointers($query);
}

# The suite spells places as normalized paths, such as $['a'][0].
sub pointer_of {
    my ($path) = @_;
    my @tokens;
    while ($path =~ /\[(?:(\d+)|'((?:[^\\']|\\.)*)')\]/g) {
        my ($index, $name) = ($1, $2);
        push @tokens,
            $index // JSON::XS->new->decode(q{"} . ($name =~ s/\\(')|(\\.)|"/$1 \/\/ $2 \/\/ '\\"'/ger) . q{"});
    }
    return join q{}, map { q{/} . s/~/~0/gr =~ s{/}{~1}gr } @tokens;
}

# Where the order of members is open, a case lists every result that is allowed.
sub allowed {
    my ($case, $one, $several) = @_;
    return $case->has($one) ? $case->get($one) : @{ $case->get($several) };
}

my @queries = cases_in('jsonpath/cts.json', '$.tests[*]');
is scalar @queries, 703, 'all the JSONPath cases are there';
for my $case (@queries) {
    my ($name, $query) = map { $case->get($_) } qw(/name /selector);
    if ($case->has('/invalid_selector')) {
        my $error = eval { $case->query($query); 'none' } // $@;
        like $error, qr/\Ainvalid JSONPath query: .+, at character offset \d+ /, $name;
        next;
    }
    my $document = $case->at('/document');
    my $found    = $sorted->encode([ [ $document->query($query) ], [ $document->pointers($query) ] ]);
    my @values   = allowed($case, qw(/result /results));
    my @pointers = map {
        [ map { pointer_of($_) } @{$_} ]
    } allowed($case, qw(/result_paths /results_paths));
    ok + (any { $sorted->encode([ $values[$_], $pointers[$_] ]) eq $found } keys @values), $name or diag $found;
}

my @patches = map { cases_in("json-patch/$_.json", '$[?@.patch && @.disabled != true]') } qw(spec_tests tests);
cmp_ok scalar @patches, '>', 100, 'the patch cases are there';
for my $case (@patches) {
    my $name = $case->get('/comment', $sorted->encode($case->at('/patch')));
    for my $patch ($case->get('/patch'), $case->at('/patch')) {
        my $document = $case->at('/doc');
        my $outcome  = eval { $document->patch($patch); 'applied' } // $@;
        if ($case->has('/error')) {
            like $outcome, qr/\Apatch operation \d+ failed: /, $name;
            is $document->text, $case->at('/doc')->text, '... and changes nothing';
        }
        else {
            is_deeply [ $outcome, $sorted->encode($coder->decode($document->text)) ],
                [ 'applied', $sorted->encode($case->get('/expected')) ], $name;
        }
    }
}

done_testing;
