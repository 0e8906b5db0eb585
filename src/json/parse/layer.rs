//! Builders that wrap another builder.

use super::{Builder, Container, Number, Text, Visit};
use std::ops::Range;

/// A `Builder` that passes each event on to an inner one, unless it overrides that method.
pub trait Layer {
    type Inner: Builder;
    type Refusal: From<<Self::Inner as Builder>::Refusal>;

    fn inner(&mut self) -> &mut Self::Inner;

    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit, Self::Refusal> {
        Ok(self.inner().value_start(offset)?)
    }

    #[inline(always)]
    fn value_end(&mut self, offset: usize) -> Result<(), Self::Refusal> {
        Ok(self.inner().value_end(offset)?)
    }

    #[inline(always)]
    fn null(&mut self) -> Result<(), Self::Refusal> {
        Ok(self.inner().null()?)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool) -> Result<(), Self::Refusal> {
        Ok(self.inner().boolean(value)?)
    }

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), Self::Refusal> {
        Ok(self.inner().number(number)?)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<(), Self::Refusal> {
        Ok(self.inner().string(text)?)
    }

    /// Goes to this layer's `string`, so that a layer that looks at strings sees them all.
    fn huge_string(&mut self, bytes: Vec<u8>, has_non_ascii: bool) -> Result<(), Self::Refusal> {
        Layer::string(self, Text { window: &bytes, len: bytes.len(), has_non_ascii })
    }

    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), Self::Refusal> {
        Ok(self.inner().key(text, span)?)
    }

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, Self::Refusal> {
        Ok(self.inner().open(container)?)
    }

    #[inline(always)]
    fn member(&mut self, container: Container) -> Result<(), Self::Refusal> {
        Ok(self.inner().member(container)?)
    }

    #[inline(always)]
    fn close(&mut self, container: Container, mark: usize) -> Result<(), Self::Refusal> {
        Ok(self.inner().close(container, mark)?)
    }
}

impl<L: Layer> Builder for L {
    type Refusal = L::Refusal;

    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit, Self::Refusal> {
        Layer::value_start(self, offset)
    }

    #[inline(always)]
    fn value_end(&mut self, offset: usize) -> Result<(), Self::Refusal> {
        Layer::value_end(self, offset)
    }

    #[inline(always)]
    fn null(&mut self) -> Result<(), Self::Refusal> {
        Layer::null(self)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool) -> Result<(), Self::Refusal> {
        Layer::boolean(self, value)
    }

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), Self::Refusal> {
        Layer::number(self, number)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<(), Self::Refusal> {
        Layer::string(self, text)
    }

    #[inline(always)]
    fn huge_string(&mut self, bytes: Vec<u8>, has_non_ascii: bool) -> Result<(), Self::Refusal> {
        Layer::huge_string(self, bytes, has_non_ascii)
    }

    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), Self::Refusal> {
        Layer::key(self, text, span)
    }

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, Self::Refusal> {
        Layer::open(self, container)
    }

    #[inline(always)]
    fn member(&mut self, container: Container) -> Result<(), Self::Refusal> {
        Layer::member(self, container)
    }

    #[inline(always)]
    fn close(&mut self, container: Container, mark: usize) -> Result<(), Self::Refusal> {
        Layer::close(self, container, mark)
    }
}
