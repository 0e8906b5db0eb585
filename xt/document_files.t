# Real settings files: no edit gives the same bytes, and one edit changes one line.

use strict;
use warnings;

use lib 'xt/lib';

use AuthorTest qw(read_bytes tool_path);
use File::Find qw(find);
use JSON::XS;
use Test::More;

my $coder = JSON::XS->new(utf8 => 1, relaxed => 1, allow_comments => 1);

my @paths;
find(sub { push @paths, $File::Find::name if /[.]json\z/ && -f && !-l }, tool_path('settings-files'));
cmp_ok scalar @paths, '>', 100, 'the files are there';

# The lines of the old text and of the new one, between what they share at their start and their end.
sub changed_lines {
    my @texts = @_;
    my ($old, $new) = map { [ split /^/ ] } @texts;
    while (@{$old} && @{$new} && $old->[0] eq $new->[0])   { shift @{$_} for $old, $new }
    while (@{$old} && @{$new} && $old->[-1] eq $new->[-1]) { pop @{$_}   for $old, $new }
    return $old, $new;
}

sub complaints {
    my ($path) = @_;
    my ($text, $document) = (read_bytes($path), $coder->document_file($path));
    return 'it is not kept' if $document->text ne $text;

    my @complaints;
    for my $pointer (grep { $document->type($_) !~ /array|object/ } $document->pointers('$..*')) {
        my $edited = $coder->document($text)->set($pointer, 'a new value');
        push @complaints, "set $pointer"
            if join(q{ }, map { scalar @{$_} } changed_lines($text, $edited->text)) ne '1 1';
    }
    return @complaints if $document->type ne 'object' || !$document->count;

    my (undef, $lines) = changed_lines($text, $document->set('/new key', 1)->text);
    my ($indent) = $text =~ /^([ \t]+)"/m;
    push @complaints, 'a new member' if @{$lines} > 2 || $indent && $lines->[-1] !~ /\A$indent"new key": 1,?\r?\n\z/;
    push @complaints, 'its removal' if $document->remove('/new key')->text ne $text;
    return @complaints;
}

is_deeply [ complaints($_) ], [], s{.*/settings-files/}{}r for sort @paths;

done_testing;
