//! Where `Grammar::follows_cpanel` differs: its bare keys, and the causes and places of its errors.

use super::state::Step;
use super::string::Parsed;
use super::{Number, Parser};
use crate::error::{Cause, Error, Stop};

/// Cpanel::JSON::XS reports a plain duplicate key up to this length at its start.
const SHORT_KEY: usize = 23;

impl Parser<'_> {
    /// Takes the outcome of parsing a value, and gives what Cpanel::JSON::XS says in its place.
    #[inline(never)]
    pub(super) fn as_cpanel_would<R>(
        &mut self,
        outcome: Result<usize, Stop<R>>,
    ) -> Result<usize, Stop<R>> {
        let error = match outcome {
            Ok(end) if self.state.is_outermost() && self.is_second_point(end) => {
                Cause::SecondPoint.at(end)
            }
            // The run that skips a value has been here with its error already.
            Err(Stop::Syntax(error)) if self.state.step != Step::Skipping => {
                self.cpanel_error(error)
            }
            _ => return outcome,
        };
        Err(error.into())
    }

    fn cpanel_error(&mut self, error: Error) -> Error {
        let at = error.offset;
        match (error.cause, self.text.get(at + 1)) {
            (Cause::IllegalEscape, Some(b'x')) => Cause::HexWithoutBinary.at(at + 1),
            (Cause::IllegalEscape, Some(b'0'..=b'7')) => Cause::OctalWithoutBinary.at(at + 1),
            (Cause::DuplicateKey, _) => Cause::DuplicateKey.at(self.place_of_duplicate(at)),
            (
                Cause::ExpectedCommaOrBracket | Cause::ExpectedCommaOrBrace | Cause::ExpectedTagEnd,
                _,
            ) if self.is_second_point(at) => Cause::SecondPoint.at(at),
            _ => error,
        }
    }

    /// Whether a point stands at `at`, right after a number that has one.
    fn is_second_point(&self, at: usize) -> bool {
        if self.text.get(at) != Some(&b'.') {
            return false;
        }
        let is_of_number = |byte: &&u8| b"0123456789+-.eE".contains(byte);
        let length = self.text[..at].iter().rev().take_while(is_of_number).count();
        let spelling = &self.text[at - length..at];
        spelling.contains(&b'.') && Number::from_text(spelling).is_some()
    }

    /// `start` is that of the key's contents.
    fn place_of_duplicate(&mut self, start: usize) -> usize {
        let [.., quote @ (b'"' | b'\'')] = self.text[..start] else { return start };
        let end = self.rewritten_string(start, quote).map_or(start, |(_, end)| end);
        let spelling = &self.text[start..end];
        let is_plain = spelling.iter().all(|&byte| matches!(byte, b' '..0x80) && byte != b'\\');
        let is_short = spelling.len() <= SHORT_KEY + 1;
        if is_plain && is_short && !self.grammar.single_quotes { start } else { end }
    }

    /// Runs up to a colon, white space or a double quote, which is dropped.
    pub(super) fn cpanel_bare_key(&mut self, start: usize) -> Parsed<'_> {
        let rest = &self.text[start..];
        let length = rest.iter().position(|byte| b"\0: \t\n\r\"".contains(byte));
        if length.is_none() && self.is_partial {
            return Err(Cause::Unfinished.at(self.text.len()));
        }
        let Some(length) = length.filter(|&length| rest[length] != 0) else {
            // Whatever is wrong with it as a string is the error.
            let as_string = self.rewritten_string(start, b'"').err();
            return Err(as_string.unwrap_or(Cause::BareKeyCharacter.at(start)));
        };
        let (key, end) = (&rest[..length], start + length + usize::from(rest[length] == b'"'));
        if !self.grammar.latin1 && self.grammar.first_refused(key).is_some() {
            return Err(Cause::BareKeyMalformed.at(start));
        }
        if key.iter().any(|&byte| byte < b' ' || byte == b'\\') {
            return Err(Cause::BareKeyCharacter.at(start));
        }
        Ok((self.copied_key(key), end))
    }
}
