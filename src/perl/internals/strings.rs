//! Lets equal short strings of one text share a buffer by copy-on-write, as copies in Perl do.
//! That saves a `malloc` and a `free` for each, and their memory.

use super::arena::allocate;
use super::scalar::capacity_for;
use super::short::Short;
use crate::perl::ffi::IS_COPY_ON_WRITE;
use crate::perl::{Heap, Owned, Perl, Str};

/// With its NUL and its count of sharers, it fills the smallest block that `malloc` has.
const LONGEST: usize = 22;
const SLOT_BITS: u32 = 10;

#[derive(Clone, Copy)]
struct Slot {
    /// The round in which the buffer was made, its string's length, and bits of its hash.
    tag: u64,
    buffer: *mut u8,
}

pub struct StringTable {
    slots: Box<[Slot; 1 << SLOT_BITS]>,
    round: u32,
}

impl Default for StringTable {
    fn default() -> Self {
        let slots = vec![Slot { tag: 0, buffer: std::ptr::null_mut() }; 1 << SLOT_BITS];
        Self { slots: slots.try_into().ok().expect("the right length"), round: 0 }
    }
}

/// One round of sharing. No Perl code runs while it lasts, so none of its strings is freed or
/// changed, and the table needs no references of its own.
pub struct SharedStrings<'p> {
    heap: Heap,
    slots: &'p mut [Slot; 1 << SLOT_BITS],
    round: u64,
}

impl<'p> SharedStrings<'p> {
    #[inline]
    pub fn new(perl: &'p Perl, table: &'p mut StringTable) -> Self {
        if table.round == u32::MAX {
            *table = StringTable::default();
        }
        table.round += 1;
        Self { heap: perl.heap(), slots: &mut table.slots, round: u64::from(table.round) << 32 }
    }

    /// A string of the first `length` bytes of `window`.
    #[inline(always)]
    pub fn string(&mut self, window: &[u8], length: usize, is_utf8: bool) -> Owned {
        if length > LONGEST {
            return self.heap.string(Str { bytes: &window[..length], is_utf8 });
        }
        let text = Short::<3>::load(window, length);
        let hash = text.hash();
        let tag = self.round | hash >> 40 << 8 | length as u64;
        let slot = &mut self.slots[(hash >> (64 - SLOT_BITS)) as usize];
        // The buffer's last byte counts the sharers beyond the first.
        let count_at = capacity_for(length) - 1;
        // SAFETY: a slot of this round holds a live buffer of 24 bytes, laid out for this length.
        unsafe {
            let is_shared = slot.tag == tag
                && Short::load(&*slot.buffer.cast::<[u8; 24]>(), length).equals(text)
                && *slot.buffer.add(count_at) < u8::MAX;
            if is_shared {
                *slot.buffer.add(count_at) += 1;
            } else {
                let buffer = allocate::<[u64; 3]>(1, false);
                buffer.write(text.0);
                *slot = Slot { tag, buffer: buffer.cast() };
            }
            self.heap.string_around(slot.buffer, length, is_utf8, IS_COPY_ON_WRITE)
        }
    }
}
