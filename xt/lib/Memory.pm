package Memory;

# This process's resident size in bytes, as Linux reports it.

use v5.26;
use warnings;

use AuthorTest qw(missing read_bytes);
use Exporter   qw(import);
use List::Util qw(max);

our @EXPORT_OK = qw(resident peak_growth);

my $STATUS = '/proc/self/status';
missing($STATUS) if !-e $STATUS;

sub _field {
    my ($name) = @_;
    return 1024 * (read_bytes($STATUS) =~ /^$name:\s*(\d+) kB/m)[0];
}

# Without the pages of files, which the system takes and gives back as it likes.
sub resident { return _field('RssAnon') }

# How far the block raises the peak, without the code that it pages in. A fork starts the peak
# afresh, so call it in a child.
sub peak_growth : prototype(&) {
    my ($code) = @_;
    my $before = resident();
    $code->();
    return max 0, _field('VmHWM') - _field('RssFile') - $before;
}

1;
