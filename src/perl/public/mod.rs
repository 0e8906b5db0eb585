//! What `internals` does, through perl's public API alone: slower, but right on any perl.

use super::ffi::*;
use super::{Heap, Owned, Perl, Str};
use std::marker::PhantomData;

impl Heap {
    pub fn undef(self) -> Owned {
        // SAFETY: the function returns a new scalar.
        unsafe { Owned::from_raw(jx_new_of_type(self.context, TYPE_NULL)) }
    }

    pub(super) fn signed(self, value: Iv) -> Owned {
        // SAFETY: the function returns a new scalar.
        unsafe { Owned::from_raw(jx_new_signed(self.context, value)) }
    }

    pub fn double(self, value: f64) -> Owned {
        // SAFETY: the function returns a new scalar.
        unsafe { Owned::from_raw(jx_new_double(self.context, value)) }
    }

    pub fn reference(self, referent: Owned) -> Owned {
        // SAFETY: the function takes over the referent, and returns a new scalar.
        unsafe { Owned::from_raw(jx_new_reference(self.context, referent.into_raw())) }
    }

    pub fn string(self, text: Str) -> Owned {
        self.api_string(text)
    }

    pub fn string_from(self, bytes: Vec<u8>, is_utf8: bool) -> Owned {
        self.string(Str { bytes: &bytes, is_utf8 })
    }

    pub fn array(self, stack: &mut Vec<Owned>, start: usize) -> Owned {
        let elements: Vec<Raw> = stack.drain(start..).map(Owned::into_raw).collect();
        // SAFETY: the function takes over the elements, and returns a new array.
        unsafe { Owned::from_raw(jx_new_array(self.context, elements.as_ptr(), elements.len())) }
    }
}

#[derive(Default)]
pub struct StringTable {}

/// Shares nothing.
pub struct SharedStrings<'p>(Heap, PhantomData<&'p Perl>);

impl<'p> SharedStrings<'p> {
    pub fn new(perl: &'p Perl, _: &'p mut StringTable, _: usize) -> Self {
        Self(perl.heap(), PhantomData)
    }

    pub fn string(&mut self, window: &[u8], length: usize, is_utf8: bool) -> Owned {
        self.0.string(Str { bytes: &window[..length], is_utf8 })
    }
}

#[derive(Default)]
pub struct Members(Vec<(Owned, Option<Owned>)>);

impl Members {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn push_key(
        &mut self,
        heap: Heap,
        window: &[u8],
        length: usize,
        is_utf8: bool,
    ) -> Option<()> {
        i32::try_from(length).ok()?;
        self.0.push((heap.string(Str { bytes: &window[..length], is_utf8 }), None));
        Some(())
    }

    pub fn set_value(&mut self, value: Owned) {
        self.0.last_mut().expect("a key").1 = Some(value);
    }

    pub fn hash(&mut self, heap: Heap, start: usize) -> Owned {
        // SAFETY: the hash is new and takes over the values. The keys are plain strings that
        // only we know, so freeing them runs no code.
        unsafe {
            let hash = jx_new_of_type(heap.context, TYPE_HASH);
            for (key, value) in self.0.drain(start..) {
                jx_hash_store(heap.context, hash, key.raw(), value.map(Owned::into_raw));
                jx_free_plain(heap.context, key.into_raw());
            }
            Owned::from_raw(hash)
        }
    }

    pub fn clear(&mut self, _: Heap) {
        self.0.clear();
        self.0.shrink_to(1024);
    }
}

/// Stays empty, so that every hash is walked as pairs.
#[derive(Default)]
pub struct Entries {
    pub iterators_left: usize,
}

impl Entries {
    pub fn len(&self) -> usize {
        0
    }

    /// # Safety
    /// Nothing is demanded here, nor by the two functions below.
    pub unsafe fn add(&mut self, _: Heap, _: Raw, _: bool) -> Option<()> {
        None
    }

    pub unsafe fn range(
        &self,
        _: usize,
        _: usize,
    ) -> impl ExactSizeIterator<Item = (Str<'_>, Raw)> {
        std::iter::empty()
    }

    pub unsafe fn pin(&mut self) {}

    pub fn pop(&mut self) -> Option<Owned> {
        None
    }

    pub fn forget(&mut self, _: usize) {}

    pub fn clear(&mut self) {}
}
