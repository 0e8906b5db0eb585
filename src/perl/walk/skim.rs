//! The walk's tight loop, which goes on for as long as the data is plain and the visitor willing.

use super::{Frame, Shape, Source, Walk};
use crate::ffi::{ANY_MAGIC, Raw};
use crate::{Referent, Str, Sv};

/// Where a method says `None` or `false`, the skim ends and leaves that step to the caller.
pub trait Visitor {
    fn element(&mut self) -> Option<()>;
    fn key(&mut self, key: Str) -> Option<()>;
    fn value(&mut self, value: Sv) -> Option<()>;
    /// Asked of a container that `value` has declined, within `depth` others.
    fn may_open(&self, depth: usize) -> bool;
    fn open(&mut self, shape: Shape, has_members: bool);
    fn close(&mut self, shape: Shape) -> Option<()>;
}

/// Where a skim has ended.
pub enum Skimmed {
    /// Before a member, or outside all containers. In the first case, call `advance`.
    Member,
    /// At a member's value, which is now the current one.
    Value,
    /// After the last member. Call `leave`.
    End(Shape),
}

enum Stop {
    Member,
    Value(Raw),
    End(Shape),
}

impl Walk<'_> {
    /// `is_sorted` is as for `enter_hash`; with `None`, no hash is entered.
    #[inline(always)]
    pub fn skim(&mut self, visitor: &mut impl Visitor, is_sorted: Option<bool>) -> Skimmed {
        loop {
            let stop = match self.frame.source {
                Source::Entries => self.skim_entries(visitor),
                Source::Slots => self.skim_slots(visitor),
                _ => Stop::Member,
            };
            match stop {
                Stop::Member => return Skimmed::Member,
                Stop::Value(value) => {
                    if self.skim_into(value, visitor, is_sorted).is_none() {
                        self.current = value;
                        return Skimmed::Value;
                    }
                }
                Stop::End(shape) => {
                    if self.pinned.len() == self.depth() || visitor.close(shape).is_none() {
                        return Skimmed::End(shape);
                    }
                    if shape == Shape::Hash {
                        self.memory.entries.forget(self.frame.start);
                    }
                    self.pop_frame();
                }
            }
        }
    }

    #[inline(always)]
    fn skim_entries(&mut self, visitor: &mut impl Visitor) -> Stop {
        let Frame { next, end, .. } = self.frame;
        // SAFETY: the frame's range is within the entries, which are untouched or pinned.
        let mut entries = unsafe { self.memory.entries.range(next, end) };
        while let Some((key, value)) = entries.next() {
            if visitor.key(key).is_none() {
                self.frame.next = end - entries.len() - 1;
                return Stop::Member;
            }
            // SAFETY: as above, and no Perl code runs.
            if visitor.value(unsafe { Sv::new(value) }).is_none() {
                self.frame.next = end - entries.len();
                return Stop::Value(value);
            }
        }
        Stop::End(Shape::Hash)
    }

    #[inline(always)]
    fn skim_slots(&mut self, visitor: &mut impl Visitor) -> Stop {
        let Frame { container, next, end, .. } = self.frame;
        // SAFETY: it is an array, untouched or pinned.
        let slots = unsafe { Sv::new(container).slots_unchecked() }.get(next..end);
        let Some(mut slots) = slots.map(<[_]>::iter) else { return Stop::Member };
        while let Some(slot) = slots.next() {
            let Some(value) = slot.filter(|_| visitor.element().is_some()) else {
                self.frame.next = end - slots.len() - 1;
                return Stop::Member;
            };
            // SAFETY: the array holds it, and no Perl code runs.
            if visitor.value(unsafe { Sv::new(value) }).is_none() {
                self.frame.next = end - slots.len();
                return Stop::Value(value);
            }
        }
        Stop::End(Shape::Array)
    }

    /// Enters the container that `value` refers to, if it is a plain one.
    #[inline(always)]
    fn skim_into(
        &mut self,
        value: Raw,
        visitor: &mut impl Visitor,
        is_sorted: Option<bool>,
    ) -> Option<()> {
        // SAFETY: its container holds it.
        let container =
            unsafe { Sv::new(value) }.referent().filter(|_| visitor.may_open(self.depth()))?;
        match container.kind() {
            Referent::Hash => {
                let has_members = self.enter_entries(container.raw(), is_sorted?)?;
                visitor.open(Shape::Hash, has_members);
            }
            Referent::Array if !container.has(ANY_MAGIC) => {
                // SAFETY: it is an array.
                let length = unsafe { container.slots_unchecked() }.len();
                visitor.open(Shape::Array, self.enter(Source::Slots, container.raw(), 0, length));
            }
            _ => return None,
        }
        Some(())
    }
}
