package JSON::XS::Command::Formats;

# The formats that json_xs takes for -f and -t, and how to convert those that
# are not JSON.

use 5.026;
use warnings;

use JSON::XS::Command::Code;

my %JSON_ENCODING = (
    'json'          => 'UTF-8',
    'json-pretty'   => 'UTF-8',
    'json-indented' => 'UTF-8',
    map { ("json-\L$_" => $_) } qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE),
);

my %FORMAT = (
    'none'   => { decode => sub {undef},   encode => sub {q{}} },
    'string' => { decode => sub { $_[0] }, encode => sub { $_[0] // q{} } },
    'eval'   => { decode => \&JSON::XS::Command::Code::value_of },
    'cbor'   => {
        module => 'CBOR::XS',
        decode => sub { CBOR::XS->new->allow_cycles->decode($_[0]) },
        encode => sub { CBOR::XS->new->encode($_[0]) },
    },
    'cbor-packed' => { module => 'CBOR::XS', encode => sub { CBOR::XS->new->pack_strings->encode($_[0]) } },
    'storable'    => {
        module => 'Storable',
        decode => sub { Storable::thaw($_[0]) },
        encode => sub { Storable::nfreeze($_[0]) },
    },
    'storable-file' => { module => 'Storable', decode => \&_retrieve, encode => \&_store },
    'bencode'       => {
        module => 'Convert::Bencode',
        decode => sub { Convert::Bencode::bdecode($_[0]) },
        encode => sub { Convert::Bencode::bencode($_[0]) },
    },
    'clzf' => {
        module => 'Compress::LZF',
        decode => sub { Compress::LZF::sthaw($_[0]) },
        encode => sub { Compress::LZF::sfreeze_cr($_[0]) },
    },
    'yaml' => {
        module => 'YAML::XS',
        decode => sub { _with_yaml_booleans(\&YAML::XS::Load, $_[0]) },
        encode => sub { _with_yaml_booleans(\&YAML::XS::Dump, $_[0]) },
    },
    'dump'   => { module => 'Data::Dump',   encode => sub { Data::Dump::dump($_[0]) . "\n" } },
    'dumper' => { module => 'Data::Dumper', encode => \&_dumper },
);

sub is_json {
    my ($name) = @_;
    return exists $JSON_ENCODING{$name};
}

sub json_encoding {
    my ($name) = @_;
    return $JSON_ENCODING{$name};
}

sub can_decode {
    my ($name) = @_;
    return $name eq 'json' || $FORMAT{$name} && $FORMAT{$name}{decode};
}

sub can_encode {
    my ($name) = @_;
    return is_json($name) || $FORMAT{$name} && $FORMAT{$name}{encode};
}

sub load_modules {
    my (@names) = @_;
    for my $module (map { $FORMAT{$_}{module} // () } grep { !is_json($_) } @names) {
        require($module =~ s{::}{/}gr . '.pm');
    }
    return;
}

sub decode {
    my ($name, $bytes) = @_;
    return scalar $FORMAT{$name}{decode}->($bytes);
}

sub encode {
    my ($name, $data) = @_;
    return scalar $FORMAT{$name}{encode}->($data);
}

sub _with_yaml_booleans {
    my ($convert, $input) = @_;
    no warnings 'once';
    local $YAML::XS::Boolean = 'JSON::PP';
    return scalar $convert->($input);
}

sub _retrieve {
    my ($bytes) = @_;
    open my $file, '<', \$bytes or die "cannot read from memory: $!\n";
    my $data = Storable::fd_retrieve($file) // die "the Storable file is damaged\n";
    close $file;
    return $data;
}

sub _store {
    my ($data) = @_;
    open my $file, '>', \my $bytes or die "cannot write to memory: $!\n";
    Storable::nstore_fd($data, $file);
    close $file;
    return $bytes;
}

sub _dumper {
    my ($data) = @_;
    return Data::Dumper->new([$data])->Terse(1)->Indent(1)->Useqq(1)->Quotekeys(0)->Sortkeys(1)->Dump;
}

1;
