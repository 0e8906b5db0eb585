//! However its input is cut, a stream gives the records and errors of a parse of the whole.

use super::Case;
use super::events::{
    Event, all_values, first_value, follow, has_duplicate_keys, is_blank, members, only_value,
};
use json_core::encoding::Mark;
use json_core::error::{Cause, Error};
use json_core::parse::Grammar;
use json_core::place::Position;
use json_core::pointer::{Pointer, Segment};
use json_core::stream::{Layout, Source, Stream, StreamError, Window};

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Texts,
    Lines,
    At,
    Check,
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Record(Vec<Event>),
    Syntax(Cause, u64, Position),
    TooLarge,
    Fault(StreamError<FailedRead>),
}

/// An outcome with its key or an error's pointer, and a record's line.
type Entry = (Outcome, Vec<u8>, Option<u64>);

#[derive(Debug, PartialEq)]
struct FailedRead;

pub fn stream_agrees_with_whole(input: &[u8]) {
    let case = Case::new(input);
    for job in [Job::Texts, Job::Lines, Job::At, Job::Check] {
        let entries = read(case, job, case.chunks(), usize::MAX);
        let one_chunk = case.text.chunks(usize::MAX).collect();
        assert_eq!(entries, read(case, job, one_chunk, usize::MAX));
        check_against_memory(case, job, &entries);

        // A limit turns records into faults, and changes nothing else.
        let limited = read(case, job, case.chunks(), case.max_size());
        let is_too_large = |entry: &Entry| entry.0 == Outcome::TooLarge;
        if limited.iter().any(is_too_large) {
            assert!(whole_text(case).len() > case.max_size());
            // Indexes may differ, because a blank line can be too long as well.
            let is_known = |entry: &Entry| entries.iter().any(|other| other.0 == entry.0);
            assert!(limited.iter().all(|entry| is_too_large(entry) || is_known(entry)));
        } else {
            assert_eq!(limited, entries);
        }
    }
}

fn grammar(case: Case) -> Grammar {
    Grammar { latin1: false, ..case.grammar() }
}

fn whole_text(case: Case) -> Vec<u8> {
    Mark::of_octets(case.text).contents(case.text.into()).into_owned()
}

fn check_against_memory(case: Case, job: Job, entries: &[Entry]) {
    let (text, grammar) = (whole_text(case), grammar(case));
    let Mark { encoding, length: mark_length } = Mark::of_octets(case.text);
    let syntax = |error: Error| {
        let before = &text[..error.offset];
        let offset = mark_length + encoding.original_length(before);
        Outcome::Syntax(error.cause, offset as u64, Position::default().after(before))
    };
    let expected: Vec<Outcome> = match (job, only_value(&text, &grammar)) {
        (Job::Check, value) => value.err().map(syntax).into_iter().collect(),
        (Job::Texts, _) => {
            let (values, error) = all_values(&text, &grammar);
            values.into_iter().map(Outcome::Record).chain(error.map(syntax)).collect()
        }
        (Job::Lines, _) => {
            lines(&text, &grammar).map(|line| line.map_or_else(syntax, Outcome::Record)).collect()
        }
        (Job::At, Err(_)) => {
            return assert!(!matches!(entries.last(), None | Some((Outcome::Record(_), ..))));
        }
        (Job::At, Ok(value)) => return check_members(&value, case.pointer(), entries),
    };
    let outcomes: Vec<_> = entries.iter().map(|(outcome, ..)| outcome).collect();
    assert_eq!(outcomes, Vec::from_iter(&expected));
}

fn lines(text: &[u8], grammar: &Grammar) -> impl Iterator<Item = Result<Vec<Event>, Error>> {
    let mut end = 0;
    text.split(|&byte| byte == b'\n').filter_map(move |line| {
        let start = end;
        end += line.len() + 1;
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let value = only_value(line, grammar).map_err(|error| error.cause.at(start + error.offset));
        (!is_blank(line, grammar)).then_some(value)
    })
}

