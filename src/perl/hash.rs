//! What can be done with a hash without running Perl code.

use super::ffi::*;
use super::{Owned, Perl, Str, Sv};

impl Perl {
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
}

fn is_plain_hash(value: Sv) -> bool {
    value.is_of_type(TYPE_HASH) && !value.has(ANY_MAGIC)
}
