# JSONTestSuite: y_ files must be accepted, n_ files refused, and i_ files may go either way.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest     qw(read_bytes shared_files);
use File::Basename qw(basename);
use JSON::XS;
use List::Util qw(uniq);
use Test::More;

my %ALLOWED = (y => qr/\Aaccepted\z/, n => qr/\Arefused\z/, i => qr/\A(?:accepted|refused)\z/);

my $coder = JSON::XS->new(utf8 => 1, canonical => 1);

sub verdict {
    my ($code) = @_;
    return 'accepted' if eval { $code->(); 1 };
    return $@ =~ /, at character offset \d+ / ? 'refused' : "failed with $@";
}

for my $kind (sort keys %ALLOWED) {
    for my $path (shared_files("conformance/test_parsing/${kind}_*.json")) {
        my $text     = read_bytes($path);
        my @verdicts = uniq map { verdict($_) } (
            sub { $coder->decode($text) },
            sub { $coder->decode_file($path) },
            sub { $coder->decode_at_pointer($text, '/absent', undef) },
            sub { $coder->assert_valid($text) },
        );
        like("@verdicts", $ALLOWED{$kind}, basename($path) . ', by every way of reading a text');
        next if $kind ne 'y';

        my $value = $coder->decode($text);
        is_deeply([ JSON::XS->new->utf8->incr_parse("$text\n") ], [$value], '... the same in a stream');
        is_deeply($coder->decode($coder->encode($value)),         $value,   '... the same after a round trip');
    }
}

done_testing;
