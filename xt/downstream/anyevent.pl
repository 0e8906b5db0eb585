use strict;
use warnings;

use AnyEvent;
use AnyEvent::Handle;
use Socket qw(AF_UNIX PF_UNSPEC SOCK_STREAM);
use Test::More;

# The long one is larger than a socket's buffer, so it arrives in pieces.
my @messages = ({ name => "caf\x{e9} \x{20ac}", tags => [ 1, 2.5, undef ] }, [], [ ('a "quoted" ]') x 50_000 ], {});

socketpair my $near, my $far, AF_UNIX, SOCK_STREAM, PF_UNSPEC or die "cannot make a socket pair: $!\n";
my $failed  = AE::cv;
my $timeout = AE::timer(60, 0, sub { $failed->croak('timed out') });
my $writer  = AnyEvent::Handle->new(fh => $near, on_error => sub { $failed->croak($_[2]) });
my $reader  = AnyEvent::Handle->new(fh => $far,  on_error => sub { $failed->send(0 + $!) });

my @received;
for my $message (@messages) {
    $writer->push_write(json => $message);
    $reader->push_read(json => sub { push @received, $_[1] });
}
$writer->push_write("between\n[1,x]");
$reader->push_read(line => sub { push @received, $_[1] });
$reader->push_read(json => sub { $failed->croak('a broken text was accepted') });

is($failed->recv, Errno::EBADMSG, 'a broken text is reported');
is_deeply(\@received, [ @messages, 'between' ], 'every message arrives, and so does the line after them');
isa_ok($_->{json}, 'JSON::XS') for $writer, $reader;

done_testing;
