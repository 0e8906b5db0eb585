package Licences;

# Names the licences of the Rust crates, as the crates themselves state them.

use v5.26;
use warnings;

use List::Util qw(uniq);

# CPAN's names for the licences that it knows.
my %META_NAME = (
    'Apache-2.0'   => 'apache_2_0',
    'BSD-2-Clause' => 'freebsd',
    'BSD-3-Clause' => 'bsd',
    'MIT'          => 'mit',
    'Zlib'         => 'zlib',
);

sub _read {
    my ($path) = @_;
    open my $file, '<:raw', $path or die "cannot open $path: $!\n";
    my $text = do { local $/ = undef; readline $file };
    close $file;
    return $text;
}

# A published crate's manifest is written by cargo, with one setting on each line.
sub _crate_in {
    my ($folder)  = @_;
    my ($package) = _read("$folder/Cargo.toml") =~ /^\[package\]$(.*?)(?:^\[|\z)/ms;
    my %crate     = $package =~ /^(name|version|license) = "(.+)"$/mg;
    die "the crate in $folder names no licence\n" if !$crate{license};
    return \%crate;
}

sub _notice_of {
    my ($folder) = @_;
    my $crate = _crate_in($folder);
    opendir my $entries, $folder or die "cannot open $folder: $!\n";
    my @files = grep { /\A(?:(?:un)?licen[cs]e|copying|notice)/i && -f "$folder/$_" } readdir $entries;
    return "==== $crate->{name} $crate->{version}: $crate->{license}\n",
        map { "---- $_\n\n" . _read("$folder/$_") } sort @files;
}

# For an installation, whose object has the crates in these folders compiled into it.
sub write_notices {
    my ($path, @folders) = @_;
    my @notices = (_read('LICENSE'), map { _notice_of($_) } uniq sort @folders);
    open my $file, '>:raw', $path or die "cannot open $path: $!\n";
    print {$file} join "\n", @notices;
    close $file or die "cannot write $path: $!\n";
    return;
}

# For a tarball, which has the crates in these folders. META.yml has room for only one main licence.
sub add_to_meta {
    my (@folders) = @_;
    my @crates    = map  { _crate_in($_) } @folders;
    my @licences  = grep { !/\A(?:AND|OR|WITH)\z/ } map { $_->{license} =~ /[\w.+-]+/g } @crates;

    require CPAN::Meta;
    my %meta = (%{ CPAN::Meta->load_file('META.json')->as_struct }, x_vendored_crates => \@crates);
    CPAN::Meta->create({%meta})->save('META.yml', { version => '1.4' });
    push @{ $meta{license} }, uniq sort map { $META_NAME{$_} // 'open_source' } @licences;
    CPAN::Meta->create({%meta})->save('META.json');
    return;
}

1;
