//! A depth-first walk over nested data, on a stack of its own.
//!
//! While no Perl code runs, nothing can change, so the walk counts no references. The only way to
//! run some is `Walk::perl`, which first pins all that the walk has yet to visit.

mod skim;

pub use skim::{Skimmed, Visitor};

use super::ffi::*;
use super::native::Entries;
use super::{Heap, Owned, Perl, Result, Str, Sv};

/// How the caller wants to be told of a container's members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Array,
    Hash,
    /// An array that the caller treats apart.
    List,
}

pub enum Next<'w> {
    /// The current value is the next member of an array.
    Element,
    /// The current value is the next member of a hash, under this key.
    Member(Str<'w>),
    ListItem,
    /// The innermost container has no more members. Call `leave`.
    End(Shape),
}

/// Where a frame's members come from.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
enum Source {
    Top,
    Slots,
    /// A range of `WalkMemory::entries`.
    Entries,
    /// An array of keys and values in turn.
    Pairs,
    List,
    Fetched,
}

#[derive(Clone, Copy)]
struct Frame {
    source: Source,
    container: Raw,
    start: usize,
    next: usize,
    end: usize,
}

/// Kept between walks, to save its allocations.
#[derive(Default)]
pub struct WalkMemory {
    outer_frames: Vec<Frame>,
    entries: Entries,
}

pub struct Walk<'p> {
    perl: &'p mut Perl,
    memory: &'p mut WalkMemory,
    frame: Frame,
    current: Raw,
    /// Keeps a value alive that no container holds.
    held: Option<Owned>,
    held_key: Option<Owned>,
    /// The containers of the outermost frames, as far as they are pinned.
    pinned: Vec<Owned>,
    /// The hashes that the frames of pairs stand for.
    paired: Vec<Owned>,
}

impl<'p> Walk<'p> {
    /// Perl settles the order of `keys` by giving a hash an iterator, which takes memory for good.
    /// After `most_iterators` of them, hashes that have none come in some other order.
    #[inline]
    pub fn new(
        perl: &'p mut Perl,
        memory: &'p mut WalkMemory,
        root: Owned,
        most_iterators: usize,
    ) -> Self {
        memory.entries.iterators_left = most_iterators;
        let frame = Frame { source: Source::Top, container: root.raw(), start: 0, next: 0, end: 0 };
        Self {
            perl,
            memory,
            frame,
            current: root.raw(),
            held: Some(root),
            held_key: None,
            pinned: Vec::new(),
            paired: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn current(&self) -> Sv<'_> {
        // SAFETY: it was alive when it became current, and `perl` resets it before code runs.
        unsafe { Sv::new(self.current) }
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.memory.outer_frames.len()
    }

    #[inline(always)]
    pub fn heap(&self) -> Heap {
        self.perl.heap()
    }

    /// The interpreter, for what runs no Perl code.
    #[inline(always)]
    pub fn view(&self) -> &Perl {
        self.perl
    }

    /// The interpreter, for anything. The current value becomes undef.
    #[inline(never)]
    pub fn perl(&mut self) -> &mut Perl {
        for depth in self.pinned.len()..self.depth() {
            let frame = self.memory.outer_frames.get(depth + 1).unwrap_or(&self.frame);
            // SAFETY: no Perl code has run since this frame was entered.
            self.pinned.push(unsafe { Owned::retain(frame.container) });
        }
        // SAFETY: likewise for the entries that were added since the last time.
        unsafe { self.memory.entries.pin() };
        self.current = self.undef();
        self.perl
    }

    /// Makes `value` the current one. May run Perl code, as an earlier one is freed.
    pub fn replace(&mut self, value: Owned) -> Result<()> {
        let current = value.raw();
        if let Some(old) = self.held.replace(value) {
            self.perl().release(old)?;
        }
        self.current = current;
        Ok(())
    }

    /// Whether a container has been entered within itself.
    pub fn has_cycle(&self) -> bool {
        let mut seen = std::collections::HashSet::new();
        let containers = self.memory.outer_frames.iter().map(|outer| outer.container);
        !containers
            .chain(self.paired.iter().map(Owned::raw))
            .all(|container| seen.insert(container))
    }

    /// Enters the array that the current value refers to, unless it is empty, and says which.
    /// May run Perl code.
    #[inline(always)]
    pub fn enter_array(&mut self) -> Result<bool> {
        let array = self.current().referent().filter(|array| array.is_of_type(TYPE_ARRAY));
        let array = array.expect("a reference to an array");
        if array.has(ANY_MAGIC) {
            return self.enter_magical_array(array.retain());
        }
        // SAFETY: it is an array.
        let length = unsafe { array.slots_unchecked() }.len();
        Ok(self.enter(Source::Slots, array.raw(), 0, length))
    }

    #[cold]
    fn enter_magical_array(&mut self, array: Owned) -> Result<bool> {
        let length = self.perl().array_length(&array)?;
        Ok(self.enter_owned(Source::Fetched, array, length))
    }

    /// Likewise for a hash, in the order of `keys` or sorted by code point; but returns `None`
    /// for one that must go through `enter_pairs`.
    #[inline(always)]
    pub fn enter_hash(&mut self, is_sorted: bool) -> Option<bool> {
        let hash = self.current().referent().filter(|hash| hash.is_of_type(TYPE_HASH))?.raw();
        self.enter_entries(hash, is_sorted)
    }

    #[inline(always)]
    fn enter_entries(&mut self, hash: Raw, is_sorted: bool) -> Option<bool> {
        let start = self.memory.entries.len();
        // SAFETY: both callers have checked that it is a hash, and the entries are pinned before any Perl code runs.
        unsafe { self.memory.entries.add(self.perl.heap(), hash, is_sorted)? };
        Some(self.enter(Source::Entries, hash, start, self.memory.entries.len()))
    }

    /// Enters a hash by way of an array from `Perl::pairs`, which may have been sorted.
    pub fn enter_pairs(&mut self, hash: Owned, pairs: Owned) -> bool {
        let length = pairs.get(self.perl).slots().expect("an array").len();
        let is_entered = self.enter_owned(Source::Pairs, pairs, length);
        self.paired.extend(is_entered.then_some(hash));
        is_entered
    }

    pub fn enter_list(&mut self, list: Owned) -> bool {
        let length = list.get(self.perl).slots().expect("an array").len();
        self.enter_owned(Source::List, list, length)
    }

    fn enter_owned(&mut self, source: Source, container: Owned, length: usize) -> bool {
        let is_entered = self.enter(source, container.raw(), 0, length);
        self.perl();
        is_entered
    }

    #[inline(always)]
    fn enter(&mut self, source: Source, container: Raw, start: usize, end: usize) -> bool {
        if start < end {
            let frame = Frame { source, container, start, next: start, end };
            self.memory.outer_frames.push(std::mem::replace(&mut self.frame, frame));
        }
        start < end
    }

    /// Moves to the next member of the innermost container. May run Perl code.
    /// An array counts as long as it was when it was entered.
    #[inline(always)]
    pub fn advance(&mut self) -> Result<Next<'_>> {
        let Frame { source, next, end, .. } = self.frame;
        if next >= end {
            return Ok(match source {
                Source::Slots | Source::Fetched => Next::End(Shape::Array),
                Source::Entries | Source::Pairs => Next::End(Shape::Hash),
                Source::List | Source::Top => Next::End(Shape::List),
            });
        }
        self.frame.next += 1;
        if source == Source::Entries {
            // SAFETY: the frame's range is within the entries, which are untouched or pinned.
            let (key, value) =
                unsafe { self.memory.entries.range(next, end) }.next().expect("a member");
            self.current = value;
            Ok(Next::Member(key))
        } else if source == Source::Slots {
            self.current = self.slot(next);
            Ok(Next::Element)
        } else {
            self.advance_rarely(next)
        }
    }

