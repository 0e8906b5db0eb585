//! Strings, from UTF-8 or from Latin-1.

use super::{Charset, Writer};
use crate::scan::Scanner;
use crate::{utf8, with_scanner};

/// What the UTF-8 validator takes at a time.
const BLOCK: usize = 64;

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
        if !self.has_extra_escapes {
            let room = self.buffer.room(bytes.len() + bytes.len() / 8 + 2 * BLOCK);
            if let Some(length) = try_copy_escaped(scanner, bytes, is_utf8, room) {
                self.buffer.advance(length);
                return Ok(());
            }
        }
        if self.style.charset == Charset::Binary {
            self.copy_by_byte(bytes);
            return Ok(());
        }
        scanner.enable(
            #[inline(always)]
            |scanner| self.copy_by_character(scanner, bytes, is_utf8),
        )
    }

    #[inline(never)]
    fn copy_by_byte(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match (byte.is_ascii() && !self.needs_escape(byte), ascii_escape(byte)) {
                (true, _) => self.raw(&[byte]),
                (false, ([.., high, low], 6)) => self.raw(&[b'\\', b'x', high, low]),
                (false, (escape, length)) => self.buffer.push_part(escape, length),
            }
        }
    }

    #[inline(always)]
    fn copy_by_character(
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
                let (escape, length) = ascii_escape(byte);
                self.buffer.push_part(escape, length);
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
    fn non_ascii(&mut self, code: u64) -> Result<(), Unwritable> {
        if code > 0x10FFFF || self.style.strict_unicode && !utf8::is_unicode_scalar(code) {
            return Err(Unwritable::OutOfRange(code));
        }
        let code = code as u32;
        let is_raw = match self.style.charset {
            Charset::Utf8 => !(self.style.html_safe && matches!(code, 0x2028 | 0x2029)),
            Charset::Ascii | Charset::Binary => false,
            Charset::Latin1 | Charset::Latin1AsUtf8 => code <= 0xFF,
        };
        if is_raw && self.style.charset == Charset::Latin1 {
            self.raw(&[code as u8]);
        } else if is_raw {
            let (block, length) = utf8::encode(code);
            self.buffer.push_part(block, length);
        } else if let Some(above) = code.checked_sub(0x10000) {
            self.raw(&unit_escape(0xD800 + (above >> 10)));
            self.raw(&unit_escape(0xDC00 + (above & 0x3FF)));
        } else {
            self.raw(&unit_escape(code));
        }
        Ok(())
    }
}

/// Copies run after run without looking at characters, and returns the length written. Gives up
/// if the room is short, or if there are non-ASCII bytes and they are not standard UTF-8.
#[inline(always)]
pub(super) fn try_copy_escaped(
    scanner: impl Scanner,
    mut rest: &[u8],
    is_utf8: bool,
    room: &mut [u8],
) -> Option<usize> {
    let (mut at, mut has_non_ascii) = (0, false);
    // Whole vectors need none of the care that the end of a string does (benchmark: aged).
    while let Some(source) = rest.first_chunk::<32>() {
        let target = room.get_mut(at..)?.first_chunk_mut::<BLOCK>()?;
        let run = scanner.copy_run::<false>(source, target);
        has_non_ascii |= run.has_non_ascii;
        let Some(&stop) = source.get(run.end) else {
            (at, rest) = (at + source.len(), &rest[source.len()..]);
            continue;
        };
        let (escape, length) = ascii_escape(stop);
        target[run.end..][..escape.len()].copy_from_slice(&escape);
        (at, rest) = (at + run.end + length, &rest[run.end + 1..]);
    }
    loop {
        let target = room.get_mut(at..at + rest.len() + BLOCK)?;
        let run = scanner.copy_run::<false>(rest, target);
        has_non_ascii |= run.has_non_ascii;
        at += run.end;
        let [stop, after @ ..] = &rest[run.end..] else { break };
        let (escape, length) = ascii_escape(*stop);
        target[run.end..][..escape.len()].copy_from_slice(&escape);
        (at, rest) = (at + length, after);
    }
    if !has_non_ascii || !is_utf8 {
        return (!has_non_ascii).then_some(at);
    }
    // The validator is at its fastest on whole blocks, so the copy is checked, with padding.
    *room[at..].first_chunk_mut()? = [0; BLOCK];
    let padded = &room[..at.next_multiple_of(BLOCK)];
    (scanner.valid_utf8_prefix(padded) == padded.len()).then_some(at)
}

/// A block that starts with the escape, and the escape's length. A table has no branch to
/// mispredict.
#[inline(always)]
fn ascii_escape(byte: u8) -> ([u8; 6], usize) {
    static ESCAPES: [([u8; 6], u16); 256] = {
        let mut escapes = [([0; 6], 0); 256];
        let mut byte = 0;
        while byte < escapes.len() {
            escapes[byte] = match short_escape(byte as u8) {
                Some(letter) => ([b'\\', letter, 0, 0, 0, 0], 2),
                None => (unit_escape(byte as u32), 6),
            };
            byte += 1;
        }
        escapes
    };
    let (escape, length) = ESCAPES[usize::from(byte)];
    (escape, length.into())
}

/// The letter that follows the backslash.
const fn short_escape(byte: u8) -> Option<u8> {
    Some(match byte {
        b'"' | b'\\' | b'/' => byte,
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        0x08 => b'b',
        0x0C => b'f',
        _ => return None,
    })
}

#[inline(always)]
const fn unit_escape(unit: u32) -> [u8; 6] {
    const fn hex(digit: u32) -> u8 {
        b"0123456789abcdef"[digit as usize % 16]
    }
    [b'\\', b'u', hex(unit >> 12), hex(unit >> 8), hex(unit >> 4), hex(unit)]
}
