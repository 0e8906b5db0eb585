//! What each interpreter keeps between calls: a few constants, and working memory. No results.

use crate::perl::{Class, Owned, Perl, Result, Sv};
use crate::{decode, encode};
use json_core::error::Cause;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};

pub struct Runtime {
    /// What the false and the true object refer to.
    pub booleans: [Owned; 2],
    pub boolean_class: Class,
    pub coder_class: Class,
    pub decoding: Pool<decode::Memory>,
    pub encoding: Pool<encode::Memory>,
    /// How many of our methods are running, each within a callback of the one before.
    running: Cell<usize>,
}

pub struct Running<'a>(&'a Cell<usize>);

impl Runtime {
    #[cold]
    pub fn new(perl: &mut Perl) -> Result<Box<Self>> {
        let (Some(no), Some(yes)) = (perl.kept(c"JSON::XS::false"), perl.kept(c"JSON::XS::true"))
        else {
            return Err(perl.croak("JSON::XS has not finished loading"));
        };
        Ok(Box::new(Self {
            booleans: [no, yes],
            boolean_class: perl.class(c"JSON::PP::Boolean"),
            coder_class: perl.class(c"JSON::XS"),
            decoding: Pool::default(),
            encoding: Pool::default(),
            running: Cell::new(0),
        }))
    }

    /// Callbacks that call us again do use the C stack, so this refuses before it overflows.
    #[inline(always)]
    pub fn enter(&self, perl: &Perl) -> Result<Running<'_>> {
        const SAFE_ON_AN_UNKNOWN_STACK: usize = 100;
        const MOST: usize = 20_000;
        let running = self.running.get();
        if running > 0
            && (running > MOST || !perl.has_stack_room(running < SAFE_ON_AN_UNKNOWN_STACK))
        {
            return Err(perl.croak(Cause::TooDeep.message()));
        }
        self.running.set(running + 1);
        Ok(Running(&self.running))
    }

    #[inline(always)]
    pub fn is_boolean(&self, referent: Sv) -> bool {
        self.boolean_class.is_that_of(referent) && referent.is_scalar()
    }

    /// What passes when `allow_nonref` is off.
    pub fn is_reference(&self, value: Sv) -> bool {
        value.referent().is_some_and(|referent| !self.is_boolean(referent))
    }
}

impl Drop for Running<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

/// Working memory for one call at a time, and for one that a callback makes within it.
#[derive(Default)]
pub struct Pool<T> {
    idle: Cell<Option<Box<T>>>,
    spare: Cell<Option<Box<T>>>,
}

pub struct Lease<'a, T>(&'a Pool<T>, Option<Box<T>>);

impl<T: Default> Pool<T> {
    #[inline(always)]
    pub fn lease(&self) -> Lease<'_, T> {
        Lease(self, Some(self.idle.take().or_else(|| self.spare.take()).unwrap_or_default()))
    }
}

impl<T> Deref for Lease<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.1.as_ref().expect("held until dropped")
    }
}

impl<T> DerefMut for Lease<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.1.as_mut().expect("held until dropped")
    }
}

impl<T> Drop for Lease<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(other) = self.0.idle.replace(self.1.take()) {
            self.0.spare.set(Some(other));
        }
    }
}
