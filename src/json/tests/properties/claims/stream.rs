//! However its input is cut, a stream gives the records and errors of a parse of the whole.

use super::Case;
use super::events::{Event, all_values, follow, has_duplicate_keys, is_blank, members, only_value};
use super::reading::{Entry, Job, Outcome, grammar, read};
use json_core::encoding::Mark;
use json_core::error::Error;
use json_core::gzip;
use json_core::parse::Grammar;
use json_core::place::Position;
use json_core::stream::StreamError;

const PADDING: [&[u8]; 3] = [b"\0", b"\x1E", "\u{FEFF}".as_bytes()];

pub fn stream_agrees_with_whole(input: &[u8]) {
    let case = Case::new(input);
    if case.text.starts_with(gzip::SIGNATURE) {
        // It can only be shown not to panic or hang.
        return drop(read(case, Job::Texts, case.chunks(), usize::MAX));
    }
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

pub fn whole_text(case: Case) -> Vec<u8> {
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
        let (mut line, mut start) = (line, end);
        end += line.len() + 1;
        while let Some(padding) = PADDING.iter().find(|padding| line.starts_with(padding)) {
            (line, start) = (&line[padding.len()..], start + padding.len());
        }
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
