package TinyXS;

# Compiles a few lines of C into a Perl sub, for what Perl alone cannot arrange.

use v5.26;
use warnings;

use AuthorTest qw(write_bytes);
use DynaLoader;
use Exporter qw(import);
use ExtUtils::CBuilder;
use File::Temp;

our @EXPORT_OK = qw(compile_xsub);

# The source defines the XSUB with XS_EXTERNAL($name).
sub compile_xsub {
    my ($name, $source) = @_;
    my $folder = File::Temp->newdir;
    write_bytes("$folder/$name.c", join '', (map {qq(#include "$_.h"\n)} qw(EXTERN perl XSUB)), $source);

    my $builder = ExtUtils::CBuilder->new(quiet => 1);
    my $path    = $builder->link(objects => $builder->compile(source => "$folder/$name.c"));
    my $library = DynaLoader::dl_load_file($path) // die DynaLoader::dl_error(), "\n";
    return DynaLoader::dl_install_xsub("TinyXS::$name", DynaLoader::dl_find_symbol($library, $name));
}

1;
