package JSON::XS::Command::Selection;

# Gets the values that json_xs is to write out of a text or a record: it applies --set and --remove,
# --pointer, --query, and --where unless a reader has. $place names the input in errors.

use 5.026;
use warnings;

use JSON::XS ();
use JSON::XS::Command::Report;

sub new {
    my ($class, $options) = @_;
    my $self = bless { %{$options}{qw(pointer query)}, edits => [] }, $class;
    $self->{where} = $options->{where} if !$options->{streams};

    $self->{decoder} = _decoder($options);
    $self->{decoder}->allow_comments if $options->{only_edits};                              # since they are kept
    $self->{decoder}->preserve_order if $options->{keep_order};
    $self->{decoder}->_keep_spelling if $options->{from} eq 'json' && $options->{to_json};

    # Documents and filters work on text, so data goes back to that, with nothing lost.
    $self->{exact} = _decoder($options)->lossless->exact_floats;

    for my $edit (@{ $options->{edits} }) {
        my ($pointer, @json) = @{$edit};
        push @{ $self->{edits} }, [ $pointer, map { $self->_new_value($_) } @json ];
    }
    _try('--query', sub { $self->{decoder}->document('0')->query($self->{query}) })     if defined $self->{query};
    _try('--where', sub { $self->{decoder}->reader(\q{}, where => $options->{where}) }) if defined $options->{where};

    $self->{needs_text}          = @{ $self->{edits} } || defined $self->{query};
    $self->{takes_whole_records} = !$self->{needs_text} && !defined $self->{pointer};
    return $self;
}

sub takes_whole_records { my ($self) = @_; return $self->{takes_whole_records} }
sub record_decoder      { my ($self) = @_; return $self->{ $self->{needs_text} ? 'exact' : 'decoder' } }

# Takes a reference to the bytes, as do the following.
sub edited_text {
    my ($self, $text, $place) = @_;
    return $self->_edited_document($text, $place)->text;
}

sub in_text {
    my ($self,    $text,    $place) = @_;
    my ($decoder, $pointer, $query) = @{$self}{qw(decoder pointer query)};

    if ($self->{needs_text}) {
        my $document = $self->_edited_document($text, $place);
        _not_found($pointer, $place)                            if defined $pointer && !$document->has($pointer);
        return $self->_passing($document->get($pointer // q{})) if !defined $query;
        return $self->_passing((defined $pointer ? $document->at($pointer) : $document)->query($query));
    }
    return $self->_passing($decoder->decode(${$text})) if !defined $pointer;
    my $value = $decoder->decode_at_pointer(${$text}, $pointer, \&_not_found);
    return ref $value eq 'CODE' ? _not_found($pointer, $place) : $self->_passing($value);
}

sub in_data {
    my ($self, $value, $place) = @_;
    return $self->in_text(\$self->{exact}->encode($value), $place) if $self->{needs_text};

    my (undef, @steps) = split m{/}, $self->{pointer} // q{}, -1;
    for my $step (map { s{~1}{/}gr =~ s{~0}{~}gr } @steps) {
        if (ref $value eq 'HASH' && exists $value->{$step}) {
            $value = $value->{$step};
        }
        elsif (ref $value eq 'ARRAY' && $step =~ /\A(?:0|[1-9][0-9]*)\z/ && $step < @{$value}) {
            $value = $value->[$step];
        }
        else {
            _not_found($self->{pointer}, $place);
        }
    }
    return $self->_passing($value);
}

sub _decoder {
    my ($options) = @_;
    my $decoder = JSON::XS->new->utf8->strict_unicode->error_objects;
    return $options->{relaxed} ? $decoder->relaxed->allow_comments : $decoder;
}

sub _new_value {
    my ($self, $json) = @_;
    my $document = eval { $self->{exact}->document($json) };
    return $document // die "--set takes JSON, such as 1 or '\"text\"', but got '$json': ", $@->message, "\n";
}

sub _edited_document {
    my ($self, $text, $place) = @_;
    my $document = $self->{decoder}->document(${$text});
    for my $edit (@{ $self->{edits} }) {
        my ($pointer, @value) = @{$edit};
        _try($place, sub { @value ? $document->set($pointer, @value) : $document->remove($pointer) });
    }
    return $document;
}

sub _passing {
    my ($self, @values) = @_;
    return @values if !defined $self->{where};

    my $texts  = join "\n", map { $self->{exact}->encode($_) } @values;
    my $reader = $self->{exact}->reader(\$texts, lines => 1, where => $self->{where});
    my @passing;
    while (my ($next) = $reader->next) { push @passing, $values[ $reader->line - 1 ] }
    return @passing;
}

sub _try {
    my ($place, $code) = @_;
    return if eval { $code->(); 1 };
    die JSON::XS::Command::Report::at_place($place, ref $@ ? $@->message : $@);
}

sub _not_found {
    my ($pointer, $place) = @_;
    utf8::upgrade($pointer);
    die JSON::XS::Command::Report::at_place($place, "JSON pointer '$pointer' finds nothing\n");
}

1;
