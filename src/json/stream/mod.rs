//! Reads records from a stream of any length, in memory that only the largest one bounds.

mod finder;
mod text;
mod window;

pub use window::Window;

use crate::error::{Cause, Error, Stop};
use crate::parse::{Grammar, Parser, State, Validator};
use crate::place::Place;
use crate::pointer::{PathTracker, Pointer, Segment};
use finder::{RecordFinder, Stage};
use text::{BufferedText, Parsed, Role};

pub enum Layout {
    /// JSON texts, one after another.
    Texts,
    /// One text a line.
    Lines,
    /// The members of one array or object within a single text.
    At(Pointer),
}

/// Supplies a stream's bytes, and makes values of its records.
pub trait Source {
    type Value;
    type Error;

    /// Pushes at least one byte, or the end, and waits for no more than that.
    fn read(&mut self, window: &mut Window) -> Result<(), Self::Error>;

    /// Whether `decode` may be tried on a record that could prove to be cut.
    fn has_no_side_effects(&self) -> bool;

    /// The value at the start of `text`, which lies within `depth` containers, and its length.
    fn decode(
        &mut self,
        text: &[u8],
        depth: usize,
    ) -> Result<(Self::Value, usize), StreamError<Self::Error>>;
}

#[derive(Debug, PartialEq, Eq)]
pub enum StreamError<E> {
    /// `Stream::place` says where it is.
    Syntax(Error),
    /// A record has at least this many bytes.
    TooLarge(usize),
    NotFound,
    NotAContainer,
    Replaced,
    Source(E),
}

type Next<S> = Result<Option<<S as Source>::Value>, StreamError<<S as Source>::Error>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Texts,
    Lines,
    At,
}

/// A call that fails leaves the stream where it was, so the next one fails again or, after a
/// failed read, goes on. Only a bad line is skipped.
pub struct Stream {
    input: BufferedText,
    mode: Mode,
    finder: RecordFinder,
    /// The parser's state in the text around the records.
    outer: State,
    /// Whether the cursor is at the start of a record, rather than in the text around them.
    is_at_record: bool,
    records_begun: u64,
    /// How much of the line at the cursor has been dealt with, if any.
    spent_line: Option<usize>,
}

impl Stream {
    pub fn new(layout: Layout, grammar: Grammar, max_size: usize) -> Self {
        let (mode, pointer) = match layout {
            Layout::Texts => (Mode::Texts, Pointer::default()),
            Layout::Lines => (Mode::Lines, Pointer::default()),
            Layout::At(pointer) => (Mode::At, pointer),
        };
        Self {
            input: BufferedText { window: Window::default(), grammar, max_size, cursor: 0 },
            mode,
            finder: RecordFinder::new(pointer),
            outer: State::default(),
            is_at_record: false,
            records_begun: 0,
            spent_line: None,
        }
    }

    /// The next record, or `None` at the end of a sound input.
    pub fn next_record<S: Source>(&mut self, source: &mut S) -> Next<S> {
        if self.mode == Mode::Lines {
            return self.next_line(source);
        }
        if !self.is_at_record {
            let is_found = match self.mode {
                Mode::At => self.find_member(source)?,
                _ => self.input.skip_blanks(source)?,
            };
            if !is_found {
                return Ok(None);
            }
            self.begin_record();
        }
        let (value, length) = self.input.record(self.outer.depth(), source)?;
        self.input.cursor += length;
        self.outer.skip_value(0);
        self.is_at_record = false;
        Ok(Some(value))
    }

    /// Checks that a fresh stream of texts holds exactly one, and builds nothing.
    pub fn check<S: Source>(&mut self, source: &mut S) -> Result<(), StreamError<S::Error>> {
        let end = self
            .input
            .parse(&mut self.outer, &mut self.finder.path, source, Role::Surroundings)?
            .offset();
        self.expect_end(end, source)
    }

