//! What an object carries out of sight: numbered slots for scalars, and maybe a Rust payload.
//! Perl frees both with the object and copies both into a new thread, so no DESTROY is needed.

use super::ffi::*;
use super::{Any, Array, Perl, Scalar, Typed, View};
use std::rc::Rc;

/// It must be `Send`, and so can hold no Perl values: those belong in the slots.
pub trait Payload: Send + Sized + 'static {
    /// A copy for another thread. With `None`, the object gets there without any attachment.
    fn for_thread(&self) -> Option<Self>;
}

type AnyPayload = Rc<dyn std::any::Any>;

struct Erased {
    payload: AnyPayload,
    for_thread: fn(&AnyPayload) -> Option<AnyPayload>,
}

/// The glue sees only the first field, whose reference it copies and frees.
#[repr(C)]
struct Attachment {
    /// Made when the first is set.
    slots: Option<Raw>,
    erased: Option<Erased>,
}

#[unsafe(no_mangle)]
extern "C" fn jx_copy_attachment(original: &Attachment) -> Option<Box<Attachment>> {
    let erased = match &original.erased {
        Some(Erased { payload, for_thread }) => {
            Some(Erased { payload: for_thread(payload)?, for_thread: *for_thread })
        }
        None => None,
    };
    Some(Box::new(Attachment { slots: original.slots, erased }))
}

#[unsafe(no_mangle)]
extern "C" fn jx_free_attachment(_: Box<Attachment>) {}

impl Perl {
    #[inline]
    fn attachment<'p>(&'p self, owner: View<'p, Any>) -> Option<&'p Attachment> {
        // SAFETY: the owner holds it, and only `attached` changes it.
        unsafe { jx_attachment(self.context, owner.raw()).cast::<Attachment>().as_ref() }
    }

    /// The owner's attachment, which is made if need be.
    fn attached<'p>(&'p mut self, owner: &'p Any) -> &'p mut Attachment {
        // SAFETY: any value can take this magic, which then owns the attachment. No view is alive.
        unsafe {
            let mut attachment = jx_attachment(self.context, owner.raw()).cast::<Attachment>();
            if attachment.is_null() {
                attachment = Box::into_raw(Box::new(Attachment { slots: None, erased: None }));
                jx_attach(self.context, owner.raw(), attachment.cast());
            }
            &mut *attachment
        }
    }

    #[inline]
    pub fn payload<T: Payload>(&self, owner: View<Any>) -> Option<Rc<T>> {
        self.attachment(owner)?.erased.as_ref()?.payload.clone().downcast().ok()
    }

    /// Whoever still has an earlier payload keeps it.
    pub fn set_payload<T: Payload>(&mut self, owner: &Any, payload: Rc<T>) -> Rc<T> {
        let for_thread =
            |any: &AnyPayload| Some(Rc::new(any.downcast_ref::<T>()?.for_thread()?) as AnyPayload);
        self.attached(owner).erased = Some(Erased { payload: payload.clone(), for_thread });
        payload
    }

    pub fn has_attachment(&self, owner: View<Any>) -> bool {
        self.attachment(owner).is_some()
    }

    /// `None` if none has ever been set.
    #[inline]
    pub fn slots<'p>(&'p self, owner: View<'p, Any>) -> Option<View<'p, Array>> {
        // SAFETY: the attachment holds its slots, which are an array.
        self.attachment(owner)?.slots.map(|slots| unsafe { View::new(slots) })
    }

    pub fn set_slot(&mut self, owner: &Any, index: u8, value: Option<Scalar>) {
        let heap = self.heap();
        let slots = *self.attached(owner).slots.get_or_insert_with(|| heap.list([]).into_raw());
        // SAFETY: the slots are a plain array, which takes over the value.
        unsafe { jx_set_slot(self.context, slots, index.into(), value.map(Scalar::into_raw)) }
    }
}
