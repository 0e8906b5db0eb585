//! A stream with options gives what could be worked out from its plain records.

use super::events::{Event, follow, only_value};
use super::reading::{Entry, Job, Outcome, envelope, grammar, read, read_stream, row, settings};
use super::stream::whole_text;
use super::{Case, Random};
use json_core::gzip::{self, GzipError};
use json_core::path::Filter;
use json_core::pointer::Pointer;
use json_core::stream::{Settings, Stream, StreamError};
use zlib_rs::{Deflate, DeflateFlush, Status};

pub fn stream_options_agree_with_records(input: &[u8]) {
    let case = Case::new(input);
    if case.text.starts_with(gzip::SIGNATURE) {
        return;
    }
    for job in [Job::Texts, Job::Lines, Job::At] {
        let plain = read(case, job, case.chunks(), usize::MAX);
        check_pick_and_filter(case, job, &plain);
        check_gzip(case, job, &plain);
    }
    check_envelope(case);
}

fn check_pick_and_filter(case: Case, job: Job, plain: &[Entry]) {
    let parse = |pointer: &str| Pointer::parse(pointer.as_bytes()).unwrap();
    // What a filter finds in a tag is not defined.
    for (picks, filters) in
        [(true, false), (false, !case.grammar().tags), (true, !case.grammar().tags)]
    {
        let settings = Settings {
            pick: picks.then(|| case.pointers().into_iter().map(parse).collect()),
            filter: filters.then(|| Filter::parse(b"@.a").unwrap()),
            ..settings(case, job, usize::MAX)
        };
        let sift = |(outcome, key, line): &Entry| {
            let outcome = match outcome {
                Outcome::Record(value) if filters && follow(value, "/a").is_none() => return None,
                Outcome::Record(value) if picks => {
                    let found = |pointer| follow(value, pointer).map(<[_]>::to_vec);
                    Outcome::Record(row(case.pointers().into_iter().map(found)))
                }
                other => other.clone(),
            };
            Some((outcome, key.clone(), *line))
        };
        let expected: Vec<Entry> = plain.iter().filter_map(sift).collect();
        assert_eq!(read_stream(&mut Stream::new(settings), case, job, case.chunks()), expected);
    }
}

fn gzip_member(text: &[u8]) -> Vec<u8> {
    let (mut deflate, mut packed) = (Deflate::new(1, true, 16 + 9), vec![0; 2 * text.len() + 99]);
    assert_eq!(deflate.compress(text, &mut packed, DeflateFlush::Finish), Ok(Status::StreamEnd));
    packed[..deflate.total_out() as usize].to_vec()
}

fn check_gzip(case: Case, job: Job, plain: &[Entry]) {
    let mut random = Random(u64::from_le_bytes(case.settings));
    let (first, second) = case.text.split_at(random.below(case.text.len() + 1));
    let (first, second) = (gzip_member(first), gzip_member(second));
    let packed = [&first[..], &second].concat();
    assert_eq!(read(case, job, Case { text: &packed, ..case }.chunks(), usize::MAX), plain);

    // A cut within a member is never taken for the end, and no record is cut with it.
    let text = &packed[..first.len() + 1 + random.below(second.len() - 1)];
    let entries = read(case, job, Case { text, ..case }.chunks(), usize::MAX);
    let (last, earlier) = entries.split_last().unwrap();
    assert!(plain.starts_with(earlier));
    let is_cut_off = last.0 == Outcome::Fault(StreamError::Gzip(GzipError::CutOff));
    assert!(
        is_cut_off
            || job != Job::Lines && !matches!(last.0, Outcome::Record(_)) && entries == plain
    );
}

fn check_envelope(case: Case) {
    let mut stream =
        Stream::new(Settings { keeps_envelope: true, ..settings(case, Job::At, usize::MAX) });
    let entries = read_stream(&mut stream, case, Job::At, case.chunks());
    if entries.iter().all(|entry| matches!(entry.0, Outcome::Record(_))) {
        let mut value = only_value(&whole_text(case), &grammar(case)).unwrap();
        let container = follow(&value, case.pointer()).unwrap();
        let start = (container.as_ptr().addr() - value.as_ptr().addr()) / size_of::<Event>();
        value.drain(start + 1..start + container.len() - 1);
        assert_eq!(envelope(&mut stream, case), Some(value));
    }
}
