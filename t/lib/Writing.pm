package Writing;

# What the tests of JSON::XS::Writer share: one file to write, and a look at its folder.

use v5.26;
use warnings;

use Exporter 'import';
use TestKit qw(slurp temp_path);

our @EXPORT_OK    = qw(written drafts $WRITTEN_PATH);
our $WRITTEN_PATH = temp_path();

# The bytes of the file after a writer with these options has written the values.
sub written {
    my ($coder, $values, @options) = @_;
    my $writer = $coder->writer($WRITTEN_PATH, @options);
    $writer->write($_) for @$values;
    $writer->close;
    return slurp($WRITTEN_PATH);
}

sub drafts { return scalar(() = glob '"' . temp_path('.json-xs-*') . '"') }

1;
