//! From the string of a scalar, which is never changed, to what the parser reads, and back.

use crate::error::{Fault, Located};
use crate::options::{Flags, Options};
use crate::perl::Str;
use json_core::encoding::{Encoding, Mark};
use json_core::error::{Cause, Stop};
use json_core::parse::Grammar;
use json_core::place::{Place, Position};
use json_core::pointer::PathTracker;
use json_core::utf8;
use std::borrow::Cow;

/// What the caller's offsets count.
#[derive(Clone, Copy)]
pub enum Units {
    Bytes(Encoding),
    Characters,
}

impl Units {
    pub const BYTES: Self = Self::Bytes(Encoding::Utf8);
}

pub struct Input<'a> {
    /// Without a byte order mark.
    pub text: Cow<'a, [u8]>,
    pub grammar: Grammar,
    units: Units,
    mark_length: usize,
}

impl<'a> Input<'a> {
    /// A text that is taken as it is.
    #[inline(always)]
    pub fn new(text: &'a [u8], grammar: Grammar, units: Units) -> Self {
        Self { text: text.into(), grammar, units, mark_length: 0 }
    }

    /// Makes an input of `string` as the options read it.
    #[inline(always)]
    pub fn adapt(&mut self, string: Str<'a>, options: &Options) -> Result<(), Located> {
        let may_have_mark = Mark::is_possible(string.bytes);
        if string.bytes.len() > options.size_limit() {
            return Err(self.locate(Fault::too_large(string.bytes.len(), options)));
        }
        match (options.has(Flags::UTF8), string.is_utf8) {
            (true, is_utf8) if is_utf8 || may_have_mark => self.read_octets(string)?,
            (true, _) => {}
            (false, false) => self.grammar.latin1 = true,
            (false, true) => {
                self.units = Units::Characters;
                let mark = Mark::of_characters(string.bytes);
                if mark.length > 0 {
                    (self.text, self.mark_length) = (string.bytes[mark.length..].into(), 1);
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn read_octets(&mut self, string: Str<'a>) -> Result<(), Located> {
        let octets = octets(string, self.grammar)?;
        let mark = Mark::of_octets(&octets);
        (self.units, self.mark_length) = (Units::Bytes(mark.encoding), mark.length);
        self.text = mark.contents(octets);
        Ok(())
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
        fault.locate(|stop| self.place(stop))
    }

    fn place(&self, stop: Stop) -> Place {
        let pointer = PathTracker::pointer_to(stop, &self.text, &self.grammar, 0);
        let (text, at) = if self.grammar.latin1 {
            let before = utf8::from_latin1(&self.text[..stop.offset()]);
            let after = &self.text[stop.offset()..self.text.len().min(stop.offset() + 100)];
            (Cow::from([&before[..], &utf8::from_latin1(after)].concat()), before.len())
        } else {
            (Cow::from(&*self.text), stop.offset())
        };
        let position = Position::default().after(&text[..at]);
        Place::new(&text, at, self.original_offset(stop.offset()), position, pointer)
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
            Cause::MalformedUtf8.at(offset).into(),
            false,
        );
        Input::new(&string.bytes[..offset], grammar, Units::Characters).locate(fault)
    })
}
