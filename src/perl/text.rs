//! Strings that are read or changed in place.

use super::ffi::*;
use super::{Heap, Owned, Perl, Result, Str, Sv};

/// A plain string that no Perl code can reach, so that it may be read across callbacks.
pub struct PrivateString {
    heap: Heap,
    scalar: Owned,
}

impl PrivateString {
    pub fn new(heap: Heap, text: Str) -> Self {
        Self { heap, scalar: heap.string(text) }
    }

    /// Shares the buffer of a scalar's string where perl can, by copy-on-write.
    pub fn copy_of(heap: Heap, scalar: Sv) -> Self {
        assert!(scalar.string().is_some());
        Self { heap, scalar: heap.copy(scalar) }
    }

    /// # Safety
    /// `scalar` must be a new, plain string.
    pub(super) unsafe fn from_raw(heap: Heap, scalar: Raw) -> Self {
        // SAFETY: it is new.
        Self { heap, scalar: unsafe { Owned::from_raw(scalar) } }
    }

    pub fn text(&self) -> Str<'_> {
        // SAFETY: we keep it alive, and nobody else can change it.
        let scalar = unsafe { Sv::new(self.scalar.raw()) };
        scalar.string().unwrap_or(Str { bytes: &[], is_utf8: false })
    }

    pub fn reserve(&mut self, capacity: usize) {
        // SAFETY: it is a plain string, and no view of it is alive.
        unsafe { jx_reserve(self.heap.context, self.scalar.raw(), capacity) }
    }

    /// The buffer doubles when it is full.
    pub fn append(&mut self, bytes: &[u8]) {
        // SAFETY: it is a plain string, and no view of it is alive.
        unsafe { jx_append(self.heap.context, self.scalar.raw(), bytes.as_ptr(), bytes.len()) }
    }

    pub fn shrink(&mut self) {
        // SAFETY: as above; a buffer that is shared is left alone.
        unsafe {
            if !Sv::new(self.scalar.raw()).has(NEEDS_CARE_TO_WRITE) {
                jx_shrink(self.heap.context, self.scalar.raw());
            }
        }
    }

    pub fn into_scalar(self) -> Owned {
        self.scalar
    }
}

/// These change a string that Perl code can reach. None runs set magic.
impl Perl {
    /// Makes a scalar a plain, writable string, unless it is one. May run Perl code.
    #[inline]
    pub fn make_editable(&mut self, scalar: &Owned) -> Result<()> {
        if !is_editable(scalar.get(self)) || scalar.get(self).has(GET_MAGIC) {
            self.force_string(scalar)?;
        }
        // Magic could have done anything, even after the string was made.
        match is_editable(scalar.get(self)) {
            true => Ok(()),
            false => Err(self.croak("magic keeps this scalar from being a plain string")),
        }
    }

    /// Removes up to `count` bytes from the start of a string, and adds `bytes` to its end.
    /// Does nothing unless the string is editable.
    pub fn splice(&mut self, scalar: &Owned, count: usize, bytes: &[u8]) {
        let view = scalar.get(self);
        let Some(old) = view.string().filter(|_| is_editable(view)) else { return };
        let length = old.bytes.len();
        // SAFETY: it is editable, and no view of it is alive.
        unsafe {
            jx_chop(self.context, scalar.raw(), count.min(length));
            if !bytes.is_empty() {
                jx_append(self.context, scalar.raw(), bytes.as_ptr(), bytes.len());
            }
        }
    }

    /// Says how an editable string's bytes are to be read.
    pub fn set_utf8_flag(&mut self, scalar: &Owned, is_utf8: bool) {
        let view = scalar.get(self);
        assert!(is_editable(view));
        let flags = view.flags() & !IS_UTF8 | if is_utf8 { IS_UTF8 } else { 0 };
        // SAFETY: the flag means just this for a string.
        unsafe { (*scalar.raw().as_ptr()).flags = flags };
    }

    /// Replaces a string with another of the same length, even if it is read-only.
    pub fn overwrite(&mut self, scalar: &Owned, bytes: &[u8]) {
        let view = scalar.get(self);
        assert!(view.string().is_some_and(|old| old.bytes.len() == bytes.len()));
        // SAFETY: it is a string of this length, and no view of it is alive.
        unsafe { jx_overwrite(self.context, scalar.raw(), bytes.as_ptr()) }
    }
}

#[inline]
fn is_editable(scalar: Sv) -> bool {
    scalar.has(PUBLIC_PV) && !scalar.has(NEEDS_CARE_TO_WRITE | HAS_IV | HAS_NV)
}
