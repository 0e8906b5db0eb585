//! Finds where a pointer's value starts, at next to no cost over validating the text.

use super::Pointer;
use crate::parse::{Builder, Container, Text, Visit};
use std::convert::Infallible;
use std::ops::Range;

/// A countdown that no text is long enough to finish.
const NEVER: usize = usize::MAX;

pub struct Seek<'a> {
    pointer: &'a Pointer,
    /// Open containers on the way to the value.
    matched: usize,
    /// Open containers within those.
    off_path: usize,
    /// How many members of the innermost matched container come before the next step of the way.
    countdown: usize,
    /// The value's offset. A later duplicate of any key on the way overrides it, as in a decode.
    pub found: Option<usize>,
}

impl<'a> Seek<'a> {
    pub fn new(pointer: &'a Pointer) -> Self {
        Self { pointer, matched: 0, off_path: 0, countdown: 0, found: None }
    }

    #[inline(always)]
    fn is_on_the_way(&self) -> bool {
        self.off_path | self.countdown == 0
    }
}

impl Builder for Seek<'_> {
    type Refusal = Infallible;

    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit, Infallible> {
        if self.is_on_the_way() {
            self.found = (self.matched == self.pointer.depth()).then_some(offset);
        }
        Ok(Visit::Report)
    }

    #[inline(always)]
    fn key(&mut self, text: Text, _: Range<usize>) -> Result<(), Infallible> {
        if self.off_path == 0 {
            let is_wanted = self.pointer.0[self.matched - 1].key == text.bytes();
            self.countdown = if is_wanted { 0 } else { NEVER };
        }
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, Infallible> {
        if self.is_on_the_way() && container != Container::Tag {
            if let Some(token) = self.pointer.0.get(self.matched) {
                self.matched += 1;
                self.countdown = token.index.unwrap_or(NEVER);
                return Ok(0);
            }
        }
        self.off_path += 1;
        Ok(0)
    }

    #[inline(always)]
    fn member(&mut self, _: Container) -> Result<(), Infallible> {
        self.countdown = self.countdown.wrapping_sub(usize::from(self.off_path == 0));
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, _: Container, _: usize) -> Result<(), Infallible> {
        match self.off_path {
            0 => (self.matched, self.countdown) = (self.matched - 1, NEVER),
            _ => self.off_path -= 1,
        }
        Ok(())
    }
}
