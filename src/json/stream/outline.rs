//! Follows the text around the records that a pointer selects, and stops the parser at each.

use crate::parse::{Builder, Container, Interrupt, Text};
use crate::pointer::{Pointer, Trail};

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
pub struct Outline {
    pub trail: Trail,
    /// `None` selects nothing: the text is only checked.
    pub pointer: Option<Pointer>,
    pub stage: Stage,
}

impl Builder for Outline {
    fn value_ahead(&mut self, _: usize) -> Result<(), Interrupt> {
        let Some(pointer) = &self.pointer else { return Ok(()) };
        self.stage = match self.stage {
            Stage::Seeking
                if self.trail.depth() == pointer.depth() && self.trail.leads_to(pointer) =>
            {
                Stage::Arrived
            }
            Stage::Inside if self.trail.depth() > pointer.depth() => Stage::Inside,
            Stage::Passed if self.trail.leads_to(pointer) => Stage::Replaced,
            // A stream that failed here must not get past by trying again.
            Stage::Arrived | Stage::Replaced => self.stage,
            _ => return Ok(()),
        };
        Err(Interrupt)
    }

    fn key(&mut self, text: Text) -> Result<(), Interrupt> {
        self.trail.key(text)
    }

    fn open(&mut self, container: Container) -> usize {
        self.trail.open(container)
    }

    fn member(&mut self, container: Container) {
        self.trail.member(container);
    }

    fn close(&mut self, container: Container, mark: usize) -> Result<(), Interrupt> {
        // Records are skipped, so the only container that can close around them is theirs.
        if self.stage == Stage::Inside {
            self.stage = Stage::Passed;
        }
        self.trail.close(container, mark)
    }
}
