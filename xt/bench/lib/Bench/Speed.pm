package Bench::Speed;

# The suites that time calls. Each takes the run's settings and returns tables.

use strict;
use warnings;

use Bench::Documents qw(as_array document mid_sized_documents);
use Bench::Race      qw(cases chosen race);

sub _generated_cases {
    my ($bench, @rows) = @_;
    my @cases =
        chosen($bench, map { { label => $_->[0], task => $_->[1], file => $_->[2], options => $_->[3] } } @rows);
    $_->{file} &&= document($_->{file}) for @cases;
    return @cases;
}

sub _ours_as {
    my ($bench, $name, %job) = @_;
    return { %{ $bench->{entrants}->ours }, name => $name, %job };
}

sub _json_lines {
    my ($bench) = @_;
    return grep {/[.]ndjson\z/} @{ $bench->{files} };
}

sub _decoding {
    my ($bench, $title, @files) = @_;
    my $entrants = $bench->{entrants};
    my @field    = ($entrants->field, $entrants->peer('JSON::Parse'), $entrants->floor('floor_build'));
    return race($bench, $title, \@field, cases('decode', undef, @files));
}

sub _encoding {
    my ($bench, $title, $options, @files) = @_;
    my $entrants = $bench->{entrants};
    my @field    = $options ? $entrants->field($options) : ($entrants->field, $entrants->floor('floor_walk'));
    return race($bench, $title, \@field, cases('encode', $options, @files));
}

sub decode    { return _decoding($_[0], 'Decode, freeing included', @{ $_[0]{files} }) }
sub encode    { return _encoding($_[0], 'Encode',            undef,       @{ $_[0]{files} }) }
sub canonical { return _encoding($_[0], 'Encode, canonical', 'canonical', @{ $_[0]{files} }) }
sub pretty    { return _encoding($_[0], 'Encode, pretty',    'pretty',    @{ $_[0]{files} }) }

sub incr {
    my ($bench) = @_;
    my @cases = cases('incr_parse', undef, _json_lines($bench));
    return race($bench, 'incr_parse in 64 KiB chunks', [ $bench->{entrants}->field('incr_parse') ], @cases);
}

sub mid {
    my ($bench) = @_;
    my @files = mid_sized_documents();
    return _decoding($bench, 'Decode mid-sized real files', @files),
        _encoding($bench, 'Encode mid-sized real files', undef, @files);
}

sub generated {
    my ($bench) = @_;
    my @files = map { document($_) } qw(api.json lookup.json logs.ndjson);
    return (
        _decoding($bench, 'Decode generated files', @files),
        _encoding($bench, 'Encode generated files',            undef,       @files),
        _encoding($bench, 'Encode generated files, canonical', 'canonical', @files),
    );
}

sub extra {
    my ($bench) = @_;
    my @cases = _generated_cases(
        $bench,
        [ 'decode characters, ASCII',        decode            => 'api.json',   'utf8=0' ],
        [ 'encode characters, ASCII',        encode            => 'api.json',   'utf8=0' ],
        [ 'decode characters, non-ASCII',    decode            => 'posts.json', 'utf8=0' ],
        [ 'encode characters, non-ASCII',    encode            => 'posts.json', 'utf8=0' ],
        [ 'encode non-ASCII text as ascii',  encode            => 'posts.json', 'ascii' ],
        [ 'decode 100,000 keys',             decode            => 'keys.json' ],
        [ 'encode 100,000 keys',             encode            => 'keys.json' ],
        [ 'encode 100,000 keys, canonical',  encode            => 'keys.json', 'canonical' ],
        [ 'decode many shapes',              decode            => 'messages.ndjson' ],
        [ 'encode many shapes',              encode            => 'messages.ndjson' ],
        [ 'encode many shapes, canonical',   encode            => 'messages.ndjson', 'canonical' ],
        [ 'first encode of fresh data',      encode_fresh      => undef ],
        [ 'encode TO_JSON objects',          encode_objects    => 'messages.ndjson' ],
        [ 'encode tied hashes',              encode_tied       => 'messages.ndjson' ],
        [ 'decode with an object filter',    filter            => 'api.json' ],
        [ 'decode with a single-key filter', filter_single_key => 'api.json' ],
    );
    return race(
        $bench,
        'Other kinds of work',
        [ $bench->{entrants}->field(qw(ascii canonical filter_json_object)) ], @cases
    );
}

sub options {
    my ($bench)  = @_;
    my ($cpanel) = $bench->{entrants}->peer('Cpanel::JSON::XS') or return;
    my @cases    = _generated_cases(
        $bench,
        [ 'encode, indent_length',               encode => 'api.json',        'pretty,indent_length=2' ],
        [ 'encode, escape_slash',                encode => 'logs.ndjson',     'escape_slash' ],
        [ 'decode, allow_bignum',                decode => 'bignums.json',    'allow_bignum' ],
        [ 'encode, allow_bignum',                encode => 'bignums.json',    'allow_bignum,allow_blessed' ],
        [ 'decode, allow_bignum, small numbers', decode => 'messages.ndjson', 'allow_bignum' ],
        [ 'decode, allow_bignum, integers only', decode => 'posts.json',      'allow_bignum' ],
    );
    return race($bench, 'Shared options', [ $cpanel, $bench->{entrants}->ours ], @cases);
}

sub order {
    my ($bench) = @_;
    my @field =
        ($bench->{entrants}->reference, map { _ours_as($bench, $_, options => $_) } qw(preserve_order lossless));
    return
        map { race($bench, "\u$_ with order kept", \@field, cases($_, undef, @{ $bench->{files} })) } qw(decode encode);
}

sub pointer {
    my ($bench) = @_;
    my @field =
        ($bench->{entrants}->reference, map { _ours_as($bench, $_, task => $_) } qw(decode_at_pointer assert_valid));
    my @cases = cases('decode', undef, grep { -s $_ > 100_000 } @{ $bench->{files} });
    return race($bench, 'One field, or none, against a full decode', \@field, @cases);
}

sub reader {
    my ($bench) = @_;
    my @field = (
        _ours_as($bench, 'decode', task => 'decode_records'),
        map { _ours_as($bench, $_, task => "read_$_") } qw(lines texts array)
    );
    my @cases = cases('decode', undef, _json_lines($bench), document('logs.ndjson'));
    $_->{for}{array}{file} = as_array(0, $_->{file}) for @cases;
    return race($bench, 'The reader on a file, against our decode from memory', \@field, @cases);
}

1;
