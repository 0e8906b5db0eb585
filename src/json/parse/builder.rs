//! What the parser tells its caller.

use super::Number;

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

/// Stops the parser with `Cause::Interrupted`. The builder remembers why.
pub struct Interrupt;

/// Receives a text's parts in order. Every method ignores its part by default.
#[allow(unused_variables)]
pub trait Builder {
    /// A value should start at `offset`. Said again if the parser stops and resumes there.
    #[inline(always)]
    fn value_ahead(&mut self, offset: usize) -> Result<(), Interrupt> {
        Ok(())
    }

    #[inline(always)]
    fn null(&mut self) {}

    #[inline(always)]
    fn boolean(&mut self, value: bool) {}

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), Interrupt> {
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self, text: Text) {}

    /// A string whose buffer the builder may keep.
    fn huge_string(&mut self, bytes: Vec<u8>, has_non_ascii: bool) {
        self.string(Text { window: &bytes, len: bytes.len(), has_non_ascii });
    }

    #[inline(always)]
    fn key(&mut self, text: Text) -> Result<(), Interrupt> {
        Ok(())
    }

    /// Returns a mark that `close` gets back.
    #[inline(always)]
    fn open(&mut self, container: Container) -> usize {
        0
    }

    /// A value within `container` is complete, and what follows it is in order.
    #[inline(always)]
    fn member(&mut self, container: Container) {}

    #[inline(always)]
    fn close(&mut self, container: Container, mark: usize) -> Result<(), Interrupt> {
        Ok(())
    }
}

/// Builds nothing.
pub struct Validator;

impl Builder for Validator {}
