//! Making values, which never runs Perl code. The ways that must be fast are in `native`.

use super::ffi::*;
use super::{Class, Integer, Owned, Str, Sv};
use std::ptr::NonNull;

/// The interpreter's allocator.
#[derive(Clone, Copy)]
pub struct Heap {
    pub(super) context: NonNull<Context>,
}

impl Heap {
    /// `None` if this perl's integers cannot hold it.
    #[inline(always)]
    pub fn integer(self, Integer { is_negative, magnitude }: Integer) -> Option<Owned> {
        let magnitude = Uv::try_from(u128::from(magnitude)).ok()?;
        if magnitude <= Iv::MAX as Uv + Uv::from(is_negative) {
            let value = if is_negative { magnitude.wrapping_neg() } else { magnitude };
            return Some(self.signed(value as Iv));
        }
        // SAFETY: the function returns a new scalar.
        (!is_negative).then(|| unsafe { Owned::from_raw(jx_new_unsigned(self.context, magnitude)) })
    }

    pub fn count(self, count: u64) -> Owned {
        let exact = self.integer(Integer { is_negative: false, magnitude: count });
        exact.unwrap_or_else(|| self.double(count as f64))
    }

    /// A string of UTF-8, flagged unless it is ASCII.
    pub fn text(self, bytes: &[u8]) -> Owned {
        self.string(Str { bytes, is_utf8: !bytes.is_ascii() })
    }

    /// A string whose buffer has no spare byte.
    pub fn tight_string(self, text: Str) -> Owned {
        let string = self.api_string(text);
        // SAFETY: it is a new, plain string.
        unsafe { jx_shrink(self.context, string.raw()) };
        string
    }

    pub(super) fn api_string(self, Str { bytes, is_utf8 }: Str) -> Owned {
        // SAFETY: the function copies the bytes, and returns a new scalar.
        unsafe {
            Owned::from_raw(jx_new_string(self.context, bytes.as_ptr(), bytes.len(), is_utf8))
        }
    }

    /// Perl's own read-only true or false.
    pub fn boolean(self, value: bool) -> Owned {
        // SAFETY: the context is live, and these values are immortal.
        unsafe {
            let context = self.context.as_ref();
            Owned::retain(if value { context.yes } else { context.no })
        }
    }

    /// Perl's own read-only undef.
    pub fn immortal_undef(self) -> Owned {
        // SAFETY: the context is live, and the value is immortal.
        unsafe { Owned::retain(self.context.as_ref().undef) }
    }

    /// A new scalar with what `scalar` holds now.
    pub fn copy(self, scalar: Sv) -> Owned {
        assert!(scalar.is_scalar());
        // SAFETY: it is a scalar, and the function returns a new one.
        unsafe { Owned::from_raw(jx_copy(self.context, scalar.raw())) }
    }

    pub fn list(self, values: impl IntoIterator<Item = Owned>) -> Owned {
        self.array(&mut values.into_iter().collect(), 0)
    }

    /// A reference to `referent`, which must be new, blessed into `class`.
    pub fn object(self, referent: Owned, class: &Class) -> Owned {
        assert!(!referent.is_shared());
        let reference = self.reference(referent);
        // SAFETY: a new value is not read-only, and a class is a stash.
        unsafe { jx_bless(self.context, reference.raw(), class.0.raw()) };
        reference
    }

    /// A new hash that is tied to `object`. Perl frees ties within ties by recursion, which
    /// `is_freed_later` cuts short: the object then outlives the hash by the rest of a statement.
    pub fn tied_hash(self, object: &Owned, is_freed_later: bool) -> Owned {
        // SAFETY: the hash is new, and its magic takes a reference of its own.
        unsafe {
            let hash = Owned::from_raw(jx_new_of_type(self.context, TYPE_HASH));
            jx_tie(self.context, hash.raw(), object.raw(), is_freed_later);
            hash
        }
    }

    pub fn taint(self, scalar: &Owned) {
        // SAFETY: adding this magic moves no string and runs no code.
        unsafe { jx_taint(self.context, scalar.raw()) }
    }
}
