//! What the parser tells its caller.

use super::Number;
use std::convert::Infallible;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Array,
    Object,
    /// Holds two values: the class name and an array.
    Tag,
}

/// A string or key, unescaped, in UTF-8.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// The text's bytes and whatever follows them, so that a short one can be loaded in one go.
    pub window: &'a [u8],
    pub len: usize,
    pub has_non_ascii: bool,
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.window[..self.len]
    }
}

/// What a builder wants to hear of the value that starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    Report,
    /// The parser checks the value, and the next event is its `value_end`.
    Skip,
}

/// Receives a text's parts in order. Every method ignores its part by default.
///
/// ```text
/// value  = value_start (null | boolean | number | string | array | object | tag)? value_end
/// array  = open (value member)* close
/// object = open (key value member)* close
/// tag    = open value member value close
/// ```
///
/// Any event may be refused, which stops the parser. If it is then resumed, it starts with the
/// refused event. An event that was accepted is never repeated.
#[allow(unused_variables)]
pub trait Builder {
    type Refusal;

    /// If not, the parser need only check a string or number, and may leave out its event. Keys
    /// still come.
    const READS_SCALARS: bool = true;

    /// A value should start at `offset`; it has not been checked yet.
    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit, Self::Refusal> {
        Ok(Visit::Report)
    }

    /// `offset` is just after the value's last byte.
    #[inline(always)]
    fn value_end(&mut self, offset: usize) -> Result<(), Self::Refusal> {
        Ok(())
    }

    #[inline(always)]
    fn null(&mut self) -> Result<(), Self::Refusal> {
        Ok(())
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool) -> Result<(), Self::Refusal> {
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), Self::Refusal> {
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<(), Self::Refusal> {
        Ok(())
    }

    /// Stands in for `string` where the builder may keep the buffer.
    fn huge_string(&mut self, bytes: Vec<u8>, has_non_ascii: bool) -> Result<(), Self::Refusal> {
        self.string(Text { window: &bytes, len: bytes.len(), has_non_ascii })
    }

    /// `span` is where the key stands, with its quotes if it has any.
    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), Self::Refusal> {
        Ok(())
    }

    /// Returns a mark that `close` gets back.
    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, Self::Refusal> {
        Ok(0)
    }

    /// A value within `container` is complete, and what follows it is in order.
    #[inline(always)]
    fn member(&mut self, container: Container) -> Result<(), Self::Refusal> {
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, container: Container, mark: usize) -> Result<(), Self::Refusal> {
        Ok(())
    }
}

/// Builds nothing.
pub struct Validator;

impl Builder for Validator {
    type Refusal = Infallible;
    const READS_SCALARS: bool = false;
}
