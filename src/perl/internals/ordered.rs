//! The quick ways to make and to list an ordered hash (benchmark: order).

use super::arena::HashEntry;
use super::entries::{Entries, Entry};
use super::key::Key;
use super::members::Members;
use super::memory::allocate;
use crate::ffi::*;
use crate::{Array, Hash, Heap, Scalar, Typed, View};
use std::collections::HashSet;

const LIST_BITS: u32 = 7;

/// Lets the hashes of one text share their array of keys, if they have the same in the same order.
/// JSON::XS::OrderedHash copies a shared array before it changes it.
#[derive(Default)]
pub struct KeyLists {
    /// Empty until a second hash is made, as most short texts have only one.
    lists: Vec<Option<Array>>,
    has_made_one: bool,
}

impl KeyLists {
    /// `Members::hash`, with each key once, in the order in which they first came.
    #[inline(never)]
    pub fn hash_and_keys(
        &mut self,
        members: &mut Members,
        heap: Heap,
        start: usize,
    ) -> (Hash, Array) {
        let count = members.count().saturating_sub(start);
        if std::mem::replace(&mut self.has_made_one, true) && self.lists.is_empty() {
            self.lists.resize(1 << LIST_BITS, None);
        }
        let mix = |sum: u64, key: Key| {
            (sum.rotate_left(5) ^ key.address()).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let index = (members.keys_backwards(count).fold(0, mix) >> (64 - LIST_BITS)) as usize;
        let known = self.lists.get(index).and_then(Option::as_ref);
        if let Some(list) = known.filter(|list| holds(list, members.keys_backwards(count), count)) {
            return (members.hash(heap, start), list.clone());
        }
        let mut keys = Vec::with_capacity(count);
        keys.extend(members.keys_backwards(count));
        keys.reverse();
        let hash = members.hash(heap, start);
        // SAFETY: it is a hash, and keeps the keys alive.
        let list = unsafe {
            if field::<usize>(hash.raw(), HASH_KEY_COUNT).read() < count {
                let mut seen = HashSet::new();
                keys.retain(|key| seen.insert(key.address()));
            }
            heap.list(keys.into_iter().map(|key| key.to_scalar(heap)))
        };
        if let Some(slot) = self.lists.get_mut(index) {
            *slot = Some(list.clone());
        }
        (hash, list)
    }
}

#[inline(always)]
fn holds(list: &Array, keys_backwards: impl Iterator<Item = Key>, count: usize) -> bool {
    // SAFETY: we keep the array alive, and no Perl code runs meanwhile.
    let list = unsafe { View::<Array>::new(list.raw()) };
    let key_at = |index| list.slot(index).and_then(Key::shared_by);
    list.slots().len() == count
        && (0..count).rev().zip(keys_backwards).all(|(index, key)| key_at(index) == Some(key))
}

impl Heap {
    #[inline(always)]
    pub(crate) fn pair(self, pair: [Scalar; 2]) -> Array {
        let slots = allocate::<[Scalar; 2]>(1, false);
        // SAFETY: the slots have room for the pair, and nothing else owns them.
        unsafe {
            slots.write(pair);
            self.array_around(slots.cast(), 2)
        }
    }
}

impl Entries {
    /// Adds the members of `values` for the keys in an array, or else nothing.
    ///
    /// # Safety
    /// As for `add`. `values` must be neither magical nor locked.
    #[inline(always)]
    pub unsafe fn add_listed(
        &mut self,
        heap: Heap,
        values: View<Hash>,
        keys: View<Array>,
    ) -> Option<()> {
        let start = self.stack.len();
        if !values.has(HASH_SHARES_KEYS) {
            return None;
        }
        for key in keys.slots().flatten() {
            // SAFETY: the caller has vouched for the hash, whose keys are shared ones.
            let entry = unsafe {
                Key::shared_by(key).and_then(|key| look_up(values, key)).or_else(|| {
                    heap.find(values, key).map(|(key, value)| Entry { key: Key::at(key), value })
                })
            };
            match entry {
                Some(entry) => self.stack.push(entry),
                None if key.is_undef() => {}
                None => {
                    self.stack.truncate(start);
                    return None;
                }
            }
        }
        Some(())
    }
}

/// Equal keys are one and the same, so no bytes are compared.
///
/// # Safety
/// The key must be alive, and the hash have no placeholders.
#[inline(always)]
unsafe fn look_up(hash: View<Hash>, key: Key) -> Option<Entry> {
    let buckets = std::ptr::NonNull::new(hash.pointer())?.cast::<*const HashEntry>();
    // SAFETY: a hash with buckets has one more than its last index, and each is a list of entries.
    unsafe {
        let last = field::<usize>(hash.raw(), HASH_LAST_BUCKET).read();
        let mut entry = buckets.add(key.hash() as usize & last).read().as_ref()?;
        while entry.key != key {
            entry = entry.next.as_ref()?;
        }
        Some(Entry { key, value: entry.value })
    }
}
