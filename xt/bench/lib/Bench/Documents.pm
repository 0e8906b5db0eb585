package Bench::Documents;

# Generated input files: the same on every run, and removed at its end.

use strict;
use warnings;

use Exporter   qw(import);
use File::Temp qw(tempdir);
use JSON::PP   ();
use POSIX      qw(ceil);

use AuthorTest qw(read_bytes write_bytes);
use Bench::Records;

our @EXPORT_OK = qw(document as_array as_lines);

my $COMPACT  = JSON::PP->new->utf8->canonical;
my $INDENTED = JSON::PP->new->utf8->canonical->indent->indent_length(2)->space_after;

my %TEXT_OF = (
    'api.json'        => sub { $INDENTED->encode(Bench::Records::api_description()) },
    'lookup.json'     => sub { _lines(Bench::Records::lookup_tables()) },
    'logs.ndjson'     => sub { _lines(Bench::Records::log_records(2000)) },
    'keys.json'       => sub { _lines(Bench::Records::distinct_keys()) },
    'messages.ndjson' => sub { _lines(Bench::Records::messages()) },
    'posts.json'      => sub { _lines(Bench::Records::posts()) },
    'bignums.json'    => \&Bench::Records::big_number_text,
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
