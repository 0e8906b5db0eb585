//! The one way to run what may call Perl code or die. The guard in the glue turns perl's long
//! jump into an `Err`, so that Rust unwinds as usual.

use super::ffi::*;
use super::{Perl, Scalar, Typed};
use std::ffi::{CStr, c_int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// A `die` or `exit` is under way, which the glue will resume.
    Jump,
    /// Magic keeps a scalar from being a plain string.
    NotEditable,
    /// The package was made by `class`, or the value is read-only.
    CannotBless,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Job {
    pub(crate) const NONE: Self = Self {
        subject: None,
        arguments: std::ptr::null(),
        argument_count: 0,
        name: std::ptr::null(),
        wants_list: false,
        number: 0,
        result: None,
        context: None,
    };

    #[inline(always)]
    pub(crate) fn on(subject: &impl Typed) -> Self {
        Self { subject: Some(subject.raw()), ..Self::NONE }
    }

    #[inline(always)]
    pub(crate) fn with<T: Typed>(self, arguments: &[T]) -> Self {
        const { assert!(size_of::<T>() == size_of::<Raw>()) };
        Self { arguments: arguments.as_ptr().cast(), argument_count: arguments.len(), ..self }
    }

    #[inline(always)]
    pub(crate) fn named(self, name: &CStr) -> Self {
        Self { name: name.as_ptr(), ..self }
    }

    /// # Safety
    /// The operation's result, if any, must be a `T`.
    #[inline(always)]
    pub(crate) unsafe fn result<T: Typed>(self) -> Option<T> {
        // SAFETY: the job owned it.
        self.result.map(|result| unsafe { T::from_raw(result.into_raw()) })
    }
}

impl Perl {
    /// First frees the values that this call has dropped.
    ///
    /// # Safety
    /// The job must have what the operation reads, and the caller own all that it points to.
    #[inline(always)]
    pub(crate) unsafe fn guard(&mut self, operation: Operation, mut job: Job) -> Result<Job> {
        if self.jump == 0 {
            // SAFETY: the job suits the operation, and no view of Perl's data is alive.
            self.jump =
                unsafe { jx_guard(self.context, operation, &mut job, self.temporaries_floor) };
        }
        if self.jump == 0 { Ok(job) } else { Err(Error::Jump) }
    }

    /// # Safety
    /// As for `guard`, and the operation must leave a scalar.
    #[inline(always)]
    pub(crate) unsafe fn guard_for_scalar(
        &mut self,
        operation: Operation,
        job: Job,
    ) -> Result<Scalar> {
        // SAFETY: the caller has promised both.
        Ok(unsafe { self.guard(operation, job)?.result() }.expect("the operation has a result"))
    }

    /// The jump that the glue must resume, whatever became of its `Error`.
    #[inline(always)]
    pub fn pending_jump(&self) -> Option<c_int> {
        (self.jump != 0).then_some(self.jump)
    }

    /// Whether values that this call has dropped are waiting to be freed.
    #[inline]
    pub fn has_dropped_values(&self) -> bool {
        // SAFETY: the context points into its interpreter.
        unsafe { *self.context.as_ref().last_temporary > self.temporaries_floor }
    }

    /// For a long loop that drops values, and might never call back.
    pub fn free_dropped_values(&mut self) -> Result<()> {
        // SAFETY: the operation reads nothing.
        unsafe { self.guard(jx_do_nothing, Job::NONE) }.map(drop)
    }
}
