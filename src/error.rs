//! Turns a fault in a text into the exception that the caller sees.

use crate::options::{Flags, Options};
use crate::perl::{Failure, Perl, Result, Str};
use json_core::error::{Error, Stop};
use json_core::place::Place;
use json_core::pointer::Pointer;

/// Why a text was not decoded.
pub enum Fault {
    Text(Box<TextFault>),
    /// From a callback or a handle, and to be passed on as it is.
    Perl(Failure),
}

pub struct TextFault {
    message: String,
    pub stop: Stop,
    /// JSON::XS words some errors without their offset.
    shows_offset: bool,
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self::Perl(failure)
    }
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Self {
        Self::new(error.cause.message(), error.into(), true)
    }
}

impl Fault {
    #[cold]
    pub fn new(message: impl Into<String>, stop: Stop, shows_offset: bool) -> Self {
        Self::Text(Box::new(TextFault { message: message.into(), stop, shows_offset }))
    }

    /// One that is ours rather than the parser's, and concerns the text as a whole.
    pub fn general(message: impl Into<String>) -> Self {
        Self::new(message, Stop::Refused { reason: (), offset: 0 }, false)
    }

    pub fn too_large(size: usize, options: &Options) -> Self {
        let limit = options.max_size;
        Self::general(format!(
            "attempted decode of JSON text of {size} bytes size, but max_size is set to {limit}"
        ))
    }

    pub fn of_pointer(pointer: &[u8], complaint: &str) -> Self {
        Self::general(format!("JSON pointer '{}' {complaint}", String::from_utf8_lossy(pointer)))
    }

    pub fn not_a_reference() -> Self {
        Self::general(
            "JSON text must be an object or array (but found number, string, true, false or null, \
             use allow_nonref to allow this)",
        )
    }

    /// Finds the place while the text is at hand.
    #[cold]
    pub fn locate(self, place_of: impl FnOnce(Stop) -> Place) -> Located {
        match self {
            Self::Text(fault) => Located::Text(Box::new((place_of(fault.stop), *fault))),
            Self::Perl(failure) => Located::Perl(failure),
        }
    }
}

pub enum Located {
    Text(Box<(Place, TextFault)>),
    Perl(Failure),
}

/// Where a text came from. Errors in all but a scalar give their line and column.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Scalar,
    Handle,
    /// With its path in UTF-8.
    File(&'a [u8]),
}

impl Located {
    #[cold]
    pub fn raise(self, perl: &mut Perl, options: &Options, origin: Origin) -> Failure {
        match self {
            Self::Text(text) => {
                exception(perl, &text.0, &text.1, options, origin).unwrap_or_else(|failure| failure)
            }
            Self::Perl(failure) => failure,
        }
    }
}

fn exception(
    perl: &mut Perl,
    place: &Place,
    fault: &TextFault,
    options: &Options,
    origin: Origin,
) -> Result<Failure> {
    let Place { offset, position, excerpt, .. } = place;
    let mut text = fault.message.clone();
    if fault.shows_offset {
        text += &format!(", at character offset {offset} (before \"{excerpt}\")");
    }
    if !matches!(origin, Origin::Scalar) {
        text += &format!(", line {}, column {}", position.line, position.column);
    }
    let (heap, mut text) = (perl.heap(), text.into_bytes());
    let mut file = heap.undef();
    if let Origin::File(path) = origin {
        file = heap.text(path);
        text.extend(b" of ");
        text.extend(path);
    }
    if !options.has(Flags::ERROR_OBJECTS) {
        return Ok(perl.croak(text));
    }
    let fields = [
        ("text", perl.locate(Str { bytes: &text, is_utf8: !text.is_ascii() })),
        ("message", heap.text(fault.message.as_bytes())),
        ("offset", heap.count(*offset)),
        ("line", heap.count(position.line)),
        ("column", heap.count(position.column)),
        ("pointer", heap.text(&place.pointer)),
        ("before", heap.text(place.before.as_bytes())),
        ("after", heap.text(place.after.as_bytes())),
        ("file", file),
    ];
    let fields = fields.into_iter().flat_map(|(name, value)| [heap.text(name.as_bytes()), value]);
    perl.require(c"JSON/XS/Error.pm")?;
    perl.call_named(c"JSON::XS::Error::_new", &fields.collect::<Vec<_>>()).map(Failure::Croak)
}

pub fn parse_pointer(perl: &Perl, text: &[u8]) -> Result<Pointer> {
    Pointer::parse(text).ok_or_else(|| perl.croak([b"invalid JSON pointer '", text, b"'"].concat()))
}
