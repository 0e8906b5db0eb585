//! Strings, from UTF-8 or from Latin-1.

use super::{Charset, Writer};
use crate::scan::Scanner;
use crate::{utf8, with_scanner};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwritable {
    /// The string is not UTF-8 from this offset on.
    Malformed(usize),
    OutOfRange(u64),
}

impl Writer {
    pub fn string(&mut self, bytes: &[u8], is_utf8: bool) -> Result<(), Unwritable> {
        with_scanner!(self.simd, |scanner| {
            self.raw(b"\"");
            self.characters(scanner, bytes, is_utf8)?;
            self.raw(b"\"");
            Ok(())
        })
    }

    /// Some whole characters of a string, without its quotes.
    pub fn string_part(&mut self, bytes: &[u8], is_utf8: bool) -> Result<(), Unwritable> {
        with_scanner!(self.simd, |scanner| self.characters(scanner, bytes, is_utf8))
    }

    #[inline(always)]
    fn characters(
        &mut self,
        scanner: impl Scanner,
        bytes: &[u8],
        is_utf8: bool,
    ) -> Result<(), Unwritable> {
        let start = self.buffer.len();
        if !self.is_wary && self.copy_hopefully(scanner, bytes, is_utf8) {
            return Ok(());
        }
        self.buffer.truncate(start);
        scanner.enable(
            #[inline(always)]
            |scanner| self.copy_carefully(scanner, bytes, is_utf8),
        )
    }

    /// Copies run after run without looking at characters, and says whether that was right.
    #[inline(always)]
    fn copy_hopefully(&mut self, scanner: impl Scanner, mut rest: &[u8], is_utf8: bool) -> bool {
        const BLOCK: usize = 64;
        let (start, mut has_non_ascii) = (self.buffer.len(), false);
        loop {
            let run = scanner.copy_run::<false>(rest, self.buffer.room(rest.len()));
            has_non_ascii |= run.has_non_ascii;
            self.buffer.advance(run.end);
            let [stop, after @ ..] = &rest[run.end..] else { break };
            self.escape_ascii(*stop);
            rest = after;
        }
        if !has_non_ascii || !is_utf8 {
            return !has_non_ascii;
        }
        // The validator is at its fastest on whole blocks, so the copy is checked, with padding.
        self.buffer.push_part([0; BLOCK], 0);
        let padding = BLOCK - (self.buffer.len() - start) % BLOCK;
        let copy = self.buffer.padded(start, padding);
        self.simd.valid_utf8_prefix(copy) == copy.len()
    }

    #[inline(always)]
    fn copy_carefully(
        &mut self,
        scanner: impl Scanner,
        bytes: &[u8],
        is_utf8: bool,
    ) -> Result<(), Unwritable> {
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            let rest = &bytes[at..];
            if !byte.is_ascii() {
                let decoded = if is_utf8 { utf8::decode(rest) } else { Some((byte.into(), 1)) };
                let (code, length) = decoded.ok_or(Unwritable::Malformed(at))?;
                self.non_ascii(code)?;
                at += length;
            } else if self.needs_escape(byte) {
                self.escape_ascii(byte);
                at += 1;
            } else {
                let room = self.buffer.room(rest.len());
                room[0] = byte;
                let length = 1 + scanner.copy_run::<true>(&rest[1..], &mut room[1..]).end;
                self.buffer.advance(length);
                at += length;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn needs_escape(&self, byte: u8) -> bool {
        match byte {
            b'"' | b'\\' | ..b' ' => true,
            b'/' => self.style.escape_slash,
            b'<' | b'>' | b'&' | b'\'' => self.style.html_safe,
            _ => false,
        }
    }

    #[inline(always)]
    fn escape_ascii(&mut self, byte: u8) {
        let letter = match byte {
            b'"' | b'\\' | b'/' => byte,
            b'\n' => b'n',
            b'\r' => b'r',
            b'\t' => b't',
            0x08 => b'b',
            0x0C => b'f',
            _ => return self.escape_unit(byte.into()),
        };
        self.raw(&[b'\\', letter]);
    }

    #[inline(always)]
    fn non_ascii(&mut self, code: u64) -> Result<(), Unwritable> {
        if code > 0x10FFFF || self.style.strict_unicode && !utf8::is_unicode_scalar(code) {
            return Err(Unwritable::OutOfRange(code));
        }
        let code = code as u32;
        let is_raw = match self.style.charset {
            Charset::Utf8 => !(self.style.html_safe && matches!(code, 0x2028 | 0x2029)),
            Charset::Ascii => false,
            Charset::Latin1 | Charset::Latin1AsUtf8 => code <= 0xFF,
        };
        if is_raw && self.style.charset == Charset::Latin1 {
            self.raw(&[code as u8]);
        } else if is_raw {
            let (block, length) = utf8::encode(code);
            self.buffer.push_part(block, length);
        } else if let Some(above) = code.checked_sub(0x10000) {
            self.escape_unit(0xD800 + (above >> 10));
            self.escape_unit(0xDC00 + (above & 0x3FF));
        } else {
            self.escape_unit(code);
        }
        Ok(())
    }

    #[inline(always)]
    fn escape_unit(&mut self, unit: u32) {
        let hex = |shift: u32| b"0123456789abcdef"[(unit >> shift & 0xF) as usize];
        self.raw(&[b'\\', b'u', hex(12), hex(8), hex(4), hex(0)]);
    }
}
