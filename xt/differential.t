# Runs the same cases through this module and the reference, each in a process
# of its own, and compares all that a program can see.
#
# JSON_XS_SEED and JSON_XS_CASES (for each kind) choose other and more cases.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest qw(read_bytes run_perl shared_files);
use Data::Dumper;
use Differential::Cases  qw(case_kinds random_case);
use Differential::Faults qw(case_for_reference line_judge);
use JSON::XS             ();
use List::Util           qw(first max);
use Storable             qw(store_fd thaw);
use Test::More;

my $SEED           = $ENV{JSON_XS_SEED}  // 1;
my $CASES          = $ENV{JSON_XS_CASES} // 1000;
my $FAILURES_SHOWN = 3;

my @corpus      = shared_files('corpus/*.json');
my @conformance = shared_files('conformance/test_*/*.json');

sub version_of {
    my ($peer) = @_;
    return run_perl({ peers => [$peer] }, '-MJSON::XS', '-e', 'print JSON::XS->VERSION')->{stdout};
}

sub observe {
    my ($peer, $cases) = @_;
    open my $input, '>', \my $stored or die "cannot open a string: $!\n";
    store_fd($cases, $input);
    close $input;

    my $same_key_order = { PERL_HASH_SEED => $SEED, PERL_PERTURB_KEYS => 0 };
    my $result         = run_perl(
        { peers => [$peer], stdin => $stored, env => $same_key_order },
        qw(-Ixt/lib -MDifferential::Observer -e Differential::Observer::serve)
    );
    my @reports = map { thaw($_) } unpack '(N/a)*', $result->{stdout};
    is("$result->{status} $result->{stderr}", '0 ', "$peer runs every case") or diag(show($cases->[@reports]));
    return \@reports;
}

sub show {
    my ($case)   = @_;
    my @settings = grep { $_->[1] || $_->[0] =~ /allow_nonref|max_|boolean/ } @{ $case->{settings} // [] };
    my $dumper   = Data::Dumper->new([ +{ %{$case}, settings => \@settings } ]);
    return substr $dumper->Useqq(1)->Terse(1)->Indent(0)->Sortkeys(1)->Deepcopy(1)->Dump, 0, 4000;
}

sub first_difference {
    my ($case, $ours, $reference) = @_;
    my ($got, $expected) = map { [ @{ $_ ? $_->{trace} : [] }, 'the end' ] } $ours, $reference;
    my $agrees = line_judge($case, $reference);
    my $index  = first { !$agrees->($got->[$_], $expected->[$_]) } 0 .. $#{$expected};
    return if !defined $index;
    return join "\n", (map {"both:      $_"} @{$got}[ max(0, $index - 4) .. $index - 1 ]),
        "ours:      $got->[$index]", "reference: $expected->[$index]";
}

sub compare {
    my (@cases)   = @_;
    my $ours      = observe(ours      => \@cases);
    my $reference = observe(reference => [ map { case_for_reference($_) } @cases ]);

    my @failures;
    for my $index (0 .. $#cases) {
        my $difference = first_difference($cases[$index], $ours->[$index], $reference->[$index]) // next;
        push @failures, show($cases[$index]) . "\n$difference";
    }
    is(scalar @failures, 0, 'no difference in ' . @cases . " cases (seed $SEED)");
    diag(substr $_, 0, 6000) for splice @{ [ sort { length $a <=> length $b } @failures ] }, 0, $FAILURES_SHOWN;
    return;
}

is(version_of('ours'),      '4.60', 'one side is this module');
is(version_of('reference'), '4.04', 'the other is the reference');

for my $kind (case_kinds()) {
    srand $SEED;
    subtest $kind => \&compare, map { random_case($kind) } 1 .. $CASES;
}

my @unmarked_texts = grep { !/\A(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/ } map { read_bytes($_) } @conformance;
for my $settings ([], [ ['utf8'] ], [ ['utf8'], ['relaxed'] ]) {
    subtest join(q{ }, 'JSONTestSuite', map { @{$_} } @{$settings}) => \&compare,
        map { +{ action => 'decode', settings => $settings, text => $_ } } @unmarked_texts;
}

for my $path (@corpus) {
    my $text    = read_bytes($path);
    my $recipe  = [ as_is => JSON::XS::decode_json($text) ];
    my @layouts = ([ ['utf8'] ], [ ['canonical'], ['pretty'] ], [ ['ascii'] ]);
    subtest $path =~ s{.*/}{}r => \&compare,
        { action => 'decode', settings => [ ['utf8'] ], text => $text },
        map { +{ action => 'encode', settings => $_, recipe => $recipe } } @layouts;
}

done_testing;
