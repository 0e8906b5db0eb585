package JSON::XS::IO::Handle;

# What input and output have in common: telling paths from handles, and reporting failures.

use strict;
use warnings;

use Carp         qw(croak);
use Errno        qw(EINTR);
use Exporter     qw(import);
use Scalar::Util qw(blessed reftype);

our @EXPORT_OK = qw(as_glob as_path attempt fail inherits is_stringifiable);

# Errors are the fault of whoever called JSON::XS.
$Carp::Internal{"JSON::XS::$_"}++ for qw(Reader Writer), map {"IO::$_"} qw(Charset Envelope Handle Input Output Sink);

# A reference to the glob behind a handle, or undef for anything else.
sub as_glob {
    my ($thing)   = @_;
    my $type      = reftype($thing) // reftype(\$thing);
    my $is_handle = $type eq 'GLOB' || $type eq 'IO' || _overloads($thing, '*{}');
    my $glob      = $is_handle ? \*{$thing} : undef;

    # This tie only passes calls on to a real handle, and hides its failures.
    my $tie = $glob && tied *{$glob};
    return $tie && inherits($tie, 'Tie::StdHandle', qw(READ READLINE WRITE PRINT)) ? \*{$tie} : $glob;
}

# An object with a string value, such as a Path::Tiny, is a path too.
sub as_path {
    my ($thing) = @_;
    my $is_path = ref $thing ? is_stringifiable($thing) : defined $thing;
    croak 'expected a path, but got ' . ($thing // 'undef') if !$is_path;
    my $path = "$thing";
    croak 'cannot open a path that contains a NUL character' if $path =~ /\0/;
    return $path;
}

sub is_stringifiable {
    my ($thing) = @_;
    return _overloads($thing, q{""});
}

# overload::Method would load modules.
sub _overloads {
    my ($thing, $operator) = @_;
    return blessed $thing && UNIVERSAL::can($thing, "($operator");    ## no critic (ProhibitUniversalCan)
}

# Whether the object has these methods just as the class has them.
sub inherits {
    my ($object, $class, @methods) = @_;
    return $object->isa($class) && !grep { ($object->can($_) // 0) != ($class->can($_) // 0) } @methods;
}

# Runs code that returns undef and sets $! when it fails: again after a signal, and croaking after
# anything else. The caller's $! changes only then.
sub attempt {
    my ($action, $code)  = @_;
    my ($result, $errno) = (undef, EINTR);
    while (!defined $result && $errno == EINTR) {
        local $! = 0;
        $result = $code->();
        $errno  = 0 + $!;
    }
    return $result // fail($action, $errno);
}

# $cause says what the error means here, where the system's words would mislead.
sub fail {
    my ($action, $errno, $cause) = @_;
    $! = $errno;    ## no critic (RequireLocalizedPunctuationVars) - it is for the caller
    croak "cannot $action: " . (!$errno ? $cause // 'unknown error' : $cause ? "$cause ($!)" : "$!");
}

1;
