//! From the string of a scalar, which is never changed, to what the parser reads, and back.

use crate::error::{Fault, Located};
use crate::options::{Flags, Options};
use crate::perl::Str;
use json_core::encoding::{Encoding, Transcoder, UTF8_MARK};
use json_core::error::{Cause, Error};
use json_core::parse::Grammar;
use json_core::place::{Place, Position};
use json_core::pointer::Trail;
use json_core::utf8;
use std::borrow::Cow;

/// What the caller's offsets count.
#[derive(Clone, Copy)]
pub enum Units {
    Bytes(Encoding),
    Characters,
}

pub struct Input<'a> {
    /// Without a byte order mark.
    pub text: Cow<'a, [u8]>,
    pub grammar: Grammar,
    units: Units,
    mark_length: usize,
}

impl<'a> Input<'a> {
    #[inline(always)]
    pub fn new(string: Str<'a>, options: &Options) -> Result<Self, Located> {
        let grammar = options.grammar();
        if string.bytes.len() > options.size_limit() {
            return Err(Self::converted(b"", grammar, Units::Characters)
                .locate(Fault::too_large(string.bytes.len(), options)));
        }
        if options.has(Flags::UTF8) {
            return Ok(Self::from_octets(octets(string, grammar)?, grammar));
        }
        let unmarked = string.bytes.strip_prefix(UTF8_MARK).filter(|_| string.is_utf8);
        Ok(Self {
            text: unmarked.unwrap_or(string.bytes).into(),
            grammar: Grammar { latin1: !string.is_utf8, ..grammar },
            units: if string.is_utf8 { Units::Characters } else { Units::Bytes(Encoding::Utf8) },
            mark_length: usize::from(unmarked.is_some()),
        })
    }

    /// A text that is ready for the parser.
    pub fn converted(text: &'a [u8], grammar: Grammar, units: Units) -> Self {
        Self { text: text.into(), grammar, units, mark_length: 0 }
    }

    #[inline(always)]
    fn from_octets(octets: Cow<'a, [u8]>, grammar: Grammar) -> Self {
        let (encoding, mark_length) = Encoding::of(&octets);
        let text = match (encoding, octets) {
            (Encoding::Utf8, Cow::Borrowed(octets)) => octets[mark_length..].into(),
            (_, octets) => Transcoder::convert(encoding, &octets[mark_length..]).into(),
        };
        Self { text, grammar, units: Units::Bytes(encoding), mark_length }
    }

    /// An offset in `text` as the caller counts it.
    pub fn original_offset(&self, offset: usize) -> u64 {
        let before = &self.text[..offset];
        let length = match self.units {
            Units::Bytes(encoding) => encoding.original_length(before),
            Units::Characters => utf8::count_characters(before),
        };
        (self.mark_length + length) as u64
    }

    #[cold]
    pub fn locate(&self, fault: Fault) -> Located {
        fault.locate(|error| self.place(error))
    }

    fn place(&self, error: Error) -> Place {
        let pointer = Trail::to_fault(&self.text, error, &self.grammar, 0);
        let (text, at) = if self.grammar.latin1 {
            let before = utf8::from_latin1(&self.text[..error.offset]);
            let after = &self.text[error.offset..self.text.len().min(error.offset + 100)];
            (Cow::from([&before[..], &utf8::from_latin1(after)].concat()), before.len())
        } else {
            (Cow::from(&*self.text), error.offset)
        };
        let position = Position::default().after(&text[..at]);
        Place::new(&text, at, self.original_offset(error.offset), position, pointer)
    }
}

/// One byte for each character of the string.
#[inline(always)]
pub fn octets(string: Str<'_>, grammar: Grammar) -> Result<Cow<'_, [u8]>, Located> {
    if !string.is_utf8 || string.bytes.is_ascii() {
        return Ok(string.bytes.into());
    }
    utf8::to_latin1(string.bytes).map(Cow::from).map_err(|offset| {
        let fault = Fault::new(
            "Wide character in subroutine entry",
            Cause::MalformedUtf8.at(offset),
            false,
        );
        Input::converted(&string.bytes[..offset], grammar, Units::Characters).locate(fault)
    })
}
