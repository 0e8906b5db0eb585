package Examples;

# Finds the examples in documents. Each is a hash of its place and its text.

use 5.026;
use warnings;

use Exporter 'import';
use Pod::Simple::SimpleTree;

our @EXPORT_OK = qw(pod_examples markdown_examples);

sub pod_examples {
    my ($path) = @_;
    return
        map { { place => "$path line $_->[1]{start_line}", text => "$_->[2]\n" =~ s/^ {4}//mgr } }
        _verbatim_nodes(Pod::Simple::SimpleTree->new->parse_file($path)->root);
}

sub _verbatim_nodes {
    my ($node) = @_;
    my ($type, undef, @children) = @{$node};
    return $type eq 'Verbatim' ? $node : map { _verbatim_nodes($_) } grep {ref} @children;
}

sub markdown_examples {
    my ($path, $language) = @_;

    open my $file, '<:encoding(UTF-8)', $path or die "cannot open $path: $!";
    my $page = do { local $/ = undef; <$file> };
    close $file;

    my $count = 0;
    return map { { place => "$path example " . ++$count, text => $_ } } $page =~ /^```\Q$language\E\n(.*?)^```/msg;
}

1;
