# Tied and otherwise magical data, and what callbacks see of exceptions.

use v5.26;
use warnings;

use lib 't/lib';
use Test::More;
use Hooked qw(convertible freezable stringifiable on_destroy tied_scalar tied_array tied_hash);
use JSON::XS;
use TestKit qw(coder error_of);

my $coder = coder(qw(allow_tags convert_blessed));

is $coder->encode(tied_array {} 1, 'a', undef, [ tied_hash {} "\x{100}" => \1, b => tied_array {} ]),
    qq([1,"a",null,[{"\x{100}":true,"b":[]}]]), 'tied arrays and hashes';
is coder('pretty')->encode([ (tied_array {}), tied_hash {} ]), "[\n   [],\n   {}\n]\n", 'empty ones stay closed up';
is $coder->encode(tied_hash {} 1 => 2),                        '{"1":2}',               'a numeric key is a string';

{
    no warnings qw(redefine once);
    my ($fetch, $next_key) = map { Hooked::Hash->can($_) } qw(FETCH NEXTKEY);
    local *Hooked::Hash::FETCH   = sub { my $value = $fetch->(@_); $_[1] = 'fetched'; $value };
    local *Hooked::Hash::NEXTKEY = sub { $_[1] = 'passed'; $next_key->(@_) };
    is coder(@$_)->encode(tied_hash {} a => 1, b => 2), '{"a":1,"b":2}', "tie methods may assign to their key: @$_"
        for [], ['canonical'];
}

my ($fetches, @array, %hash) = (0);
tie $array[0], 'Hooked::Scalar', sub { ++$fetches };
tie $hash{a},  'Hooked::Scalar', sub { [ ++$fetches ] };
is $coder->encode([ \@array, \%hash ]),                     '[[1],{"a":[2]}]', 'tied elements are fetched once';
is $coder->encode(tied_scalar(sub { [ ++$fetches ] })->$*), '[3]',             'and so is a tied argument';
is $coder->encode([ tied_scalar(sub {1}) ]),                '[true]',          'a reference to a tied 1 is true';
is 'abc' =~ /(b)/ && encode_json($1) . encode_json(\@-),    '"b"[1,1]',        'match variables';
is encode_json(substr "\x{100}\xe9", 1),                    qq("\xc3\xa9"),    'a substring';

my %enclosing = map { $_ => 1 } 'a' .. 'z';
for my $disturb (sub { keys %enclosing }, sub { each %enclosing }) {
    my $calls = 0;
    $enclosing{$_} = convertible { die "looping\n" if ++$calls > 100; $disturb->(); 1 } for 'a', 'm', 'z';
    is join('', sort $coder->encode(\%enclosing) =~ /"(\w)"/g), join('', 'a' .. 'z'), 'TO_JSON moves the iterator';
}

my $changing = coder('convert_blessed');
is $changing->encode([ convertible { $changing->pretty->max_depth(1)->convert_blessed(0); 1 }, [ convertible {2} ] ]),
    '[1,[2]]', 'settings changed by a callback do not affect the running encode';
$changing = coder();
$changing->filter_json_object(sub { $changing->max_depth(1)->utf8; () });
is_deeply $changing->decode(qq([{},["\xe9"]])), [ {}, ["\xe9"] ], 'nor the running decode';

my $recursive;
$recursive = stringifiable { encode_json($recursive) };
like error_of {
    local $SIG{__WARN__} = sub { };
    encode_json($recursive)
}, qr/\A(?:encountered object|json text or perl)/, 'overloading that calls the encoder again ends in a croak';
undef $recursive;

my %caller_of = (
    TO_JSON     => sub { $coder->encode([ { a => &convertible(@_) } ]) },
    FREEZE      => sub { $coder->encode([ &freezable(@_) ]) },
    THAW        => sub { local ($Freezable::THAW) = @_; $coder->decode('[("Freezable")[]]') },
    'a filter'  => sub { coder()->filter_json_object(@_)->decode('[1,{}]') },
    FETCH       => sub { encode_json([ &tied_hash(@_, a => 1) ]) },
    overloading => sub {
        my ($code) = @_;
        decode_json(stringifiable { $code->(); '1' });
    },
);
for my $name (sort keys %caller_of) {
    my $call      = $caller_of{$name};
    my $exception = bless [], 'Exception';
    my @handled;
    local $SIG{__DIE__} = sub { push @handled, "$_[0] $^S" };
    is error_of {
        $call->(sub { die $exception })
    }, $exception, "an exception from $name passes unchanged";
    is_deeply \@handled, ["$exception 1"], 'and meets the die handler once';

    my %seen;
    local $@ = 'earlier';
    $call->(sub { $seen{"$@ $^S"} = 1 });
    is join('|', keys %seen, $@), 'earlier 0|earlier', 'it sees no eval, and success leaves $@ alone';

    is error_of {
        $call->(
            sub {
                error_of { decode_json('x') }
            }
        )
    }, 'no error', 'it may catch an exception itself';
}

my %succeeding = (
    'a round trip'    => sub { decode_json(encode_json({ a => [ 1e300, 1e-300, 'x' x 100_000 ] })) },
    'extreme numbers' => sub { decode_json('[1e999,1e-999]') },
    'a nested call'   => sub {
        $coder->encode(convertible { decode_json('[1]') });
    },
    'incr_parse' => sub { my @values = coder()->incr_parse('[1] [') },
    'lossless'   => sub { coder('lossless')->decode('{"a":1.0}')->{a} + 1 },
    'a reader'   => sub { coder()->reader(\'[1]')->next },
);
for my $name (sort keys %succeeding) {
    local ($@, $!) = ('earlier', 77);    # no call is likely to fail with this one
    $succeeding{$name}->();
    is "$@ " . ($! + 0), 'earlier 77', "$name leaves \$@ and \$! alone";
}
{
    my @handled;
    local $SIG{__DIE__} = sub { push @handled, $^S; die "replaced\n" };
    is error_of { decode_json('[1,') } . error_of { encode_json([ \2 ]) }, "replaced\n" x 2,
        'a die handler may replace';
    is "@handled", '1 1', 'our errors, seen once each';
}

my @freed;
my $freeing = coder()->filter_json_object(
    sub {
        on_destroy { push @freed, error_of {1} }
    }
);
like error_of { $freeing->decode('[{},{"a":{},"b":[{},x') }, qr/\Amalformed JSON/, 'destructors do not hide an error';
is scalar @freed, 3, 'and have run when it is caught';

done_testing;
