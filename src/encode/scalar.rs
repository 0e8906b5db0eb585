//! The scalars that are off the usual path: which JSON type each has, and long strings.

use super::{Encoder, Written};
use crate::options::Flags;
use crate::perl::{Failure, Heap, Owned, Result, Str, Value};
use json_core::utf8;
use json_core::write::{PIECE, Unwritable};

impl Encoder<'_> {
    #[inline(never)]
    pub(super) fn rare_scalar(&mut self) -> Result<Written> {
        let scalar = self.walk.current();
        match scalar.value() {
            Value::Undef => self.null(),
            Value::Magical => {
                let magical = scalar.retain();
                let fetched = self.walk.perl().fetch(magical)?;
                self.replace(fetched)
            }
            Value::Regexp => {
                let pattern = scalar.retain();
                let text = self.walk.perl().stringify(pattern)?;
                self.replace(text)
            }
            Value::Glob if self.options.has(Flags::ALLOW_UNKNOWN) => self.null(),
            Value::Glob => {
                let after = format!(
                    ",{:#x}) that JSON cannot handle, check your input data",
                    scalar.flags()
                );
                self.refuse("encountered perl type (", scalar.retain(), &after)
            }
            _ => self.string_or_number().map(|()| Written::Done),
        }
    }

    fn string_or_number(&mut self) -> Result<()> {
        let scalar = self.walk.current();
        if self.options.has(Flags::CORE_BOOLS | Flags::NATIVE_TYPES) {
            if let Some(truth) = self.walk.view().core_boolean(scalar) {
                self.writer.boolean(truth);
                return Ok(());
            }
        }
        let was_only_printed = self.options.has(Flags::NATIVE_TYPES | Flags::LOSSLESS)
            && !scalar.was_created_as_string()
            && (scalar.exact_integer().is_some() || scalar.float().is_some());
        match scalar.string() {
            Some(_) if !was_only_printed => self.string(scalar.retain()),
            _ => self.number(),
        }
    }

    /// Writes the scalar's string piece by piece. A sink may change it in between.
    pub(super) fn string(&mut self, scalar: Owned) -> Result<()> {
        self.writer.raw(b"\"");
        let mut at = 0;
        while let Some(Str { bytes, is_utf8 }) = scalar.get(self.walk.view()).string() {
            let rest = bytes.get(at..).unwrap_or_default();
            let longest_tail = if is_utf8 { 12 } else { 0 };
            let tail = rest
                .iter()
                .skip(PIECE)
                .take(longest_tail)
                .take_while(|&&byte| utf8::is_continuation(byte));
            let piece = &rest[..rest.len().min(PIECE + tail.count())];
            let written = self.writer.string_part(piece, is_utf8);
            written.map_err(|fault| unwritable(self.walk.heap(), fault, rest))?;
            if piece.len() == rest.len() {
                break;
            }
            at += piece.len();
            self.flush()?;
        }
        self.writer.raw(b"\"");
        Ok(())
    }

    pub(super) fn null(&mut self) -> Result<Written> {
        self.writer.raw(b"null");
        Ok(Written::Done)
    }

    pub(super) fn replace(&mut self, value: Owned) -> Result<Written> {
        self.walk.replace(value).map(|()| Written::Replaced)
    }

    /// Croaks with a message that shows the value, which may run its overloading.
    #[cold]
    pub(super) fn refuse(&mut self, before: &str, value: Owned, after: &str) -> Result<Written> {
        let shown = self.walk.perl().stringify(value)?;
        let shown = shown.get(self.walk.view()).string().map_or(&[][..], |shown| shown.bytes);
        Err(raw_message(self.walk.heap(), &[before.as_bytes(), shown, after.as_bytes()].concat()))
    }
}

#[cold]
pub fn unwritable(heap: Heap, fault: Unwritable, string: &[u8]) -> Failure {
    let message = match fault {
        Unwritable::OutOfRange(code) => {
            format!("out of range codepoint ({code:#x}) encountered, unrepresentable in JSON")
                .into()
        }
        Unwritable::Malformed(at) => {
            let shown = string[at..].iter().copied().take(11).take_while(|&byte| byte != 0);
            let before = b"malformed or illegal unicode character in string [".iter().copied();
            before.chain(shown).chain(*b"], cannot convert to JSON").collect::<Vec<u8>>()
        }
    };
    raw_message(heap, &message)
}

/// JSON::XS puts a string's bytes into these messages, whatever they stand for.
fn raw_message(heap: Heap, bytes: &[u8]) -> Failure {
    Failure::Croak(heap.string(Str { bytes, is_utf8: false }))
}
