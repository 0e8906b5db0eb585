package Bench::Records;

# Random data of the kinds that the corpus lacks. The caller seeds rand.

use strict;
use warnings;

my @WORDS = qw(
    account address amount archive batch billing cache channel client cluster comment created
    customer default device domain enabled event expires filter folder group history image
    invoice label limit member message method network order owner payment policy project
    queue region release request schedule secret session status storage target token user
);

# Latin, Cyrillic, Han, Hiragana and emoji, as a first code point and a count.
my @ALPHABETS = ([ 0x61, 26 ], [ 0xe0, 23 ], [ 0x430, 32 ], [ 0x4e00, 2000 ], [ 0x3041, 80 ], [ 0x1f600, 60 ]);

sub _pick     { return $_[ rand @_ ] }
sub _between  { return $_[0] + int rand $_[1] - $_[0] + 1 }
sub _word     { return _pick(@WORDS) }
sub _name     { return _word() . ucfirst _word() }
sub _boolean  { return \_between(0, 1) }
sub _decimal  { return _between(1, 999_999) / 1000 }
sub _sentence { return ucfirst join(q{ }, _several(3, 24, \&_word)) . q{.} }
sub _hex      { return _spelled(shift, 0 .. 9, 'a' .. 'f') }

sub _several {
    my ($least, $most, $make) = @_;
    return map { $make->() } 1 .. _between($least, $most);
}

sub _spelled {
    my ($length, @characters) = @_;
    return join q{}, map { $characters[ rand @characters ] } 1 .. $length;
}

sub _log_record {
    my ($clock) = @_;
    return {
        time     => sprintf('2024-05-01T%02d:%02d:%06.3fZ', $clock / 3600, $clock / 60 % 60, $clock % 60 + rand),
        level    => _pick(qw(info info info debug warn error)),
        logger   => 'app.' . _word(),
        message  => _sentence(),
        trace_id => _hex(32),
        cached   => _boolean(),
        http     => {
            method      => _pick(qw(GET GET GET POST PUT)),
            url         => join('/', 'https://example.com/v1', _word(), _between(1, 99_999)),
            status      => _pick(200, 200, 200, 204, 404, 500),
            bytes       => _between(0, 500_000),
            duration_ms => _decimal(),
        },
        rand() < 0.1 ? (error => qq{"${\ _name()}" failed\n\tat ${\ _name()} line 7\n}) : (),
    };
}

sub log_records {
    my ($count) = @_;
    return map { _log_record($_) } 1 .. $count;
}

sub _reference { return { '$ref' => '#/components/schemas/' . ucfirst _name() } }

sub _schema {
    my ($depth) = @_;
    return _reference()                                      if rand() < 0.2;
    return { type => 'array', items => _schema($depth - 1) } if rand() < 0.1;
    return {
        type        => _pick(qw(string string integer boolean)),
        description => _sentence(),
        rand() < 0.3 ? (nullable => _boolean())                  : (),
        rand() < 0.2 ? (enum     => [ _several(2, 6, \&_word) ]) : (),
        }
        if $depth <= 0 || $depth == 1 && rand() < 0.8;

    my %properties = _several(2, 9, sub { (_name() => _schema($depth - 1)) });
    return { type => 'object', properties => \%properties, required => [ (sort keys %properties)[0] ] };
}

sub _parameter {
    return { name => _name(), in => _pick(qw(query path)), required => _boolean(), schema => _schema(0) };
}

sub _response {
    return { description => _sentence(), content => { 'application/json' => { schema => _reference() } } };
}

sub _operation {
    return {
        operationId => _name(),
        summary     => _sentence(),
        tags        => [ _word() ],
        parameters  => [ _several(0, 4, \&_parameter) ],
        responses   => { map { $_ => _response() } 200, _pick(400, 403, 404) },
    };
}

sub api_description {
    my %paths   = map { ("/${\ _name()}/{id}" => { get => _operation(), post => _operation() }) } 1 .. 120;
    my %schemas = map { (ucfirst _name()      => _schema(2)) } 1 .. 200;
    return { openapi => '3.0.3', paths => \%paths, components => { schemas => \%schemas } };
}

sub _translations {
    return { _several(200, 600, sub { (_name() . q{.} . _hex(6) => _pick(_name(), _name(), _sentence())) }) };
}

sub lookup_tables {
    return { map { (_hex(12) => _translations()) } 1 .. 30 };
}

sub distinct_keys {
    return { map { (sprintf('%s-%x', _word(), $_ * 7919) => $_) } 1 .. 100_000 };
}

sub _message {
    my @makers = (\&_word, \&_name, \&_boolean, \&_decimal, sub { _between(0, 9999) }, sub { [ _word() ] });
    return { _several(2, 8, sub { (_pick(_word(), _name()) => _pick(@makers)->()) }) };
}

sub messages {
    return map { _message() } 1 .. 3000;
}

sub _foreign_text {
    my ($first, $count) = @{ _pick(@ALPHABETS) };
    my $letter = sub { chr $first + rand $count };
    return join q{ }, _several(2, 30, sub { rand() < 0.2 ? _word() : join q{}, _several(2, 7, $letter) });
}

sub posts {
    return [ map { { id => $_, author => _name(), text => _foreign_text() } } 1 .. 2000 ];
}

# JSON text, since Perl's own numbers cannot hold these.
sub big_number_text {
    my $entry = sub {
        sprintf '{"id":1%s,"amount":1%s.%s1}', map { _spelled($_, 0 .. 9) } 24, 12, 10;
    };
    return '[' . join(q{,}, _several(300, 300, $entry)) . ']';
}

1;
