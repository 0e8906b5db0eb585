//! Making values, which never runs Perl code. The ways that must be fast are in `native`.

use super::ffi::*;
use super::{Integer, Owned, Perl, Str, Sv};
use std::ffi::CStr;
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

/// A package's symbol table.
pub struct Class(pub(super) Owned);

impl Class {
    #[inline(always)]
    pub fn is_that_of(&self, referent: Sv) -> bool {
        referent.stash().is_some_and(|stash| stash.raw() == self.0.raw())
    }
}

/// Making a package may replace a glob, and so needs `&mut`; it runs no Perl code.
impl Perl {
    pub fn class(&mut self, name: &CStr) -> Class {
        // SAFETY: the function returns a new reference to a stash.
        Class(unsafe { Owned::from_raw(jx_stash(self.context, name.as_ptr())) })
    }

    /// `None` unless `name` is a plain string that can name a package.
    pub fn class_named(&mut self, name: &Owned) -> Option<Class> {
        let name = name.get(self);
        let is_plain = !name.has(GET_MAGIC) && name.string()?.bytes.len() < 1 << 16;
        // SAFETY: reading a plain string runs no code. The result is a new reference to a stash.
        is_plain.then(|| unsafe {
            Some(Class(Owned::from_raw(jx_stash_named(self.context, name.raw())?)))
        })?
    }

    /// The class of a blessed value.
    pub fn class_of(&self, referent: Sv) -> Option<Class> {
        referent.stash().map(|stash| Class(stash.retain()))
    }
}

/// Questions that need the interpreter, but run no Perl code.
impl Perl {
    /// The value of one of perl's own booleans.
    pub fn core_boolean(&self, scalar: Sv) -> Option<bool> {
        // SAFETY: the function only reads flags and pointers.
        let truth = unsafe { jx_core_boolean(self.context, scalar.raw()) };
        (truth >= 0).then_some(truth == 1)
    }

    pub fn tied_object<'p>(&'p self, hash: Sv<'p>) -> Option<Sv<'p>> {
        // SAFETY: the function checks for magic first, and the magic holds the object.
        unsafe { jx_tied_object(self.context, hash.raw()).map(|object| Sv::new(object)) }
    }

    /// `None` unless it is a hash without magic.
    pub fn key_count(&self, hash: Sv) -> Option<usize> {
        // SAFETY: it is a hash.
        is_plain_hash(hash).then(|| unsafe { jx_key_count(self.context, hash.raw()) })
    }

    /// For a hash with one key that is also in `table`: what `table` and the hash hold under it.
    pub fn look_up_only_key(&self, table: Sv, hash: Sv) -> Option<(Owned, Owned)> {
        if self.key_count(hash) != Some(1) || !is_plain_hash(table) {
            return None;
        }
        let mut value = None;
        // SAFETY: both are hashes without magic, and hold what the function returns.
        unsafe {
            let found = jx_look_up_first_key(self.context, table.raw(), hash.raw(), &mut value)?;
            Some((Owned::retain(found), Owned::retain(value?)))
        }
    }

    /// A copy of a hash without magic, in which `key` has `value`, or is deleted.
    pub fn hash_with(&self, hash: Option<Sv>, key: Str, value: Option<Owned>) -> Owned {
        assert!(hash.is_none_or(is_plain_hash) && key.bytes.len() <= i32::MAX as usize);
        let key = self.heap().string(key);
        // SAFETY: the copy is a new hash, and takes over the value. The key is a plain string.
        unsafe {
            let copy = Owned::from_raw(jx_copy_hash(self.context, hash.map(Sv::raw)));
            jx_hash_store(self.context, copy.raw(), key.raw(), value.map(Owned::into_raw));
            copy
        }
    }

    /// The message as `die` would finish it here.
    pub fn locate(&self, message: Str) -> Owned {
        let message = self.heap().string(message);
        // SAFETY: it is a plain string, and the function returns a new one.
        unsafe { Owned::from_raw(jx_locate_message(self.context, message.raw())) }
    }
}

fn is_plain_hash(value: Sv) -> bool {
    value.is_of_type(TYPE_HASH) && !value.has(ANY_MAGIC)
}