    #[inline(never)]
    fn advance_rarely(&mut self, index: usize) -> Result<Next<'_>> {
        if self.frame.source == Source::List {
            self.current = self.slot(index);
            return Ok(Next::ListItem);
        }
        if self.frame.source == Source::Fetched {
            let array = self.pinned.last().expect("it was pinned on entry").clone();
            let element = self.perl().array_element(&array, index)?;
            self.replace(element)?;
            return Ok(Next::Element);
        }
        self.frame.next += 1;
        // SAFETY: the pinned array holds the key.
        let mut key = unsafe { Owned::retain(self.slot(index)) };
        if key.get(self.perl).string().is_none() {
            key = self.perl().stringify(key)?;
        }
        self.current = self.slot(index + 1);
        if self.current().is_of_type(TYPE_HASH) {
            // SAFETY: the pinned array holds the key as the tie gave it.
            let (hash, key) = (self.current().retain(), unsafe { Owned::retain(self.slot(index)) });
            let value = self.perl().tied_value(&hash, &key)?;
            self.replace(value)?;
        }
        let key = self.held_key.insert(key).get(self.perl).string();
        Ok(Next::Member(key.unwrap_or(Str { bytes: &[], is_utf8: false })))
    }

    /// An array may have shrunk or moved since it was entered, so it is looked at afresh.
    #[inline(always)]
    fn slot(&self, index: usize) -> Raw {
        // SAFETY: only frames of arrays get here, and theirs is untouched or pinned.
        let slots = unsafe { Sv::new(self.frame.container).slots_unchecked() };
        slots.get(index).copied().flatten().unwrap_or_else(|| self.undef())
    }

    /// Leaves the innermost container. May run Perl code, as what was pinned is freed.
    #[inline(always)]
    pub fn leave(&mut self) -> Result<()> {
        let left = self.pop_frame();
        if self.pinned.len() > self.depth() {
            return self.unpin(left);
        }
        if left.source == Source::Entries {
            self.memory.entries.forget(left.start);
        }
        Ok(())
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> Frame {
        let outer = self.memory.outer_frames.pop().expect("a container to leave");
        std::mem::replace(&mut self.frame, outer)
    }

    #[inline(never)]
    fn unpin(&mut self, left: Frame) -> Result<()> {
        let container = self.pinned.pop().expect("a pinned container");
        while left.source == Source::Entries && self.memory.entries.len() > left.start {
            if let Some(value) = self.memory.entries.pop() {
                self.perl().release(value)?;
            }
        }
        let hash = if left.source == Source::Pairs { self.paired.pop() } else { None };
        self.perl().release_all([container].into_iter().chain(hash))
    }

    #[inline(always)]
    fn undef(&self) -> Raw {
        // SAFETY: the context is live.
        unsafe { self.perl.context.as_ref().undef }
    }
}

impl Drop for Walk<'_> {
    #[inline]
    fn drop(&mut self) {
        self.memory.entries.clear();
        self.memory.outer_frames.clear();
        self.memory.outer_frames.shrink_to(1024);
    }
}
