//! The builder that makes plain Perl values, and runs no Perl code.

use crate::perl::{Heap, Integer, Members, NV_IS_DOUBLE, Owned, SharedStrings, Str};
use json_core::parse::{Builder, Container, Number, Text};
use std::ops::Range;

/// Perl's hashes cannot hold the key.
pub struct KeyTooLong;

pub struct Values<'a> {
    pub heap: Heap,
    /// The value that has just been finished.
    pub last: Option<Owned>,
    /// The elements of unfinished arrays, and the names of unfinished tags.
    pub stack: &'a mut Vec<Owned>,
    pub members: &'a mut Members,
    pub booleans: &'a [Owned; 2],
    /// `None` if Perl code may run before the text ends.
    pub shared: Option<SharedStrings<'a>>,
}

impl Values<'_> {
    #[inline(always)]
    pub fn finish(&mut self, value: Owned) {
        // The parser has had the one before taken, so there is nothing to drop.
        std::mem::forget(self.last.replace(value));
    }

    #[inline(always)]
    pub fn take(&mut self) -> Owned {
        self.last.take().expect("the parser has reported a value")
    }

    /// `None` for an integer that is too big for perl.
    #[inline(always)]
    pub fn plain_number(&self, number: &Number) -> Option<Owned> {
        if number.is_integer {
            let magnitude = number.magnitude()?;
            self.heap.integer(Integer { is_negative: number.is_negative, magnitude })
        } else if NV_IS_DOUBLE {
            Some(self.heap.double(number.to_f64()))
        } else {
            Some(self.heap.parsed_float(number.spelling.without_point()))
        }
    }

    #[cold]
    pub fn digits(&self, digits: &[u8]) -> Owned {
        self.heap.string(Str { bytes: digits, is_utf8: false })
    }
}

impl Builder for Values<'_> {
    type Refusal = KeyTooLong;

    #[inline(always)]
    fn null(&mut self) -> Result<(), KeyTooLong> {
        self.finish(self.heap.undef());
        Ok(())
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool) -> Result<(), KeyTooLong> {
        self.finish(self.heap.reference(self.booleans[usize::from(value)].clone()));
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), KeyTooLong> {
        let value = self.plain_number(&number);
        self.finish(value.unwrap_or_else(|| self.digits(number.spelling.bytes())));
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<(), KeyTooLong> {
        let string = match &mut self.shared {
            Some(shared) => shared.string(text.window, text.len, text.has_non_ascii),
            None => self.heap.string(Str { bytes: text.bytes(), is_utf8: text.has_non_ascii }),
        };
        self.finish(string);
        Ok(())
    }

    fn huge_string(&mut self, bytes: Vec<u8>, has_non_ascii: bool) -> Result<(), KeyTooLong> {
        self.finish(self.heap.string_from(bytes, has_non_ascii));
        Ok(())
    }

    #[inline(always)]
    fn key(&mut self, text: Text, _: Range<usize>) -> Result<(), KeyTooLong> {
        self.members
            .push_key(self.heap, text.window, text.len, text.has_non_ascii)
            .ok_or(KeyTooLong)
    }

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, KeyTooLong> {
        Ok(if container == Container::Object { self.members.count() } else { self.stack.len() })
    }

    #[inline(always)]
    fn member(&mut self, container: Container) -> Result<(), KeyTooLong> {
        let value = self.take();
        match container {
            Container::Object => self.members.set_value(value),
            _ => self.stack.push(value),
        }
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, container: Container, start: usize) -> Result<(), KeyTooLong> {
        let referent = match container {
            Container::Object => self.members.hash(self.heap, start),
            _ => self.heap.array(self.stack, start),
        };
        self.finish(self.heap.reference(referent));
        Ok(())
    }
}
