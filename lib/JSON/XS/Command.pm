package JSON::XS::Command;

# The json_xs program: reads each input, edits the value, writes it.

use 5.026;
use warnings;

use JSON::XS ();
use JSON::XS::Command::Code;
use JSON::XS::Command::Formats;
use JSON::XS::Command::Input;
use JSON::XS::Command::Options;
use JSON::XS::Command::Output;
use JSON::XS::Command::Pointer;
use JSON::XS::Command::Report;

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
    $self = $class->_new($options);

    local @ARGV = @{ $options->{files} };
    for my $path (@ARGV && $options->{from} ne 'none' ? @{ $options->{files} } : q{-}) {
        my $input = JSON::XS::Command::Input->new($path, $options);
        eval { $self->_process($input); 1 } or $self->_complain($@, $input);
        JSON::XS::Command::Output::flush();
    }
    return $self->{status};
}

sub _new {
    my ($class, $options) = @_;

    my $decoder = JSON::XS->new->utf8->strict_unicode->error_objects;
    $decoder->relaxed->allow_comments if $options->{relaxed};
    $decoder->preserve_order          if $options->{keep_order};
    $decoder->_keep_spelling          if $options->{verbatim};

    return bless {
        options => $options,
        decoder => $decoder,
        write   => JSON::XS::Command::Output::writer($options),
        status  => 0,
    }, $class;
}

sub _process {
    my ($self, $input) = @_;
    my $options = $self->{options};

    return $self->_convert_lines($input)                    if $options->{lines};
    return $self->{decoder}->reader($input->handle)->_check if $options->{check};

    delete $self->{document};
    $self->{document} = $self->_read_document($input);
    if (defined $options->{code}) {
        JSON::XS::Command::Code::run($options->{code}) for $self->{document};
    }
    binmode STDOUT;    # only now, as the code may have printed through a layer
    return $self->{write}->($self->{document});
}

sub _read_document {
    my ($self, $input)   = @_;
    my ($from, $pointer) = @{ $self->{options} }{qw(from pointer)};

    my $bytes = $from eq 'none' ? \q{} : $input->slurp;
    if ($from eq 'json') {
        return $self->{decoder}->decode(${$bytes}) if !defined $pointer;
        return JSON::XS::Command::Pointer::in_text($self->{decoder}, $bytes, $pointer, $input->name);
    }
    my $data = JSON::XS::Command::Formats::decode($from, ${$bytes});
    return JSON::XS::Command::Pointer::in_data($data, $pointer // q{}, $input->name);
}

sub _convert_lines {
    my ($self,    $input) = @_;
    my ($pointer, $code)  = @{ $self->{options} }{qw(pointer code)};

    binmode STDOUT;
    my $edit   = defined $code && ($self->{edit} //= JSON::XS::Command::Code::compile($code));
    my $reader = $self->{decoder}->reader($input->handle, lines => 1);
    while (my ($value) = $self->_next_line($reader, $input)) {
        if (defined $pointer) {
            my $place = $input->name . q{:} . $reader->line;
            if (!eval { $value = JSON::XS::Command::Pointer::in_data($value, $pointer, $place); 1 }) {
                $self->_complain($@, $input);
                next;
            }
        }
        if ($edit) { $edit->() for $value }
        $self->{write}->($value);
    }
    return;
}

# A line that is not JSON is reported and passed over. A failed read is not.
sub _next_line {
    my ($self, $reader, $input) = @_;

    my @value;
    until (eval { @value = $reader->next; 1 }) {
        die $@ if !JSON::XS::Command::Report::is_syntax_error($@);
        $self->_complain($@, $input);
    }
    return @value;
}

sub _complain {
    my ($self, $error, $input) = @_;
    JSON::XS::Command::Output::flush();
    JSON::XS::Command::Report::error($error, $input->name);
    $self->{status} = $FAILURE;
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
    JSON::XS::Command::Output::put("json_xs (JSON::XS) $JSON::XS::VERSION\n");
    JSON::XS::Command::Output::flush();
    return 0;
}

1;
