//! Finds the shared key for a short text without perl's hash function and string table.

use super::key::Key;
use super::short::Short;
use crate::perl::Heap;

const LONGEST: usize = 31;
const SLOT_BITS: u32 = 11;

#[derive(Clone, Copy)]
struct Slot {
    /// Its last byte has the length and whether the text is UTF-8.
    text: Short<4>,
    /// The cache owns a reference to it.
    key: Option<Key>,
}

/// A key lives in its slot or in the neighbouring one.
pub struct KeyCache(Box<[Slot; 1 << SLOT_BITS]>);

impl Default for KeyCache {
    fn default() -> Self {
        let slots = vec![Slot { text: Short([0; 4]), key: None }; 1 << SLOT_BITS];
        Self(slots.try_into().ok().expect("the right length"))
    }
}

impl KeyCache {
    /// The key of the first `length` bytes of `window`, with a reference for the caller.
    #[inline(always)]
    pub fn key(&mut self, heap: Heap, window: &[u8], length: usize, is_utf8: bool) -> Option<Key> {
        if length > LONGEST {
            return Key::share(heap, &window[..length], is_utf8);
        }
        let mut text = Short::load(window, length);
        let index = (text.hash() >> (64 - SLOT_BITS)) as usize;
        text.0[3] |= (length as u64 | u64::from(is_utf8) << 7) << 56;
        let key = match self.0[index] {
            Slot { text: known, key: Some(key) } if known.equals(text) => key,
            _ => self.miss(heap, &window[..length], is_utf8, index, text)?,
        };
        // SAFETY: the cache keeps it alive.
        Some(unsafe { key.retain() })
    }

    #[inline(never)]
    fn miss(
        &mut self,
        heap: Heap,
        bytes: &[u8],
        is_utf8: bool,
        index: usize,
        text: Short<4>,
    ) -> Option<Key> {
        let neighbour = self.0[index ^ 1];
        if neighbour.key.is_some() && neighbour.text.equals(text) {
            return neighbour.key;
        }
        let key = Key::share(heap, bytes, is_utf8)?;
        let displaced = std::mem::replace(&mut self.0[index], Slot { text, key: Some(key) });
        if displaced.key.is_some() {
            std::mem::replace(&mut self.0[index ^ 1], displaced).empty();
        }
        Some(key)
    }
}

impl Slot {
    fn empty(self) {
        if let Some(key) = self.key {
            // SAFETY: the slot has left the cache, whose reference this was.
            unsafe { key.release() };
        }
    }
}

impl Drop for KeyCache {
    fn drop(&mut self) {
        self.0.iter().for_each(|slot| slot.empty());
    }
}
