//! Strings of bytes, under `binary`.

use super::MakesValues;
use crate::dialect::Result;
use json_core::parse::{Layer, Text, Visit};
use json_core::utf8;
use std::ops::Range;

pub struct BinaryLayer<'t, B> {
    pub inner: B,
    /// The text that is being parsed, if the option is on.
    pub source: Option<&'t [u8]>,
    pub value_start: usize,
}

impl<B> BinaryLayer<'_, B> {
    /// The string's bytes, unless it was spelt with a character beyond ASCII. It starts `at`.
    fn bytes(&self, text: Text, at: usize) -> Option<Vec<u8>> {
        let source = self.source.filter(|_| text.has_non_ascii)?;
        let (&quote @ (b'"' | b'\''), mut rest) = source[at..].split_first()? else { return None };
        loop {
            rest = match rest {
                [b'\\', 0..0x80, after @ ..] => after,
                [byte, ..] if *byte == quote => return utf8::to_latin1(text.bytes()).ok(),
                [0..0x80, after @ ..] => after,
                _ => return None,
            };
        }
    }
}

fn unflagged(bytes: &[u8]) -> Text<'_> {
    Text { window: bytes, len: bytes.len(), has_non_ascii: false }
}

impl<'a, B: MakesValues<'a>> Layer for BinaryLayer<'_, B> {
    wraps_inner!();

    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit> {
        self.value_start = offset;
        self.inner.value_start(offset)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<()> {
        let bytes = self.bytes(text, self.value_start);
        self.inner.string(bytes.as_deref().map_or(text, unflagged))
    }

    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<()> {
        let bytes = self.bytes(text, span.start);
        self.inner.key(bytes.as_deref().map_or(text, unflagged), span)
    }
}