fn check_members(value: &[Event], pointer: &str, entries: &[Entry]) {
    let outcome = |entry: &Entry| match &entry.0 {
        Outcome::Record(member) => Ok((entry.1.clone(), member.clone())),
        other => Err(format!("{other:?}")),
    };
    let failure = |fault| Err(format!("{:?}", Outcome::Fault(fault)));
    let found: Result<Vec<_>, _> = entries.iter().map(outcome).collect();
    // A stream cannot know that a later key will replace the value at which it has arrived.
    let is_excused =
        [StreamError::Replaced, StreamError::NotAContainer].map(failure).contains(&found);
    let expected = match follow(value, pointer).map(members) {
        _ if is_excused && has_duplicate_keys(value) => return,
        None => failure(StreamError::NotFound),
        Some(None) => failure(StreamError::NotAContainer),
        Some(Some(members)) => {
            Ok(members.into_iter().map(|(key, member)| (key, member.to_vec())).collect())
        }
    };
    assert_eq!(found, expected);
}

struct Chunks<'a> {
    case: Case<'a>,
    chunks: std::vec::IntoIter<&'a [u8]>,
    reads: usize,
}

impl Source for Chunks<'_> {
    type Value = Vec<Event>;
    type Error = FailedRead;

    fn read(&mut self, window: &mut Window) -> Result<(), FailedRead> {
        assert!(!window.has_ended, "a terminal would wait here");
        self.reads += 1;
        if self.case.has_failing_reads() && self.reads % 7 == 3 {
            return Err(FailedRead);
        }
        window.push(self.chunks.next().unwrap_or_default());
        Ok(())
    }

    fn has_no_side_effects(&self) -> bool {
        self.case.may_guess()
    }

    fn decode(
        &mut self,
        text: &[u8],
        depth: usize,
    ) -> Result<(Vec<Event>, usize), StreamError<FailedRead>> {
        first_value(text, &grammar(self.case), depth).map_err(StreamError::Syntax)
    }
}

/// Reads to the end or to a fault that the next call must repeat.
fn read(case: Case, job: Job, chunks: Vec<&[u8]>, max_size: usize) -> Vec<Entry> {
    let layout = match job {
        Job::Texts | Job::Check => Layout::Texts,
        Job::Lines => Layout::Lines,
        Job::At => Layout::At(Pointer::parse(case.pointer().as_bytes()).unwrap()),
    };
    let mut stream = Stream::new(layout, grammar(case), max_size);
    let mut source = Chunks { case, chunks: chunks.into_iter(), reads: 0 };
    let mut entries = vec![];
    while let Some(entry) = next_entry(&mut stream, job, &mut source) {
        let is_lasting = job != Job::Lines && !matches!(entry.0, Outcome::Record(_));
        entries.push(entry);
        if is_lasting {
            assert_eq!(next_entry(&mut stream, job, &mut source).as_ref(), entries.last());
            break;
        }
    }
    entries
}

/// Tries again after a failed read.
fn next_entry(stream: &mut Stream, job: Job, source: &mut Chunks) -> Option<Entry> {
    let result = match job {
        Job::Check => stream.check(source).map(|()| None),
        _ => stream.next_record(source),
    };
    match result.transpose()? {
        Ok(value) => Some((Outcome::Record(value), key(stream), stream.line())),
        Err(StreamError::Source(FailedRead)) => next_entry(stream, job, source),
        Err(StreamError::TooLarge(_)) => Some((Outcome::TooLarge, vec![], None)),
        Err(StreamError::Syntax(error)) => {
            let place = stream.place(error.into());
            Some((Outcome::Syntax(error.cause, place.offset, place.position), place.pointer, None))
        }
        Err(fault) => Some((Outcome::Fault(fault), vec![], None)),
    }
}

fn key(stream: &Stream) -> Vec<u8> {
    match stream.key().expect("a record has a key") {
        Segment::Index(index) => index.to_string().into_bytes(),
        Segment::Key(key) => key.to_vec(),
    }
}
