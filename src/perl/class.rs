//! Packages.

use super::ffi::jx_stash;
use super::{Owned, Perl, Sv};
use std::ffi::CStr;

/// A package's symbol table.
pub struct Class(pub(super) Owned);

impl Class {
    #[inline(always)]
    pub fn is_that_of(&self, referent: Sv) -> bool {
        referent.stash().is_some_and(|stash| stash.raw() == self.0.raw())
    }
}

impl Perl {
    /// One of our own packages, which must exist.
    pub fn class(&mut self, name: &CStr) -> Class {
        // SAFETY: the function returns a new reference to a stash.
        Class(unsafe { Owned::from_raw(jx_stash(self.context, name.as_ptr())) })
    }

    /// The class of a blessed value.
    pub fn class_of(&self, referent: Sv) -> Option<Class> {
        referent.stash().map(|stash| Class(stash.retain()))
    }
}
