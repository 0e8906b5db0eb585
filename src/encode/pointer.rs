//! The JSON pointer of a value that could not be encoded.

use json_core::pointer::{Segment, spell};
use perl_api::Walk;

#[cold]
pub fn of_current_value(walk: &Walk) -> Vec<u8> {
    let parts = walk.path().map(|step| match step.key {
        None => spell([Segment::Index(step.index as u64)].into_iter()),
        Some(key) => spell([Segment::Key(&key.to_utf8())].into_iter()),
    });
    parts.flatten().collect()
}
