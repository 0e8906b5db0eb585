//! Strings and keys. One without escapes is a slice of the text; others are rewritten in a buffer.

use super::escape::{unescape, unescape_run};
use super::seen_keys::SeenKeys;
use super::{Builder, Outcome, Parser, Text, View, refused};
use crate::comment::Comment;
use crate::error::{Cause, Error};
use crate::scan::Scanner;
use crate::{utf8, with_scanner};
use std::ops::Range;

type Parsed<'a> = Result<(Text<'a>, usize), Error>;

/// How much is copied at a time, and how far ahead UTF-8 is checked.
const STRIDE: usize = 2048;

/// From this length on, a second copy of a string would show in the peak memory.
const HUGE: usize = 256 << 10;

/// What a rewritten string's window has beyond its end.
const PADDING: usize = 32;

impl Parser<'_> {
    /// Hands over the string or key whose contents begin at `start`. Returns the offset after its
    /// closing quote. A short, plain one takes one vector load and no bounds check, which
    /// shows on twitter.json and citm_catalog.json.
    #[inline(always)]
    pub(super) fn string<const IS_KEY: bool, B: Builder>(
        &mut self,
        View { text, scanner }: View<impl Scanner>,
        start: usize,
        builder: &mut B,
    ) -> Outcome<usize, B> {
        if let Some(short) = text[start..].first_chunk() {
            if let Some(plain) = plain_string(scanner, short) {
                let end = start + plain.len + 1;
                if IS_KEY {
                    return report_key(
                        &mut self.state.seen_keys,
                        self.grammar.unique_keys.then_some(self.state.depth),
                        plain,
                        start,
                        start - 1..end,
                        builder,
                    );
                }
                return deliver::<IS_KEY, B>(builder, plain, start, end);
            }
        }
        if IS_KEY && self.grammar.unique_keys {
            return self.rare_key(b'"', start - 1, builder);
        }
        // A function of its own, so that the parser's main loop keeps its registers.
        scanner.enable(
            #[inline(always)]
            move |scanner| {
                let mut last = [0; 32];
                let (text, end) = self.other_string(scanner, start, &mut last)?;
                let (is_rewritten, has_non_ascii) =
                    (start + text.len + 1 != end, text.has_non_ascii);
                if !IS_KEY && text.len >= HUGE && is_rewritten {
                    let bytes = self.state.unescaped.take();
                    return builder
                        .huge_string(bytes, has_non_ascii)
                        .map(|()| end)
                        .map_err(refused(end));
                }
                deliver::<IS_KEY, B>(builder, text, start, end)
            },
        )
    }

    #[inline(always)]
    fn other_string<'t>(
        &'t mut self,
        scanner: impl Scanner,
        start: usize,
        last: &'t mut [u8; 32],
    ) -> Parsed<'t> {
        let window = &self.text[start..];
        // The end of the text is padded to a whole vector, which shows on short.json.
        if window.len() < last.len() {
            last[..window.len()].copy_from_slice(window);
            if let Some(plain) = plain_string(scanner, last) {
                return Ok((plain, start + plain.len + 1));
            }
        }
        let run = scanner.string_run(self.text, start);
        if self.text.get(run.end) != Some(&b'"') || run.has_non_ascii && self.grammar.latin1 {
            return scanner.enable(
                #[inline(always)]
                move |scanner| self.rewrite(scanner, start, b'"'),
            );
        }
        if run.has_non_ascii && run.end > self.valid_until {
            self.check_utf8(start, run.end)?;
        }
        Ok((Text { window, len: run.end - start, has_non_ascii: run.has_non_ascii }, run.end + 1))
    }

    pub(super) fn single_quoted_string<B: Builder>(
        &mut self,
        start: usize,
        builder: &mut B,
    ) -> Outcome<usize, B> {
        let (text, end) = self.rewritten_string(start, b'\'')?;
        deliver::<false, B>(builder, text, start, end)
    }

    /// A key that is not in double quotes, or is not short and plain and must be unique.
    #[cold]
    pub(super) fn rare_key<B: Builder>(
        &mut self,
        first: u8,
        at: usize,
        builder: &mut B,
    ) -> Outcome<usize, B> {
        let grammar = self.grammar;
        let (start, (key, end)) = match first {
            b'"' => (at + 1, self.rewritten_string(at + 1, first)?),
            b'\'' if grammar.single_quotes => (at + 1, self.rewritten_string(at + 1, first)?),
            b'_' | b'A'..=b'Z' | b'a'..=b'z' if grammar.bare_keys => (at, self.bare_key(at)?),
            _ if grammar.single_quotes => return Err(Cause::ExpectedQuotedKey.at(at).into()),
            _ => return Err(Cause::ExpectedKey.at(at).into()),
        };
        let (len, has_non_ascii) = (key.len, key.has_non_ascii);
        let state = &mut *self.state;
        let key = Text { window: state.unescaped.padded(PADDING), len, has_non_ascii };
        report_key(
            &mut state.seen_keys,
            grammar.unique_keys.then_some(state.depth),
            key,
            start,
            at..end,
            builder,
        )
    }

    /// A bare key also ends before whatever has a meaning to `Splitter`.
    fn bare_key(&mut self, start: usize) -> Parsed<'_> {
        let grammar = self.grammar;
        let ends_key = |&byte: &u8| match byte {
            b'\'' => grammar.single_quotes,
            _ if Comment::may_start_with(byte, grammar) => true,
            _ => byte <= b' ' || b":\"[]{}(),".contains(&byte),
        };
        let rest = &self.text[start..];
        let length = rest.iter().position(ends_key);
        let key = &rest[..length.ok_or(Cause::ExpectedColon.at(self.text.len()))?];
        self.state.unescaped.truncate(0);
        if grammar.latin1 {
            self.state.unescaped.push(&utf8::from_latin1(key));
        } else {
            self.check_utf8(start, start + key.len())?;
            self.state.unescaped.push(key);
        }
        Ok((self.rewritten(!key.is_ascii()), start + key.len()))
    }

    /// Checks well beyond the string, since one long check is much cheaper than many short ones
    /// (twitter.json).
    #[inline(never)]
    fn check_utf8(&mut self, start: usize, end: usize) -> Result<(), Error> {
        let ahead = &self.text[start..self.text.len().min(end + STRIDE)];
        self.valid_until =
            start + with_scanner!(self.grammar.simd, |scanner| scanner.valid_utf8_prefix(ahead));
        let doubtful = self.text.get(self.valid_until..end).unwrap_or_default();
        match utf8::first_malformed(doubtful, self.grammar.strict_unicode) {
            Some(offset) => Err(Cause::MalformedUtf8.at(self.valid_until + offset)),
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn rewritten(&mut self, has_non_ascii: bool) -> Text<'_> {
        let len = self.state.unescaped.len();
        Text { window: self.state.unescaped.padded(PADDING), len, has_non_ascii }
    }

    fn rewritten_string(&mut self, start: usize, quote: u8) -> Parsed<'_> {
        with_scanner!(self.grammar.simd, |scanner| self.rewrite(scanner, start, quote))
    }

    #[inline(always)]
    fn rewrite(&mut self, scanner: impl Scanner, start: usize, quote: u8) -> Parsed<'_> {
        let (text, grammar) = (self.text, self.grammar);
        let output = &mut self.state.unescaped;
        output.truncate(0);
        let needs_extra_stops = grammar.latin1 || quote != b'"';
        let (mut at, mut has_raw_non_ascii, mut code_bits) = (start, false, 0);
        let outcome = loop {
            let code = match text.get(at) {
                Some(b'\\') => match unescape(text, at) {
                    Ok((code, end)) => {
                        at = end;
                        code
                    }
                    Err(_) if grammar.single_quotes && text[at..].starts_with(b"\\'") => {
                        at += 2;
                        b'\''.into()
                    }
                    Err(error) if error.cause == Cause::IllegalEscape && grammar.loose => {
                        // The backslash is dropped. What follows is read as usual, but a quote
                        // does not end the string.
                        at += 1;
                        if text.get(at) != Some(&quote) {
                            continue;
                        }
                        at += 1;
                        quote.into()
                    }
                    Err(error) => break Err(error),
                },
                Some(&byte) if byte == quote => break Ok(()),
                None => break Err(Cause::UnterminatedString.at(at)),
                Some(&byte @ ..b' ') if !(grammar.loose || grammar.relaxed && byte == b'\t') => {
                    let cause = [Cause::ControlCharacter, Cause::UnterminatedString];
                    break Err(cause[usize::from(byte == 0)].at(at));
                }
                Some(&byte) => {
                    let source = &text[at..text.len().min(at + STRIDE)];
                    let target = output.room(source.len());
                    let run = if needs_extra_stops {
                        scanner.copy_run::<true>(source, target)
                    } else {
                        scanner.copy_run::<false>(source, target)
                    };
                    if run.end > 0 || !grammar.latin1 {
                        target[0] = byte;
                        has_raw_non_ascii |= run.has_non_ascii || !byte.is_ascii();
                        output.advance(run.end.max(1));
                        at += run.end.max(1);
                        continue;
                    }
                    at += 1;
                    byte.into()
                }
            };
            code_bits |= code;
            let (block, length) = utf8::encode(code);
            output.push_part(block, length);
            if length > 1 {
                // Text that has one such character mostly has many in a row (twitterescaped.json).
                let (read, written) = unescape_run(&text[at..], output.room(STRIDE));
                output.advance(written);
                at += read;
            }
        };
        // Bad UTF-8 stands before whatever else ended the string, so it is reported first.
        if has_raw_non_ascii && at > self.valid_until {
            self.check_utf8(start, at)?;
        }
        outcome?;
        Ok((self.rewritten(has_raw_non_ascii || code_bits >= 0x80), at + 1))
    }
}

