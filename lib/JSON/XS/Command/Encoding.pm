package JSON::XS::Command::Encoding;

# Tells the encoding of a JSON input from its first bytes, with or without a byte order mark.

use 5.026;
use warnings;

use List::Util qw(first);

# A JSON text starts with an ASCII character, so its NUL bytes give away the encoding. UTF-32LE
# comes before UTF-16LE, whose signs it also shows. A log that was truncated in place starts with
# NULs too, but has none after its first character. In UTF-16BE, a string or a comment may go on
# with characters that have no NUL byte.
my @ENCODINGS = (
    { name => 'utf-32be', mark => "\0\0\xFE\xFF", unmarked => qr/\A\0\0\0[^\0](?:\0|\z)/ },
    { name => 'utf-32le', mark => "\xFF\xFE\0\0", unmarked => qr/\A[^\0]\0\0\0/ },
    { name => 'utf-16be', mark => "\xFE\xFF",     unmarked => qr/\A\0(?:[^\0]|["#][^\0]*)\0./s },
    { name => 'utf-16le', mark => "\xFF\xFE",     unmarked => qr/\A[^\0]\0../s },
);

# One NUL, then a line that is a string: UTF-8, as UTF-16BE would have a NUL before the closing quote.
my $NUL_AND_STRING = qr/\A\0"[^\0\n]*"\r?\n/;

my $PLAINLY_UTF8 = qr/[^\0\xFE\xFF]{2}|\0[^\0]{2}/;
my @UNDECIDED    = (
    qr/\A(?!$PLAINLY_UTF8).{0,3}\z/s,
    qr/\A\0\0\0[^\0]\z/,        # UTF-32BE, or three NULs before UTF-8
    qr/\A\0["#][^\0]*\0?\z/,    # UTF-16BE, or one NUL before UTF-8
);

# It asks for no more than it must, as the next byte may be long in coming.
sub needs_more {
    my ($head) = @_;
    return $head !~ $NUL_AND_STRING && grep { $head =~ $_ } @UNDECIDED;
}

# Returns the encoding's name, and the byte order mark that the decoder needs and the input lacks.
sub of {
    my ($head) = @_;
    my $marked = first { index($head, $_->{mark}) == 0 } @ENCODINGS;
    return $marked->{name}, q{} if $marked;
    my $unmarked = $head !~ $NUL_AND_STRING && first { $head =~ $_->{unmarked} } @ENCODINGS;
    return $unmarked ? @{$unmarked}{qw(name mark)} : ('utf-8', q{});
}

1;
