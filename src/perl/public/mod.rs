//! What `internals` does, through perl's public API alone: slower, but right on any perl.

use super::ffi::*;
use super::{Any, Array, Hash, Heap, KeyOrder, Perl, Scalar, Str, Typed};
use std::marker::PhantomData;

impl Heap {
    pub fn undef(self) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_of_type(self.context, TYPE_NULL)) }
    }

    pub(crate) fn signed(self, value: Iv) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_signed(self.context, value)) }
    }

    pub fn double(self, value: f64) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_double(self.context, value)) }
    }

    pub fn reference(self, referent: impl Into<Any>) -> Scalar {
        // SAFETY: the function takes over the referent, and returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_reference(self.context, referent.into().into_raw())) }
    }

    pub fn string(self, text: Str) -> Scalar {
        self.api_string(text)
    }

    pub fn string_from(self, bytes: Vec<u8>, is_utf8: bool) -> Scalar {
        self.string(Str { bytes: &bytes, is_utf8 })
    }

    pub fn array(self, stack: &mut Vec<Scalar>, start: usize) -> Array {
        let elements: Vec<Raw> = stack.drain(start..).map(Scalar::into_raw).collect();
        // SAFETY: the function takes over the elements, and returns a new array.
        unsafe { Array::from_raw(jx_new_array(self.context, elements.as_ptr(), elements.len())) }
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

    pub fn string(&mut self, window: &[u8], length: usize, is_utf8: bool) -> Scalar {
        self.0.string(Str { bytes: &window[..length], is_utf8 })
    }
}

#[derive(Default)]
pub struct Members(Vec<(Scalar, Option<Scalar>)>, bool);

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

    pub fn set_value(&mut self, value: Scalar) {
        self.0.last_mut().expect("a key").1 = Some(value);
    }

    pub fn hash(&mut self, heap: Heap, start: usize) -> Hash {
        // SAFETY: the hash is new and takes over the values. The keys are plain strings that
        // only we know, so freeing them runs no code.
        unsafe {
            let hash = jx_new_of_type(heap.context, TYPE_HASH);
            let count = self.0.len() - start;
            for (key, value) in self.0.drain(start..) {
                jx_hash_store(heap.context, hash, key.raw(), value.map(Scalar::into_raw));
                jx_free_plain(heap.context, key.into_raw());
            }
            self.1 |= jx_key_count(heap.context, hash) < count;
            Hash::from_raw(hash)
        }
    }

    pub fn hash_and_keys(&mut self, heap: Heap, start: usize) -> (Hash, Array) {
        let mut seen = std::collections::HashSet::new();
        // SAFETY: we keep the keys alive, and nobody else knows them.
        let text = |key: &Scalar| {
            unsafe { super::View::<Scalar>::new(key.raw()) }.string().unwrap_or_default()
        };
        let keys =
            self.0[start..].iter().map(|(key, _)| text(key)).filter(|key| seen.insert(key.bytes));
        let keys = heap.list(keys.map(|key| heap.string(key)));
        (self.hash(heap, start), keys)
    }

    pub fn take_duplicate(&mut self) -> bool {
        std::mem::take(&mut self.1)
    }

    pub fn clear(&mut self, _: Heap) {
        self.1 = false;
        self.0.clear();
        self.0.shrink_to(1024);
    }
}

/// Stays empty, so that every hash is walked as pairs.
#[derive(Default)]
pub struct Entries;

impl Entries {
    pub fn start(&mut self, _: usize) {}

    pub fn is_oversized(&self) -> bool {
        false
    }

    pub fn len(&self) -> usize {
        0
    }

    /// # Safety
    /// Nothing is demanded here, nor by the two functions below.
    pub unsafe fn add(&mut self, _: Heap, _: Raw, _: KeyOrder) -> Option<()> {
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

    pub fn truncate(&mut self, _: usize) {}

    pub fn forget(&mut self, _: usize) {}

    pub fn clear(&mut self) {}
}