/// Hands over a key, which must be new among those `seen` if there is a depth to look at.
/// Its contents begin at `start`.
#[inline(always)]
fn report_key<B: Builder>(
    seen: &mut SeenKeys,
    unique_at: Option<usize>,
    key: Text,
    start: usize,
    span: Range<usize>,
    builder: &mut B,
) -> Outcome<usize, B> {
    if unique_at.is_some_and(|depth| !seen.insert(key, depth)) {
        return Err(Cause::DuplicateKey.at(start).into());
    }
    let end = span.end;
    builder.key(key, span).map(|()| end).map_err(|reason| {
        // The key will be offered again, and must not be its own duplicate then.
        seen.forget(unique_at.map_or(0, |_| 1));
        refused(start)(reason)
    })
}

#[inline(always)]
fn deliver<const IS_KEY: bool, B: Builder>(
    builder: &mut B,
    text: Text,
    start: usize,
    end: usize,
) -> Outcome<usize, B> {
    match IS_KEY {
        true => builder.key(text, start - 1..end).map(|()| end).map_err(refused(start)),
        false => builder.string(text).map(|()| end).map_err(refused(end)),
    }
}

#[inline(always)]
fn plain_string(scanner: impl Scanner, window: &[u8; 32]) -> Option<Text<'_>> {
    let len = scanner.plain_length(window);
    (window.get(len) == Some(&b'"')).then_some(Text { window, len, has_non_ascii: false })
}
