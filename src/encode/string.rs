//! Strings that are off the tight loop.

use super::Encoder;
use crate::dialect::{Failure, Problem, Result};
use json_core::utf8;
use json_core::write::{PIECE, Unwritable, Writer};
use perl_api::{Scalar, Str};

#[inline(always)]
pub fn write(writer: &mut Writer, Str { bytes, is_utf8 }: Str) -> Result<()> {
    writer.string(bytes, is_utf8).map_err(|reason| unwritable(reason, bytes))
}

impl Encoder<'_> {
    /// Writes the scalar's string in bounded memory. A sink may change it in between.
    pub(super) fn string_in_pieces(&mut self, scalar: Scalar) -> Result<()> {
        self.writer.raw(b"\"");
        let mut at = 0;
        while let Some(Str { bytes, is_utf8 }) = scalar.view(self.walk.view()).string() {
            let rest = bytes.get(at..).unwrap_or_default();
            // A piece ends with a whole character, and perl's longest has 13 bytes.
            let tail = rest
                .iter()
                .skip(PIECE)
                .take(12)
                .take_while(|&&byte| is_utf8 && utf8::is_continuation(byte));
            let piece = &rest[..rest.len().min(PIECE + tail.count())];
            self.writer.string_part(piece, is_utf8).map_err(|reason| unwritable(reason, rest))?;
            if piece.len() == rest.len() {
                break;
            }
            at += piece.len();
            self.flush()?;
        }
        self.writer.raw(b"\"");
        Ok(())
    }
}

#[cold]
fn unwritable(reason: Unwritable, string: &[u8]) -> Failure {
    /// As many as JSON::XS shows.
    const SHOWN_BYTES: usize = 11;
    let shown = |at: usize| string[at..].iter().copied().take(SHOWN_BYTES).collect();
    match reason {
        Unwritable::OutOfRange(code) => {
            Problem::CodePoint(code, shown(utf8::first_malformed(string, true).unwrap_or(0))).into()
        }
        Unwritable::Malformed(at) => Problem::MalformedString(shown(at)).into(),
    }
}
