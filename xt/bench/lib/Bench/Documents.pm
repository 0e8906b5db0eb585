package Bench::Documents;

# Input files beyond the corpus: real ones from `xt/setup documents`, and generated ones,
# which are the same on every run and removed at its end.

use strict;
use warnings;

use Exporter   qw(import);
use File::Temp qw(tempdir);
use JSON::PP   ();
use List::Util qw(shuffle);
use POSIX      qw(ceil);

use AuthorTest qw(read_bytes tool_path write_bytes);
use Bench::Records;

our @EXPORT_OK = qw(document large_documents mid_sized_documents mixture as_array as_lines);

my $COMPACT  = JSON::PP->new->utf8->canonical;
my $INDENTED = JSON::PP->new->utf8->canonical->indent->indent_length(2)->space_after;

my %TEXT_OF = (
    'api.json'        => sub { $INDENTED->encode(Bench::Records::api_description()) },
    'lookup.json'     => sub { _lines(Bench::Records::lookup_tables()) },
    'logs.ndjson'     => sub { _lines(Bench::Records::log_records(2000)) },
    'keys.json'       => sub { _lines(Bench::Records::distinct_keys()) },
    'messages.ndjson' => sub { _lines(Bench::Records::messages()) },
    'posts.json'      => sub { _lines(Bench::Records::posts()) },
    'ids.json'        => sub {
        _lines([ map { int rand 1e6 } 1 .. 10_000 ]);
    },
    'digits.json' => sub {
        _lines([ map { q{} . int rand 1e6 } 1 .. 10_000 ]);
    },
    'bignums.json' => \&Bench::Records::big_number_text,
);

my $FOLDER = tempdir(CLEANUP => 1);

sub _lines {
    return join q{}, map { $COMPACT->encode($_) . "\n" } @_;
}

sub document {
    my ($name) = @_;
    my $path = "$FOLDER/$name";
    return $path if -e $path;
    srand 1;
    write_bytes($path, $TEXT_OF{$name}->());
    return $path;
}

sub _texts_in {
    my ($file) = @_;
    return grep {/\S/} $file =~ /[.]ndjson\z/ ? split /\n/, read_bytes($file) : read_bytes($file);
}

sub _real_documents {
    my ($size) = @_;
    local $ENV{CI} = 1;    # dies where a test would skip
    my $folder = tool_path("documents/$size");
    return glob "'$folder'/*.json";
}

sub large_documents     { return _real_documents('large') }
sub mid_sized_documents { return _real_documents('mid') }

# The files' texts in random order, one a line.
sub mixture {
    my (@files) = @_;
    my $path = "$FOLDER/mixture.ndjson";
    srand 1;
    write_bytes($path, join q{}, map { tr/\n/ /r . "\n" } shuffle map { _texts_in($_) } @files);
    return $path;
}

sub _repeat {
    my ($bytes,  $layout,    @files)  = @_;
    my ($opener, $separator, $closer) = @{$layout};
    my $block = join $separator, map { _texts_in($_) } @files;
    my $file  = File::Temp->new(DIR => $FOLDER);
    print {$file} $opener,    $block;
    print {$file} $separator, $block for 2 .. ceil($bytes / length $block);
    print {$file} $closer;
    close $file or die "cannot write $file: $!\n";
    return $file;
}

# A file of at least $bytes that repeats the files' texts. It lasts as long as the returned object.
sub as_array { return _repeat(shift, [ '[', ",\n", ']' ],  @_) }
sub as_lines { return _repeat(shift, [ q{}, "\n",  "\n" ], @_) }

1;