    /// The index or key of the last record.
    pub fn key(&self) -> Option<Segment<'_>> {
        let index = self.records_begun.checked_sub(1)?;
        match self.mode {
            Mode::At if self.finder.stage != Stage::Inside => None,
            Mode::At => self.finder.path.segment(self.outer.depth() - 1),
            Mode::Texts | Mode::Lines => Some(Segment::Index(index)),
        }
    }

    /// The line on which the last record began.
    pub fn line(&mut self) -> Option<u64> {
        self.input.window.marked_line()
    }

    /// Where an error of the last call is. One without an offset counts as a refusal at 0.
    pub fn place(&mut self, stop: Stop) -> Place {
        let input = &mut self.input;
        let end = self.spent_line.map_or(input.window.bytes().len(), |line| input.cursor + line);
        let mut pointer = self.finder.path.pointer(&self.outer);
        if self.is_at_record {
            let record = &input.window.bytes()[input.cursor..end];
            pointer.extend(PathTracker::pointer_to(
                stop,
                record,
                &input.grammar,
                self.outer.depth(),
            ));
        }
        let at = input.cursor + stop.offset();
        let (offset, position) = (input.window.stream_offset(at), input.window.position(at));
        Place::new(&input.window.bytes()[..end], at, offset, position, pointer)
    }

    fn begin_record(&mut self) {
        self.is_at_record = true;
        self.records_begun += 1;
        self.input.window.mark(self.input.cursor);
    }

    /// Moves the cursor to the next member of the pointer's container, if there is one.
    fn find_member<S: Source>(&mut self, source: &mut S) -> Result<bool, StreamError<S::Error>> {
        loop {
            match self.input.parse(&mut self.outer, &mut self.finder, source, Role::Surroundings)? {
                Parsed::Paused(offset) => {
                    self.input.cursor += offset;
                    self.outer.offset = 0;
                }
                Parsed::Whole(end) => {
                    self.expect_end(end, source)?;
                    let is_missing = self.finder.stage == Stage::Seeking;
                    return if is_missing { Err(StreamError::NotFound) } else { Ok(false) };
                }
            }
            match (self.finder.stage, self.input.rest()) {
                (Stage::Inside, _) => return Ok(true),
                (Stage::Arrived, [b'[' | b'{', ..]) => self.finder.stage = Stage::Entering,
                (Stage::Leaving, _) => self.finder.stage = Stage::Passed,
                (Stage::Arrived, _) => {
                    self.input.parse(
                        &mut State::default(),
                        &mut Validator,
                        source,
                        Role::Record,
                    )?;
                    return Err(StreamError::NotAContainer);
                }
                _ => return Err(StreamError::Replaced),
            }
        }
    }

    fn expect_end<S: Source>(
        &mut self,
        end: usize,
        source: &mut S,
    ) -> Result<(), StreamError<S::Error>> {
        self.input.cursor += end;
        self.outer.offset = 0;
        match self.input.skip_blanks(source)? {
            true => Err(StreamError::Syntax(Cause::Garbage.at(0))),
            false => Ok(()),
        }
    }

    fn next_line<S: Source>(&mut self, source: &mut S) -> Next<S> {
        loop {
            if self.spent_line.is_some() {
                self.skip_line(source)?;
            }
            let length = self.input.line(source)?;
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
            if parser.skip_blanks(0) == Ok(length) {
                continue;
            }
            self.begin_record();
            let line = &self.input.rest()[..length];
            let (value, end) = source.decode(line, 0)?;
            let parser = Parser::new(line, &self.input.grammar, &mut self.outer);
            return parser.expect_end(end).map(|()| Some(value)).map_err(StreamError::Syntax);
        }
    }

    /// Moves past the next line feed. The rest of a line that was too long is never kept.
    fn skip_line<S: Source>(&mut self, source: &mut S) -> Result<(), StreamError<S::Error>> {
        self.input.cursor += self.spent_line.replace(0).unwrap_or(0);
        loop {
            let rest = self.input.rest();
            let line_feed = rest.iter().position(|&byte| byte == b'\n');
            self.input.cursor += line_feed.map_or(rest.len(), |at| at + 1);
            if line_feed.is_some() || self.input.window.has_ended {
                self.spent_line = None;
                return Ok(());
            }
            self.input.read(source)?;
        }
    }
}
