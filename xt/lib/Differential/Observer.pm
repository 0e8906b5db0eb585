package Differential::Observer;

# Runs cases through the class that its command line names, and reports what it saw.

use strict;
use warnings;

use Differential::Callbacks qw(class_names make_filter);
use Differential::Data      qw(build);
use Differential::Trace     qw(attempt describe note trace_of);
use Differential::Types     qw(type_actions);
use List::Util              qw(uniq);
use Storable                qw(fd_retrieve freeze);

my $CLASS = $ARGV[0];

my %STEPS = (
    append => sub { my ($coder, @chunk) = @_; $coder->incr_parse(@chunk); return },
    next   => sub { my ($coder, @chunk) = @_; scalar $coder->incr_parse(@chunk) },
    all    => sub { my ($coder, @chunk) = @_; $coder->incr_parse(@chunk) },
    text   => sub { my $text = shift->incr_text; $text },
    trim   => sub { my ($coder) = @_; defined $coder->incr_text && $coder->incr_text =~ s/\A\s+// ? 1 : 0 },
    skip   => sub { shift->incr_skip },
    reset  => sub { shift->incr_reset },
);

my %ACTIONS = (
    get    => \&_get,
    encode => \&_encode,
    stream => \&_stream,
    type_actions(),
    map { ($_ => \&_decode) } qw(decode decode_prefix),
);

sub _get {
    my ($coder, $case) = @_;
    for my $getter (map {"get_$_"} @{ $case->{names} }) {
        attempt($getter, sub { $coder->$getter });
    }
    return;
}

# Until an operator has met one of its objects, perl takes any class to have overloading.
sub _settle_overloading {
    return map { 0 + bless [], $_ } 'Regexp', grep { $_ ne 'Overloaded' } class_names();
}

sub _encode {
    my ($coder, $case) = @_;
    my $data = build($case->{recipe});
    _settle_overloading();
    return attempt(
        encode => sub {
            my $text = $coder->encode($data);
            utf8::encode($text) if $case->{recode_latin1};
            return $text;
        }
    );
}

sub _decode {
    my ($coder,  $case) = @_;
    my ($method, $text) = @{$case}{qw(action text)};
    return attempt($method, sub { $coder->$method($text) });
}

sub _reserve {
    my ($coder, $bytes) = @_;
    $coder->incr_parse(q{ } x $bytes);
    return substr $coder->incr_text, 0, $bytes, q{};
}

sub _stream {
    my ($coder, $case) = @_;
    my $is_fresh = 1;
    for my $step (@{ $case->{steps} }) {
        my ($name, @chunk) = @{$step};
        _reserve($coder, $case->{buffer_reserve}) if $is_fresh && $case->{buffer_reserve};
        $is_fresh = $name eq 'reset';
        next if attempt($name, sub { $STEPS{$name}->($coder, @chunk) }) || $name =~ /text|trim/;
        last if $case->{stop_at_error};
        attempt($_, sub { $STEPS{$_}->($coder) }) for +('next') x ($case->{retries} // 0), qw(skip text);
    }
    return;
}

sub _run {
    my ($case) = @_;
    my $coder = $CLASS->new;
    for my $setting (@{ $case->{settings} }) {
        my ($method, @arguments) = @{$setting};
        $arguments[-1] = make_filter($arguments[-1]) if $method =~ /^filter/;
        eval { $coder = $coder->$method(@arguments) } or note("$method dies: $@");
    }
    return $ACTIONS{ $case->{action} }->($coder, $case);
}

# How each number in the input reads on its own, and each piece that chunks may cut it into.
sub _number_lines {
    my ($case) = @_;
    my (@spellings, @unfinished);
    for my $chunk ($case->{text} // map { $_->[1] // () } @{ $case->{steps} // [] }) {
        my @pieces = map { $_ . $chunk } @unfinished, q{};
        push @spellings, map {/-?(?:0|[1-9][0-9]*)(?:[.][0-9]+)?(?:[eE][-+]?[0-9]+)?/g} @pieces;
        @unfinished = $case->{steps} ? uniq map {/([-+.eE0-9]+)\z/} @pieces : ();
    }
    @spellings = uniq @spellings;
    my $numbers = $CLASS->new->decode('[' . join(q{,}, @spellings) . ']');
    return { map { ($spellings[$_] => describe(\$numbers->[$_])) } keys @spellings };
}

# Each report is flushed, so that after a crash the first one missing names the case.
sub serve {
    binmode $_ for *STDIN, *STDOUT;
    STDOUT->autoflush;
    for my $case (@{ fd_retrieve(\*STDIN) }) {
        my $trace = trace_of(sub { _run($case) });
        print pack 'N/a', freeze({ trace => $trace, number_lines => $case->{lists_numbers} && _number_lines($case) });
    }
    return;
}

1;
