//! The quick looks at the text that the parser takes between tokens.

use super::Text;
use crate::scan::Scanner;

/// The text, passed by value so that it stays in registers.
#[derive(Clone, Copy)]
pub struct View<'a, S> {
    pub text: &'a [u8],
    pub scanner: S,
}

impl<'a, S: Scanner> View<'a, S> {
    /// The next token's first byte and its offset, if that `is_expected` and only white space is
    /// before it. Compact text has none, so the byte `at` is tried first.
    #[inline(always)]
    pub fn token(self, at: usize, is_expected: impl Fn(u8) -> bool) -> Option<(u8, usize)> {
        let expected = |at: usize| {
            self.text.get(at).filter(|&&byte| is_expected(byte)).map(|&byte| (byte, at))
        };
        if let Some(token) = expected(at) {
            return Some(token);
        }
        expected(self.scanner.skip_spaces(self.text, at))
    }

    /// The offset after the comma or colon `at`, and after the space that often follows one.
    #[inline(always)]
    pub fn after_mark(self, at: usize) -> usize {
        match self.text.get(at + 1) {
            Some(b' ' | b'\n') => at + 2,
            _ => at + 1,
        }
    }

    /// The end of the `true` or `false` that is `at`.
    #[inline(always)]
    pub fn boolean(self, at: usize) -> Option<usize> {
        match self.text.get(at..)? {
            rest if rest.starts_with(b"true") => Some(at + 4),
            rest => rest.starts_with(b"false").then_some(at + 5),
        }
    }

    /// The string whose contents begin at `start`, if it is short, ASCII and has no escape. That
    /// takes one vector load, and shows on twitter.json and citm_catalog.json.
    #[inline(always)]
    pub fn plain_string(self, start: usize) -> Option<Text<'a>> {
        let window = self.text[start..].first_chunk()?;
        let len = self.scanner.plain_length(window);
        (window.get(len) == Some(&b'"')).then_some(Text { window, len, has_non_ascii: false })
    }
}
