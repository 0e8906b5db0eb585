#!perl

# Runs the programs of the cookbook as it shows them, and then on files as people really save them.
# xt/cookbook.t has those that need other modules.

use 5.026;
use warnings;

use Digest::SHA        qw(hmac_sha256_hex);
use IO::Compress::Gzip qw(gzip);
use Test::More;

use lib 't/lib';
use Examples   qw(check_examples file_of recipe shell);
use RunCommand qw(scratch_file scratch_folder);
use TestKit    qw(slurp);

sub as_shown {
    my ($section) = @_;
    my @examples = recipe($section);
    ok check_examples(@examples), "$section has a session";
    return @examples;
}

sub from_windows {
    my ($bytes) = @_;
    return "\xef\xbb\xbf" . $bytes =~ s/\n/\r\n/gr;
}

# A member for each part, as in a file that was appended to.
sub gzipped {
    my (@parts) = @_;
    my $packed = q{};
    gzip(\$_, \$packed, Append => 1) or die "cannot compress\n" for @parts;
    return $packed;
}

sub content { return slurp(scratch_folder() . "/$_[0]") }

{
    my $log = file_of('access.log', as_shown('CRUNCHING LOGS'));
    scratch_file('access.log',      "\0" x 100 . $log . qq({"status": 500}));
    scratch_file('access.log.1.gz', gzipped(from_windows("$log\n"), from_windows($log)));
    is shell('perl failures.pl access.log access.log.1.gz'), <<~"END", 'a log that was truncated, and a rotated one';
        access.log: skipped line 3
        access.log.1.gz: skipped line 3
        access.log.1.gz: skipped line 9
        /cart  6 failed, in 500 ms on average
        /caf\xc3\xa9  3 failed, in 40 ms on average
        -      1 failed, in 0 ms on average
        END

    scratch_file('cut.gz', substr gzipped($log), 0, -20);
    like shell('perl failures.pl cut.gz'), qr/the gzip data is cut off.*\n\z/, 'a log that is cut off gives no figures';
}

{
    my $export = file_of('export.json', as_shown('ARCHIVING A HUGE ARRAY'));
    scratch_file('export.json', from_windows($export));
    is shell('perl archive.pl export.json orders.gz && json_xs --lines --pointer /total orders.gz'),
        "30.00\n12.50\n" x 2, 'a second export is added to the archive';
}

{
    my @examples = as_shown('EDITING A SETTINGS FILE');
    my @names    = qw(package.json tsconfig.json);
    my $resave   = sub { from_windows($_[0] =~ s/^( +)/"\t" x (length($1) \/ 2)/mger =~ s/\n\z//r) };
    my @expected = map { $resave->(content($_)) } @names;
    scratch_file($_, $resave->(file_of($_, @examples))) for @names;
    is_deeply [ shell('perl release.pl'), map { content($_) } @names ], [ q{}, @expected ],
        'tabs, CRLF, a byte order mark and the lack of a last newline all stay';
}

{
    my $invoice = file_of('invoice.json', as_shown('SIGNING'));
    my $seal    = hmac_sha256_hex(qq({"number":100000000000000000000,"to":"Zo\xc3\xab","total":1.5}), 'key');
    my $signed  = from_windows($invoice =~ s/\n\}/,\n  "seal": "$seal"\n}/r);
    local $ENV{SEAL_KEY} = 'key';

    scratch_file('invoice.json', from_windows($invoice));
    is shell('perl seal.pl sign invoice.json && cat invoice.json'), $signed, 'the seal is that of the canonical bytes';

    scratch_file('forged.json', $signed =~ s/\{/{"total": 150,/r);
    like shell('perl seal.pl check forged.json'), qr/\ADuplicate keys/, 'a duplicate key does not pass';
    scratch_file('forged.json', $signed =~ s/(10{20})/"$1"/r);
    like shell('perl seal.pl check forged.json'), qr/is not as it was signed/, 'nor a string for a number';
}

done_testing;
