//! Safe access to the interpreter. Knows nothing of JSON.
//!
//! Perl code can change or free any value, so whatever may run some takes `&mut Perl`, and every
//! view of Perl's data borrows `&Perl`. To keep a value across such a call, hold an `Owned`.

#![allow(unsafe_code)]

mod attachment;
mod call;
mod class;
mod ffi;
mod float;
mod hash;
mod heap;
#[cfg_attr(internals, path = "internals/mod.rs")]
#[cfg_attr(not(internals), path = "public/mod.rs")]
mod native;
mod text;
mod value;
mod walk;

pub use attachment::Payload;
pub use call::{Failure, Result, Returned};
pub use class::Class;
pub use ffi::{Context, HAS_CORE_BOOLEANS, NV_DIGITS, NV_IS_DOUBLE, Raw, USES_INTERNALS};
pub use float::Float;
pub use heap::Heap;
pub use native::{Members, SharedStrings, StringTable};
pub use text::PrivateString;
pub use value::{Integer, Owned, Referent, Str, Sv, Value};
pub use walk::{Next, Shape, Skimmed, Visitor, Walk, WalkMemory};

use std::ffi::{CStr, c_int};
use std::ptr::NonNull;

/// The running interpreter.
pub struct Perl {
    context: NonNull<Context>,
    /// The code of a `die` or `exit` that is under way. No more Perl code runs while there is one.
    jump: c_int,
}

impl Perl {
    /// # Safety
    /// `context` must be the running interpreter's, and any other `Perl` must be waiting in a
    /// call that borrows it mutably.
    #[inline]
    pub unsafe fn new(context: NonNull<Context>) -> Self {
        Self { context, jump: 0 }
    }

    #[inline(always)]
    pub fn heap(&self) -> Heap {
        Heap { context: self.context }
    }

    /// The jump that the glue must resume, whatever became of its `Failure`.
    #[inline(always)]
    pub fn pending_jump(&self) -> Option<c_int> {
        (self.jump != 0).then_some(self.jump)
    }

    /// Defines a sub that runs the method with this number.
    pub fn define(&self, name: &CStr, prototype: Option<&CStr>, is_lvalue: bool, method: usize) {
        let prototype = prototype.map_or(std::ptr::null(), CStr::as_ptr);
        // SAFETY: perl copies both strings. Like any boot code, this may warn of a redefinition.
        unsafe { ffi::jx_define(self.context, name.as_ptr(), prototype, is_lvalue, method as i32) }
    }

    /// What JSON/XS.pm gave to `_keep` under this name.
    pub fn kept(&self, name: &CStr) -> Option<Owned> {
        // SAFETY: the function returns a new reference, if any.
        unsafe { ffi::jx_kept(self.context, name.as_ptr()).map(|kept| Owned::from_raw(kept)) }
    }

    /// Whether the running statement has touched tainted data since the last call of this.
    #[inline]
    pub fn take_taint(&self) -> bool {
        // SAFETY: the context is live.
        unsafe { ffi::jx_take_taint(self.context) }
    }

    /// The value of one of perl's own booleans.
    pub fn core_boolean(&self, scalar: Sv) -> Option<bool> {
        // SAFETY: the function only reads flags and pointers.
        let truth = unsafe { ffi::jx_core_boolean(self.context, scalar.raw()) };
        (truth >= 0).then_some(truth == 1)
    }

    /// Whether the C stack has room for another callback.
    pub fn has_stack_room(&self, if_unknown: bool) -> bool {
        // SAFETY: the context is live.
        unsafe { ffi::jx_has_stack_room(self.context, if_unknown) }
    }
}
