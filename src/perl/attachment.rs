//! What an object carries out of sight: numbered slots for Perl values, and a Rust payload.
//! Perl frees both with the object and copies both into a new thread, so no DESTROY is needed.

use super::ffi::*;
use super::{Owned, Perl, Sv};
use std::any::Any;
use std::ffi::c_void;
use std::rc::Rc;

/// It must hold no Perl values: those belong in the slots.
pub trait Payload: Any + Sized {
    /// A copy that shares nothing with this one, or `None` if threads cannot have it.
    fn for_thread(&self) -> Option<Self>;
}

struct Erased {
    payload: Rc<dyn Any>,
    for_thread: fn(&dyn Any) -> *mut c_void,
}

fn erase<T: Payload>(payload: T) -> *mut c_void {
    let for_thread = |any: &dyn Any| {
        any.downcast_ref().and_then(T::for_thread).map_or(std::ptr::null_mut(), erase)
    };
    Box::into_raw(Box::new(Erased { payload: Rc::new(payload), for_thread })).cast()
}

#[unsafe(no_mangle)]
extern "C" fn json_xs_copy_payload(erased: Option<&Erased>) -> *mut c_void {
    erased.map_or(std::ptr::null_mut(), |erased| (erased.for_thread)(&*erased.payload))
}

#[unsafe(no_mangle)]
extern "C" fn json_xs_free_payload(_: Option<Box<Erased>>) {}

impl Perl {
    #[inline]
    fn attachment<'p>(&'p self, owner: Sv<'p>) -> Option<(Sv<'p>, Option<&'p Erased>)> {
        let mut erased = std::ptr::null_mut();
        // SAFETY: the owner holds its slots and its payload, which came from `erase`.
        unsafe {
            let slots = jx_attachment(self.context, owner.raw(), &mut erased)?;
            Some((Sv::new(slots), erased.cast::<Erased>().as_ref()))
        }
    }

    /// Gives a blessed value empty slots and a payload, unless it has them.
    pub fn attach<T: Payload>(&mut self, owner: &Owned, payload: impl FnOnce() -> T) {
        if !self.has_attachment(owner.get(self)) {
            // SAFETY: any value can take this magic, which then owns the payload.
            unsafe { jx_attach(self.context, owner.raw(), erase(payload())) }
        }
    }

    pub fn has_attachment(&self, owner: Sv) -> bool {
        self.attachment(owner).is_some()
    }

    #[inline]
    pub fn payload<T: Payload>(&self, owner: Sv) -> Option<Rc<T>> {
        self.attachment(owner)?.1?.payload.clone().downcast().ok()
    }

    #[inline]
    pub fn slot(&self, owner: Sv, index: usize) -> Option<Owned> {
        Some(self.attachment(owner)?.0.slots()?.nth(index)??.retain())
    }

    /// Does nothing to an owner without an attachment.
    pub fn set_slot(&mut self, owner: &Owned, index: usize, value: Option<Owned>) {
        if let Some((slots, _)) = self.attachment(owner.get(self)) {
            // SAFETY: the slots are a plain array, which takes over the value.
            unsafe { jx_set_slot(self.context, slots.raw(), index, value.map(Owned::into_raw)) }
        }
    }
}
