#!perl

# Runs the Perl examples in the manual, the README and docs/.
#
# In an example, each "# => TEXT" is a line that it prints, "# dies: TEXT" is
# how the error of the one-line statement before it begins, and a block that
# starts with "# file: NAME" is a file for the examples after it.

use 5.026;
use warnings;

# First, so that examples see none of this file's variables.
sub evaluate { return eval shift }    ## no critic (ProhibitStringyEval)

use Config;
use Cwd        qw(getcwd);
use File::Spec ();
use Test::More;

use lib 't/lib';
use Examples   qw(pod_examples markdown_examples);
use RunCommand qw(scratch_file scratch_folder);

binmode Test::More->builder->$_, ':encoding(UTF-8)' for qw(output failure_output);

my @examples = pod_examples('lib/JSON/XS.pod');
cmp_ok scalar @examples, '>', 50, 'the manual has its examples';
push @examples, map { pod_examples("lib/JSON/XS/$_") } qw(Document.pod Reader.pod Writer.pod);
push @examples, map { markdown_examples($_, 'perl') } grep {-e} 'README.md', glob 'docs/*.md';

local @INC = map { ref ? $_ : File::Spec->rel2abs($_) } @INC;
my $home = getcwd;
chdir scratch_folder() or die "cannot enter the scratch folder: $!";

for my $example (@examples) {
    my ($place, $code) = @{$example}{qw(place text)};
    if (my ($name, $content) = $code =~ /\A# file: (\S+)\n(.*)/s) {
        utf8::encode($content);
        scratch_file($name, $content);
        next;
    }
SKIP: {
        skip "$place needs perl 5.36",     1 if $] < 5.036           && $code =~ /core_bools|native_types/;
        skip "$place needs 64-bit floats", 1 if $Config{nvsize} != 8 && $code =~ /# with 64-bit floats/;
        check($place, $code);
    }
}

chdir $home or die "cannot return to $home: $!";
done_testing;

sub check {
    my ($place, $code) = @_;
    state $count = 0;
    $count++;

    my @expected = $code =~ /# (?:=> |(?=dies: ))(.*)/g;
    $code =~ s{^(.+;)\s+# dies: (.*)}{eval { $1 }; main::show_error("\Q$2\E");}mg;

    local *STDOUT;    ## no critic (RequireInitializationForLocalVars)
    local $SIG{__WARN__} = sub { print "warning: @_" };
    open STDOUT, '>:encoding(UTF-8)', \my $printed or die "cannot write to memory: $!";
    evaluate("package Example$count; use JSON::XS; $code; 1") or print "died: $@";
    close STDOUT;

    utf8::decode($printed //= q{});
    return is join("\n", split /\n/, $printed), join("\n", @expected), $place;
}

sub show_error {
    my ($start) = @_;
    say 'dies: ', index($@, $start) == 0 ? $start : $@;
    return;
}
