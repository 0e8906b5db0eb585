//! Scalars and arrays.

use crate::ffi::*;
use crate::{Any, Array, Heap, Perl, Scalar, Str, Typed};
use std::marker::PhantomData;
use std::ptr::NonNull;

unsafe extern "C" {
    fn jx_new_signed(context: NonNull<Context>, value: Iv) -> Raw;
    fn jx_new_reference(context: NonNull<Context>, referent: Raw) -> Raw;
    fn jx_new_plain_string(
        context: NonNull<Context>,
        bytes: *const u8,
        length: usize,
        is_utf8: bool,
    ) -> Raw;
    fn jx_new_array(context: NonNull<Context>, elements: *const Scalar, count: usize) -> Raw;
}

impl Heap {
    #[inline(always)]
    pub fn undef(self) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_of_type(self.context, TYPE_NULL)) }
    }

    #[inline(always)]
    pub(crate) fn signed(self, value: Iv) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_signed(self.context, value)) }
    }

    #[inline(always)]
    pub fn double(self, value: f64) -> Scalar {
        // SAFETY: the function returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_double(self.context, value)) }
    }

    #[inline(always)]
    pub fn reference(self, referent: impl Into<Any>) -> Scalar {
        // SAFETY: the function takes over the referent, and returns a new scalar.
        unsafe { Scalar::from_raw(jx_new_reference(self.context, referent.into().into_raw())) }
    }

    #[inline(always)]
    pub fn string(self, Str { bytes, is_utf8 }: Str) -> Scalar {
        // SAFETY: the function copies the bytes, and returns a new scalar.
        unsafe {
            Scalar::from_raw(jx_new_plain_string(
                self.context,
                bytes.as_ptr(),
                bytes.len(),
                is_utf8,
            ))
        }
    }

    pub fn string_from(self, bytes: Vec<u8>, is_utf8: bool) -> Scalar {
        self.string(Str { bytes: &bytes, is_utf8 })
    }

    /// An array of the values from `start` on, which leave the stack.
    #[inline(always)]
    pub fn array(self, stack: &mut Vec<Scalar>, start: usize) -> Array {
        // SAFETY: the function takes over the elements, and returns a new array.
        unsafe {
            let array = jx_new_array(self.context, stack[start..].as_ptr(), stack.len() - start);
            stack.set_len(start);
            Array::from_raw(array)
        }
    }
}

#[derive(Default)]
pub struct StringTable {}

/// Shares nothing.
pub struct SharedStrings<'p>(Heap, PhantomData<&'p Perl>);

impl<'p> SharedStrings<'p> {
    #[inline(always)]
    pub fn new(perl: &'p Perl, _: &'p mut StringTable, _: usize) -> Self {
        Self(perl.heap(), PhantomData)
    }

    #[inline(always)]
    pub fn string(&mut self, window: &[u8], length: usize, is_utf8: bool) -> Scalar {
        self.0.string(Str { bytes: &window[..length], is_utf8 })
    }
}
