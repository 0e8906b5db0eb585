//! Hashes that keep their order. Each is tied to a blessed array that starts with a plain hash of
//! its values and an array of its keys. Storable saves that layout, so it must stay readable.

use super::ffi::*;
use super::{Array, Class, Hash, Heap, Member, Perl, Referent, Result, Scalar, Typed, Value, View};
use std::ptr::NonNull;

unsafe extern "C" {
    fn jx_new_tied_hash(context: NonNull<Context>, object: Raw, is_freed_later: bool) -> Raw;
    fn jx_find_value(
        context: NonNull<Context>,
        hash: Raw,
        key: Raw,
        stored_key: &mut Option<NonNull<u8>>,
    ) -> Option<Raw>;
}

/// Perl frees ties within ties by recursion, so no more than this many may go in one piece.
const TIES_FREED_AT_ONCE: usize = 32;

impl Heap {
    /// For one that may come to stand within any number of others.
    pub fn ordered_hash_at_any_depth(
        self,
        values: Hash,
        keys: Array,
        class: &Class,
    ) -> Result<Hash> {
        self.ordered_hash(values, keys, class, TIES_FREED_AT_ONCE - 1)
    }

    /// `depth` counts the ordered hashes that will stand around it.
    pub fn ordered_hash(
        self,
        values: Hash,
        keys: Array,
        class: &Class,
        depth: usize,
    ) -> Result<Hash> {
        let object =
            self.object(self.pair([self.reference(values), self.reference(keys)]), class)?;
        // The object then outlives its hash by the rest of a statement, which ends the recursion.
        let is_freed_later = depth % TIES_FREED_AT_ONCE == TIES_FREED_AT_ONCE - 1;
        // SAFETY: the function returns a new hash, whose magic takes a reference of its own.
        Ok(unsafe { Hash::from_raw(jx_new_tied_hash(self.context, object.raw(), is_freed_later)) })
    }

    /// Where the hash keeps its copy of a plain string, and the value under it.
    ///
    /// # Safety
    /// The hash must be neither magical nor locked.
    pub(crate) unsafe fn find(
        self,
        hash: View<Hash>,
        key: View<Scalar>,
    ) -> Option<(NonNull<u8>, Raw)> {
        let (Value::String(_), mut stored) = (key.value(), None) else { return None };
        // SAFETY: neither the hash nor the key has magic.
        let value = unsafe { jx_find_value(self.context, hash.raw(), key.raw(), &mut stored)? };
        Some((stored?, value))
    }
}

impl Perl {
    /// The values and the keys of a hash that is tied to exactly `class`.
    pub fn ordered_parts<'p>(
        &'p self,
        hash: View<'p, Hash>,
        class: &Class,
    ) -> Option<(View<'p, Hash>, View<'p, Array>)> {
        let object = self.tied_object(hash)?.referent().filter(|&object| class.is_that_of(object));
        let object = object?.as_array()?;
        let part = |index| object.slot(index).and_then(View::<Scalar>::referent).map(View::kind);
        match (part(0)?, part(1)?) {
            (Referent::Hash(values), Referent::Array(keys)) => Some((values, keys)),
            _ => None,
        }
    }

    /// The members of such a hash, read without its methods.
    pub fn ordered_members(&mut self, hash: &Hash, class: &Class) -> Result<Option<Vec<Member>>> {
        let parts = self.ordered_parts(hash.view(self), class);
        let parts = parts.map(|(values, keys)| (values.retain(), keys.retain()));
        parts.map(|(values, keys)| self.members_for(&values, keys)).transpose()
    }
}
