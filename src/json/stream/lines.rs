//! JSON Lines: one text a line, so that a bad one spoils no other.

use super::{Outcome, Source, Stream, StreamError};
use crate::encoding::Mark;
use crate::parse::Parser;

/// What RFC 7464 puts before each text.
const RECORD_SEPARATOR: u8 = 0x1E;

impl Stream {
    pub(super) fn next_line<S: Source>(&mut self, source: &mut S) -> Outcome<Option<S::Value>, S> {
        loop {
            if self.spent_line.is_some() {
                self.skip_line(source)?;
            }
            self.skip_padding(source)?;
            let length = self.line_length(source)?;
            if self.input.rest().is_empty() {
                return Ok(None);
            }
            self.spent_line = Some(length);
            if length > self.input.max_size {
                self.begin_record();
                return Err(StreamError::TooLarge(length));
            }
            let line = &self.input.rest()[..length];
            let parser = Parser::new(line, &self.input.grammar, &mut self.outer);
            if !matches!(line, [b'{' | b'[', ..]) && parser.skip_blanks(0) == Ok(length) {
                continue;
            }
            self.begin_record();
            let line = &self.input.rest()[..length];
            let (value, end) = self.extractor.take(line, 0, source)?;
            let parser = Parser::new(line, &self.input.grammar, &mut self.outer);
            parser.expect_end(end).map_err(StreamError::Syntax)?;
            if value.is_some() {
                return Ok(value);
            }
        }
    }

    /// Moves past what may stand before a line's text: the byte order marks of files that were
    /// joined, the NULs of a log that was truncated in place, and record separators. There may be
    /// gigabytes of it, and none is kept.
    fn skip_padding<S: Source>(&mut self, source: &mut S) -> Outcome<(), S> {
        loop {
            let rest = self.input.rest();
            let controls =
                rest.iter().take_while(|&&byte| matches!(byte, 0 | RECORD_SEPARATOR)).count();
            match controls + Mark::of_characters(&rest[controls..]).length {
                0 if Mark::is_cut_character(rest) && !self.input.window.has_ended() => {
                    self.input.read(source)?
                }
                0 => return Ok(()),
                length => self.input.cursor += length,
            }
        }
    }

    /// The length of the line at the cursor without its end, or of as much as exceeds `max_size`.
    fn line_length<S: Source>(&mut self, source: &mut S) -> Outcome<usize, S> {
        loop {
            let (rest, searched) = (self.input.rest(), &mut self.searched);
            let line_feed = memchr::memchr(b'\n', &rest[*searched..]);
            *searched = line_feed.map_or(rest.len(), |at| *searched + at);
            let length = *searched - usize::from(rest[..*searched].ends_with(b"\r"));
            if line_feed.is_some() || self.input.window.has_ended() || length > self.input.max_size
            {
                *searched = 0;
                return Ok(length);
            }
            self.input.read(source)?;
        }
    }

    /// Moves past the next line feed. The rest of a line that was too long is never kept.
    fn skip_line<S: Source>(&mut self, source: &mut S) -> Outcome<(), S> {
        self.input.cursor += self.spent_line.replace(0).unwrap_or(0);
        loop {
            let rest = self.input.rest();
            let line_feed = rest.iter().position(|&byte| byte == b'\n');
            self.input.cursor += line_feed.map_or(rest.len(), |at| at + 1);
            if line_feed.is_some() {
                self.input.window.start_line(self.input.cursor);
            }
            if line_feed.is_some() || self.input.window.has_ended() {
                (self.spent_line, self.is_at_record) = (None, false);
                return Ok(());
            }
            self.input.read(source)?;
        }
    }
}
