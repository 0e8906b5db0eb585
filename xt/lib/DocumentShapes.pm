package DocumentShapes;

# The shapes of xt/scaling.t for documents: n lookups or edits in a container of n members.

use v5.26;
use warnings;

use JSON::XS ();

my $CODER = JSON::XS->new(relaxed => 1, max_depth => 2**31);

my %TEXT_OF = (
    array     => sub { '[' . '1,' x $_[0] . '1]' },
    commented => sub { "[\n" . "  1, # one\n\n" x $_[0] . "  1\n]" },
    object    => sub {
        '{' . join(',', map {qq("$_":1)} 0 .. $_[0]) . '}';
    },
    repeated => sub { '{' . '"a":1,' x $_[0] . '"b":1}' },
);

# Each step gets the document, a number from 1 to n, and n.
my @STEPS = (
    [ array => 'get'               => sub { $_[0]->get("/$_[1]") } ],
    [ array => 'append and count'  => sub { $_[0]->set('/-',     [1])->count } ],
    [ array => 'set and query'     => sub { $_[0]->set("/$_[1]", 2)->query("\$[$_[1]]") } ],
    [ array => 'insert in between' => sub { $_[0]->patch([ { op => 'add', path => "/$_[1]", value => 2 } ]) } ],
    [
        array => 'a patch that fails' => sub {
            eval { $_[0]->patch([ { op => 'remove', path => '/0' }, {} ]) } // 0;
        }
    ],
    [ commented => 'remove the first' => sub { $_[0]->remove('/0') } ],
    [ commented => 'remove the last'  => sub { $_[0]->remove('/' . ($_[2] - $_[1] + 1)) } ],
    [ object    => 'has'              => sub { $_[0]->has("/$_[1]") } ],
    [ object    => 'add and remove'   => sub { $_[0]->merge({ "new$_[1]" => 2 })->remove("/$_[1]") } ],
    [ repeated  => 'remove and add'   => sub { $_[0]->remove('/a')->set('/a', 2) } ],
);

sub shapes {
    my $deep = sub {
        my $text = '[{"a":' x $_[0] . '1' . '}]' x $_[0];
        sub {
            my $document = $CODER->document($text);
            $CODER->document('[]')->set('/-', $document)->merge($document)->query('$..a') + 0;
        };
    };
    return 'a deep document' => $deep,
        map { ("a document's $_->[0]: $_->[1]" => _shape(@{$_}[ 0, 2 ])) } @STEPS;
}

sub _shape {
    my ($kind, $step) = @_;
    return sub {
        my $count = int $_[0] / 5;
        my $text  = $TEXT_OF{$kind}->($count);
        return sub {
            my $document = $CODER->document($text);
            $step->($document, $_, $count) for 1 .. $count;
            $document->text;
        };
    };
}

1;
