//! The one writer: punctuation and layout here, strings and numbers in their own files.

mod decimal;
mod number;
mod string;

pub use decimal::{Decimal, Notation};
pub use string::Unwritable;

use crate::buffer::Buffer;
use crate::scan::Simd;

/// Which characters are written as themselves, and how.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Utf8,
    Ascii,
    /// Up to U+FF, one byte each.
    Latin1,
    /// Up to U+FF, in UTF-8.
    Latin1AsUtf8,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub charset: Charset,
    /// Spaces a level, if each member has a line of its own.
    pub indent: Option<u8>,
    pub space_before: bool,
    pub space_after: bool,
    pub escape_slash: bool,
    pub html_safe: bool,
    /// Refuses surrogates.
    pub strict_unicode: bool,
}

pub struct Writer {
    buffer: Buffer,
    simd: Simd,
    style: Style,
    /// More than quotes, backslashes and control characters may need an escape.
    is_wary: bool,
    /// What stands between a key and its value, padded, and its length.
    colon: ([u8; 4], usize),
    indentation: usize,
}

impl Default for Writer {
    fn default() -> Self {
        Self::new(Simd::selected())
    }
}

impl Writer {
    pub fn new(simd: Simd) -> Self {
        let (buffer, style) = Default::default();
        Self { buffer, simd, style, is_wary: false, colon: (*b":   ", 1), indentation: 0 }
    }

    /// Prepares for a new text.
    #[inline]
    pub fn start(&mut self, style: Style) {
        self.buffer.truncate(0);
        self.style = style;
        self.is_wary = style.charset != Charset::Utf8 || style.escape_slash || style.html_safe;
        let colon = if style.space_before { *b" :  " } else { *b":   " };
        self.colon = (colon, 1 + usize::from(style.space_before) + usize::from(style.space_after));
        self.indentation = 0;
    }

    /// What has been written since the last `clear`.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.buffer.bytes()
    }

    #[inline(always)]
    pub fn pending(&self) -> usize {
        self.buffer.len()
    }

    /// Forgets the bytes so far; the text goes on.
    #[inline]
    pub fn clear(&mut self) {
        self.buffer.reset();
    }

    #[inline(always)]
    pub fn raw(&mut self, bytes: &[u8]) {
        self.buffer.push(bytes);
    }

    #[inline(always)]
    pub fn boolean(&mut self, value: bool) {
        let word = if value { *b"true    " } else { *b"false   " };
        self.buffer.push_part(word, 5 - usize::from(value));
    }

    /// Opens an array or object that has members.
    #[inline(always)]
    pub fn open(&mut self, bracket: u8) {
        self.raw(&[bracket]);
        if let Some(step) = self.style.indent {
            self.indentation += usize::from(step);
            self.new_line();
        }
    }

    #[inline(always)]
    pub fn comma(&mut self) {
        if self.style.indent.is_some() {
            self.raw(b",");
            self.new_line();
        } else {
            self.buffer.push_part(*b", ", 1 + usize::from(self.style.space_after));
        }
    }

    #[inline(always)]
    pub fn colon(&mut self) {
        self.buffer.push_part(self.colon.0, self.colon.1);
    }

    #[inline(always)]
    pub fn close(&mut self, bracket: u8) {
        if let Some(step) = self.style.indent {
            self.indentation -= usize::from(step);
            self.new_line();
        }
        self.raw(&[bracket]);
    }

    #[inline]
    pub fn finish(&mut self) {
        if self.style.indent.is_some() {
            self.raw(b"\n");
        }
    }

    #[inline(always)]
    fn new_line(&mut self) {
        const LINE: [u8; 32] = *b"\n                               ";
        if self.indentation < LINE.len() {
            self.buffer.push_part(LINE, 1 + self.indentation);
        } else {
            self.raw(b"\n");
            self.buffer.room(self.indentation).fill(b' ');
            self.buffer.advance(self.indentation);
        }
    }
}
