package JSON::XS::Command::Report;

# Shows the errors of json_xs on standard error.

use 5.026;
use warnings;

use List::Util qw(sum0);
use JSON::XS::Command::Progress;

my $COLUMNS_A_SIDE = 30;

my %ESCAPE = ("\t" => '\t', "\r" => '\r', "\n" => '\n');

# The hints of JSON::XS::Error, with our flags as their cures.
my %HINT = (
    trailing_comma => 'JSON allows no comma after the last item; --relaxed accepts one',
    comment        => 'JSON has no comments; --relaxed accepts them',
    single_quotes  => 'JSON strings need double quotes',
    bare_key       => 'JSON keys need double quotes',
    non_finite     => 'JSON has no NaN or Infinity; write null or a string instead',
    empty          => 'the input is empty; -f none runs code without one',
    html           => 'this looks like HTML or XML, such as an error page, and not like JSON',
    several_texts  => 'the input holds several texts; --series reads them all, as does --lines if each has one line',
    latin1         => 'this looks like Latin-1; convert it first, as with iconv -f latin1 -t utf-8',
);

sub is_syntax_error {
    my ($error) = @_;
    return ref $error eq 'JSON::XS::Error';
}

# $name is that of the input that was being read.
sub error {
    my ($error, $name) = @_;

    my $message = is_syntax_error($error) ? _located($error, $name) : _without_our_line("$error");
    utf8::encode($message)                          if utf8::is_utf8($message);
    $message =~ s/\Acannot read \Kthe handle/$name/ if defined $name;
    JSON::XS::Command::Progress::note($message);
    return;
}

# The message of any error, in bytes, after the place that it concerns.
sub at_place {
    my ($place, $error) = @_;
    my @parts = ($place, _without_our_line("$error"));
    utf8::encode($_) for grep { utf8::is_utf8($_) } @parts;
    return join ': ', @parts;
}

sub _without_our_line {
    my ($message) = @_;
    my $our_files = __FILE__ =~ s{/Report[.]pm\z}{}r;
    $message =~ s{,?[ ]at[ ]\Q$our_files\E\S*[ ]line[ ]\d+[.]$}{}mx;
    return $message =~ s/\n?\z/\n/r;
}

sub _located {
    my ($error, $name) = @_;

    my @before = reverse _side(scalar reverse $error->{before});
    my @after  = _side($error->{after} =~ s/\r\z//r);
    my $text   = sprintf ":%d:%d: %s\n    %s\n    %s^\n", $error->line, $error->column, $error->message,
        join(q{}, @before, @after), q{ } x _columns(@before);
    my $hint = $HINT{ $error->{hint_name} // q{} };
    $text .= "hint: $hint\n" if $hint;

    utf8::encode($name) if utf8::is_utf8($name);
    utf8::encode($text);
    return $name . $text;
}

# As many of the characters as fit beside the caret, each made safe to print.
sub _side {
    my ($characters) = @_;

    my @shown;
    for my $character (split //, $characters) {
        return @shown, '...' if _columns(@shown) >= $COLUMNS_A_SIDE;
        push @shown, $character =~ /[\p{Other}\p{Zl}\p{Zp}]/
            ? $ESCAPE{$character} // sprintf '\x{%x}', ord $character
            : $character;
    }
    return @shown;
}

# The width on a terminal.
sub _columns {
    my (@pieces) = @_;
    return sum0 map { /[\p{Mn}\p{Me}]/ ? 0 : /[\p{Ea=W}\p{Ea=F}]/ ? 2 : length } @pieces;
}

1;
