//! Follows the text around the records that a pointer selects, and stops the parser at each.

use crate::parse::{Builder, Container, Layer, Visit};
use crate::pointer::{PathTracker, Pointer};
use std::convert::Infallible;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Seeking,
    /// The pointer's value is about to start.
    Arrived,
    Inside,
    Passed,
    /// A duplicate key takes the place of the value that was read.
    Replaced,
}

#[derive(Default)]
pub struct RecordFinder {
    pub path: PathTracker,
    /// `None` selects nothing: the text is only checked.
    pub pointer: Option<Pointer>,
    pub stage: Stage,
}

/// The finder's `stage` says what it has come to.
pub struct Pause;

impl From<Infallible> for Pause {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl Layer for RecordFinder {
    type Inner = PathTracker;
    type Refusal = Pause;

    fn inner(&mut self) -> &mut PathTracker {
        &mut self.path
    }

    fn value_start(&mut self, _: usize) -> Result<Visit, Pause> {
        let Some(pointer) = &self.pointer else { return Ok(Visit::Report) };
        self.stage = match self.stage {
            Stage::Seeking
                if self.path.depth() == pointer.depth() && self.path.leads_to(pointer) =>
            {
                Stage::Arrived
            }
            Stage::Inside if self.path.depth() > pointer.depth() => Stage::Inside,
            Stage::Passed if self.path.leads_to(pointer) => Stage::Replaced,
            // A stream that failed here must not get past by trying again.
            Stage::Arrived | Stage::Replaced => self.stage,
            _ => return Ok(Visit::Report),
        };
        Err(Pause)
    }

    fn close(&mut self, container: Container, mark: usize) -> Result<(), Pause> {
        // Records are skipped, so the only container that can close around them is theirs.
        if self.stage == Stage::Inside {
            self.stage = Stage::Passed;
        }
        Ok(self.path.close(container, mark)?)
    }
}
