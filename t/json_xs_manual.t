#!perl

# Runs the shell sessions and the synopsis in the manual of json_xs.

use 5.026;
use warnings;

use IO::Compress::Gzip qw(gzip);
use Test::More;

use lib 't/lib';
use Examples   qw(check_examples pod_examples shell);
use RunCommand qw(scratch_file);

my ($synopsis, @examples) = pod_examples('bin/json_xs');
cmp_ok check_examples(@examples), '>', 5, 'the manual has its sessions';

my $log = qq({"status":503,"ip":"::1"}\r\n);
gzip(\$log, \my $packed) or die "cannot compress\n";
scratch_file('log',          $log);
scratch_file('log.gz',       $packed);
scratch_file('data.json',    qq({\n  "users": [{"name": "Ada"}]\n}\n));
scratch_file('package.json', qq({\n  "version": "1.0"\n}\n));

# YAML and CBOR need modules, and xt/json_xs_formats.t has them.
my @commands = grep { !/\[options\]|yaml/ } $synopsis->{text} =~ /^(json_xs .*?) *#/mg;
is shell(join(" > /dev/null &&\n", @commands) . ' && cat package.json'), qq({\n  "version": "2.0"\n}\n),
    'each line of the synopsis succeeds';

done_testing;
