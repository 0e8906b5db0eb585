package JSON::XS::Command;

# The json_xs program: reads the records of each input, picks values from them, runs the user's
# code on each value, and writes it.

use 5.026;
use warnings;

use JSON::XS ();
use JSON::XS::Command::Code;
use JSON::XS::Command::Formats;
use JSON::XS::Command::Input;
use JSON::XS::Command::Options;
use JSON::XS::Command::Output;
use JSON::XS::Command::Report;
use JSON::XS::Command::Selection;

my $FAILURE        = 255;
my $MISSING_MODULE = 2;

# Runs the program on a command line and returns its exit status.
sub run {
    my ($class, @arguments) = @_;

    my $options = eval { JSON::XS::Command::Options::parse(@arguments) } or return _refuse($@, $FAILURE);
    return _help()    if $options->{help};
    return _version() if $options->{version};
    eval { JSON::XS::Command::Formats::load_modules(@{$options}{qw(from to)}); 1 }
        or return _refuse($@, $MISSING_MODULE);

    # Static, because freeing a big document takes as long as writing it.
    state $self;
    $self = eval { $class->_new($options) } or return _refuse($@, $FAILURE);

    local @ARGV = @{ $options->{files} };
    for my $path (@ARGV && $options->{from} ne 'none' ? @{ $options->{files} } : q{-}) {
        delete @{$self}{qw(reader first_line values)};
        $self->{input} = JSON::XS::Command::Input->new($path, $options);
        eval { $self->_process; 1 } or $self->_complain($@);
        JSON::XS::Command::Output::flush();
    }
    return $self->{errors} ? $FAILURE : 0;
}

sub _new {
    my ($class, $options) = @_;
    return bless {
        options   => $options,
        selection => JSON::XS::Command::Selection->new($options),
        code      => defined $options->{code} && JSON::XS::Command::Code->new($options),
        errors    => 0,
    }, $class;
}

sub _process {
    my ($self) = @_;
    my ($options, $errors_before) = @{$self}{qw(options errors)};
    return $self->_check if $options->{check};

    my $output = JSON::XS::Command::Output->new($options, $self->{input});
    $options->{streams} ? $self->_convert_records($output) : $self->_convert_whole($output);
    $output->finish if $self->{errors} == $errors_before;
    return;
}

sub _check {
    my ($self) = @_;
    return $self->_reader->_check if !$self->{options}{series};    ## no critic (ProtectPrivateSubs)
    my $reader = $self->_reader(pick => []);
    1 while $reader->next;
    return;
}

sub _convert_whole {
    my ($self, $output) = @_;
    my ($options, $selection, $input) = @{$self}{qw(options selection input)};

    my $bytes = $options->{from} eq 'none' ? \q{} : $input->slurp;
    return $output->put($input->as_it_came($selection->edited_text($bytes, $input->name))) if $options->{only_edits};

    if ($options->{from} eq 'json') {
        $self->{first_line} = 1 + (${$bytes} =~ /\A([\s\0\xEF\xBB\xBF\xFE\xFF]*)/a ? $1 =~ tr/\n// : 0);
        $self->{values}     = [ $selection->in_text($bytes, $input->name) ];
    }
    else {
        my $data = JSON::XS::Command::Formats::decode($options->{from}, ${$bytes});
        $self->{values} = [ $selection->in_data($data, $input->name) ];
    }
    undef ${$bytes} if length ${$bytes};
    my $deliver = $self->_deliverer($output);
    $deliver->($_) for @{ $self->{values} };
    return;
}

sub _convert_records {
    my ($self,      $output)  = @_;
    my ($selection, $deliver) = ($self->{selection}, $self->_deliverer($output));
    my $reader = $self->{reader} = $self->_reader;
    if ($selection->takes_whole_records) {
        while (my ($value) = $reader->next) { $deliver->($value) }
        return;
    }
    while (my ($value) = $reader->next) {
        my @values;
        eval { @values = $selection->in_data($value, $self->_place); 1 } or $self->_complain($@);
        $deliver->($_) for @values;
    }
    return;
}

# A line that is not JSON is reported and passed over. A failed read is not.
sub _reader {
    my ($self, @more_options) = @_;
    my $options = $self->{options};
    return $self->{selection}->record_decoder->reader(
        $self->{input}->stream,
        @more_options,
        $options->{lines}         ? (lines => 1, on_error => sub { $self->_complain(@_) }) : (),
        defined $options->{each}  ? (at    => $options->{each})                            : (),
        defined $options->{where} ? (where => $options->{where})                           : (),
    );
}

# Returns a sub that runs the code, if any, on a value and writes it.
sub _deliverer {
    my ($self, $output) = @_;
    my ($code, $write)  = ($self->{code}, $output->writer);
    return $write if !$code;
    return sub {
        return if eval { $code->run($_[0], $write); 1 };
        die $@ if !$code->has_started || $self->{options}{from} eq 'none';
        die JSON::XS::Command::Report::at_place($self->_place, $@);
    };
}

# The input's name and, if it is JSON, the line on which the current record begins.
sub _place {
    my ($self) = @_;
    return join q{:}, $self->{input}->name, $self->{reader} ? $self->{reader}->line : $self->{first_line} // ();
}

sub _complain {
    my ($self, $error) = @_;
    JSON::XS::Command::Output::flush();
    JSON::XS::Command::Report::error($error, $self->{input}->name);
    $self->{errors}++;
    return;
}

sub _refuse {
    my ($error, $status) = @_;
    JSON::XS::Command::Report::error($error);
    return $status;
}

sub _help {
    require Pod::Usage;
    Pod::Usage::pod2usage(-input => $0, -verbose => 1, -exitval => 'NOEXIT', -output => \*STDOUT);
    JSON::XS::Command::Output::flush();
    return 0;
}

sub _version {
    JSON::XS::Command::Output::show("json_xs (JSON::XS) $JSON::XS::VERSION\n");
    JSON::XS::Command::Output::flush();
    return 0;
}

1;
