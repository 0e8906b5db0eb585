//! A parser can be stopped at any event, or by the end of a partial text, and resumed. Spans are
//! where the values stand, and skipping a value hides its events and nothing else.

use super::events::{Event, first_value};
use super::{Case, Random};
use json_core::error::{Cause, Error, Stop};
use json_core::parse::{Builder, Container, Grammar, Number, Parser, State, Text, Visit};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
enum Call {
    Start(usize),
    End(usize),
    Scalar(String),
    Key(Vec<u8>, Range<usize>),
    Open(Container),
    Member(Container),
    Close(Container),
}

struct Log {
    calls: Vec<Call>,
    /// Values are skipped where this divides their offset plus one.
    skip_every: usize,
    refuses: bool,
    refused: Option<Call>,
}

impl Log {
    /// Refuses each call the first time, if it refuses at all.
    fn hear(&mut self, call: Call) -> Result<(), ()> {
        match self.refused.take() {
            None if self.refuses => {
                self.refused = Some(call);
                return Err(());
            }
            refused => assert!(refused.is_none_or(|refused| refused == call)),
        }
        self.calls.push(call);
        Ok(())
    }
}

fn is_skipped(offset: usize, skip_every: usize) -> bool {
    (offset + 1) % skip_every == 0
}

impl Builder for Log {
    type Refusal = ();

    fn value_start(&mut self, offset: usize) -> Result<Visit, ()> {
        self.hear(Call::Start(offset))?;
        Ok(if is_skipped(offset, self.skip_every) { Visit::Skip } else { Visit::Report })
    }

    fn value_end(&mut self, offset: usize) -> Result<(), ()> {
        self.hear(Call::End(offset))
    }

    fn null(&mut self) -> Result<(), ()> {
        self.hear(Call::Scalar("null".into()))
    }

    fn boolean(&mut self, value: bool) -> Result<(), ()> {
        self.hear(Call::Scalar(value.to_string()))
    }

    fn number(&mut self, number: Number) -> Result<(), ()> {
        self.hear(Call::Scalar(number.spelling.bytes().escape_ascii().to_string()))
    }

    fn string(&mut self, text: Text) -> Result<(), ()> {
        self.hear(Call::Scalar(format!("'{}'", text.bytes().escape_ascii())))
    }

    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), ()> {
        self.hear(Call::Key(text.bytes().to_vec(), span))
    }

    fn open(&mut self, container: Container) -> Result<usize, ()> {
        self.hear(Call::Open(container)).map(|()| self.calls.len() - 1)
    }

    fn member(&mut self, container: Container) -> Result<(), ()> {
        self.hear(Call::Member(container))
    }

    fn close(&mut self, container: Container, mark: usize) -> Result<(), ()> {
        assert_eq!(self.calls[mark], Call::Open(container));
        self.hear(Call::Close(container))
    }
}

type Parse = (Vec<Call>, Result<usize, Error>);

/// Parses a text that arrives in `chunks`, and resumes after every stop.
fn parse(case: Case, chunks: &[&[u8]], skip_every: usize, refuses: bool) -> Parse {
    let mut log = Log { calls: vec![], skip_every, refuses, refused: None };
    let (grammar, mut state) = (case.grammar(), State::default());
    let (mut chunks, mut length) = (chunks.iter(), 0);
    let mut is_partial = true;
    loop {
        let parser = Parser::new(&case.text[..length], &grammar, &mut state);
        match parser.partial(is_partial).value(&mut log) {
            Ok(end) => return (log.calls, Ok(end)),
            Err(Stop::Refused { .. }) => {}
            Err(Stop::Syntax(error)) if error.cause == Cause::Unfinished => {
                assert!(is_partial);
                (length, is_partial) =
                    chunks.next().map_or((case.text.len(), false), |c| (length + c.len(), true));
            }
            Err(Stop::Syntax(error)) => return (log.calls, Err(error)),
        }
    }
}

pub fn parser_resumes_anywhere(input: &[u8]) {
    let case = Case::new(input);
    let (calls, outcome) = parse(case, &[], usize::MAX, false);
    check_spans(case.text, &case.grammar(), &calls);
    for skip_every in [usize::MAX, 1 + Random(case.settings[7].into()).below(5)] {
        let expected = (without_skipped(&calls, skip_every), outcome);
        assert_eq!(parse(case, &[], skip_every, true), expected, "stopped at every event");
        assert_eq!(parse(case, &case.chunks(), skip_every, false), expected, "cut");
        assert_eq!(parse(case, &case.chunks(), skip_every, true), expected, "stopped and cut");
    }
}

fn without_skipped(calls: &[Call], skip_every: usize) -> Vec<Call> {
    let mut open_in_skip = 0;
    let is_told = |call: &&Call| {
        let was_skipping = open_in_skip > 0;
        match **call {
            Call::Start(at) if was_skipping || is_skipped(at, skip_every) => open_in_skip += 1,
            Call::End(_) if was_skipping => open_in_skip -= 1,
            _ => {}
        }
        !was_skipping || open_in_skip == 0
    };
    calls.iter().filter(is_told).cloned().collect()
}

/// Each span, parsed alone, is one whole value or the same key.
fn check_spans(text: &[u8], grammar: &Grammar, calls: &[Call]) {
    let mut starts = vec![];
    for call in calls {
        match call {
            Call::Start(start) => starts.push(*start),
            Call::End(end) => {
                let value = &text[starts.pop().unwrap()..*end];
                assert!(!b" \t\r\n#/".contains(&value[0]));
                assert_eq!(first_value(value, grammar, 0).unwrap().1, value.len());
            }
            Call::Key(key, span) => {
                let object = [b"{", &text[span.clone()], b":0}"].concat();
                assert_eq!(first_value(&object, grammar, 0).unwrap().0[1], Event::Key(key.clone()));
            }
            _ => {}
        }
    }
}
