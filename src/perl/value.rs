//! Perl's values: borrowed ones, owned ones, and what they hold.

use super::ffi::{self, *};
use super::{Float, Perl};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::marker::PhantomData;

/// One counted reference to a value.
#[repr(transparent)]
pub struct Owned(Raw);

impl Owned {
    /// # Safety
    /// The caller must own a reference to `value`, and gives it up.
    #[inline(always)]
    pub unsafe fn from_raw(value: Raw) -> Self {
        Self(value)
    }

    /// # Safety
    /// `value` must be alive.
    #[inline(always)]
    pub unsafe fn retain(value: Raw) -> Self {
        // SAFETY: it is alive.
        unsafe { (*value.as_ptr()).refcount += 1 };
        Self(value)
    }

    #[inline(always)]
    pub fn into_raw(self) -> Raw {
        std::mem::ManuallyDrop::new(self).0
    }

    #[inline(always)]
    pub(super) fn raw(&self) -> Raw {
        self.0
    }

    #[inline(always)]
    pub fn get<'p>(&'p self, _: &'p Perl) -> Sv<'p> {
        Sv(self.0, PhantomData)
    }

    #[inline(always)]
    pub fn is(&self, other: Sv) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    pub(super) fn is_shared(&self) -> bool {
        // SAFETY: we keep it alive.
        unsafe { (*self.0.as_ptr()).refcount > 1 }
    }
}

/// Another reference to the same value, not a copy of it.
impl Clone for Owned {
    #[inline(always)]
    fn clone(&self) -> Self {
        // SAFETY: we keep it alive.
        unsafe { Self::retain(self.0) }
    }
}

/// Freeing could run a destructor, so the last reference only makes the value mortal.
impl Drop for Owned {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: we give up our own reference, and the value stays alive either way.
        unsafe {
            if self.is_shared() {
                (*self.0.as_ptr()).refcount -= 1;
            } else {
                jx_mortalise(self.0);
            }
        }
    }
}

/// A value that is alive and unchanged for as long as no Perl code runs. Equality is identity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sv<'p>(Raw, PhantomData<&'p Perl>);

#[derive(Clone, Copy)]
pub struct Str<'a> {
    pub bytes: &'a [u8],
    /// Otherwise each byte is a character.
    pub is_utf8: bool,
}

impl<'a> Str<'a> {
    pub fn to_utf8(self) -> Cow<'a, [u8]> {
        if self.is_utf8 || self.bytes.is_ascii() {
            return self.bytes.into();
        }
        self.bytes.iter().map(|&byte| char::from(byte)).collect::<String>().into_bytes().into()
    }

    /// By code point, which is the order of UTF-8's bytes too.
    pub fn compare(self, other: Self) -> Ordering {
        match self.is_utf8 == other.is_utf8 {
            true => self.bytes.cmp(other.bytes),
            false => self.to_utf8().cmp(&other.to_utf8()),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Integer {
    pub is_negative: bool,
    pub magnitude: u64,
}

/// What a scalar holds.
pub enum Value<'p> {
    String(Str<'p>),
    Integer(Integer),
    Float(Float<'p>),
    Reference(Sv<'p>),
    Undef,
    /// More than one of a string, an integer and a float.
    Several,
    /// Unknown until it is fetched.
    Magical,
    Regexp,
    Glob,
}

/// What a reference refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Referent {
    Array,
    Hash,
    Object,
    Scalar,
    Other,
}

impl<'p> Sv<'p> {
    /// # Safety
    /// `value` must be alive for `'p`, and no Perl code may run in that time.
    #[inline(always)]
    pub(super) unsafe fn new(value: Raw) -> Self {
        Self(value, PhantomData)
    }

    #[inline(always)]
    pub(super) fn raw(self) -> Raw {
        self.0
    }

    #[inline(always)]
    pub fn retain(self) -> Owned {
        // SAFETY: it is alive.
        unsafe { Owned::retain(self.0) }
    }

    #[inline(always)]
    pub fn flags(self) -> u32 {
        // SAFETY: it is alive.
        unsafe { (*self.0.as_ptr()).flags }
    }

    #[inline(always)]
    pub(super) fn has(self, any_of: u32) -> bool {
        self.flags() & any_of != 0
    }

    #[inline(always)]
    pub(super) fn is_of_type(self, kind: u32) -> bool {
        self.flags() & TYPE_MASK == kind
    }

    /// Goes by the private flags, as JSON::XS does.
    #[inline(always)]
    pub fn value(self) -> Value<'p> {
        let held = self.flags() & (HAS_PV | HAS_IV | HAS_NV | IS_REFERENCE | GET_MAGIC);
        // One test after another, most likely first, is faster here than a jump table.
        // SAFETY: each flag says that the field which is read under it is valid.
        unsafe {
            if held & !HAS_PV == 0 {
                if held != 0 {
                    return Value::String(self.string_unchecked());
                }
                return match self.flags() & TYPE_MASK {
                    ..TYPE_REGEXP => Value::Undef,
                    TYPE_REGEXP => Value::Regexp,
                    _ if self.has(IS_GLOB) => Value::Glob,
                    _ => Value::Undef,
                };
            }
            if held & !IS_REFERENCE == 0 {
                Value::Reference(Self::new(Raw::new_unchecked(self.pointer().cast())))
            } else if held & !HAS_IV == 0 {
                Value::Integer(self.integer_unchecked())
            } else if held & !HAS_NV == 0 {
                Value::Float(Float::new(self))
            } else if held & GET_MAGIC != 0 {
                Value::Magical
            } else {
                Value::Several
            }
        }
    }

    /// The string that is stored in the scalar, whatever else is, and without fetching.
    #[inline(always)]
    pub fn string(self) -> Option<Str<'p>> {
        // SAFETY: the flag says that there is one.
        self.has(HAS_PV).then(|| unsafe { self.string_unchecked() })
    }

    /// The stored integer, if it is the scalar's exact value.
    pub fn exact_integer(self) -> Option<Integer> {
        let is_exact = self.has(PUBLIC_IV) || self.has(HAS_IV) && !self.has(HAS_NV);
        // SAFETY: the flags say that there is one.
        is_exact.then(|| unsafe { self.integer_unchecked() })
    }

    pub fn float(self) -> Option<Float<'p>> {
        // SAFETY: the flag says that there is one.
        self.has(HAS_NV).then(|| unsafe { Float::new(self) })
    }

    /// From perl 5.36 on, a number that was printed does not count.
    pub fn was_created_as_string(self) -> bool {
        self.has(PUBLIC_PV)
    }

    #[inline(always)]
    pub fn referent(self) -> Option<Self> {
        let is_reference = self.flags() & (IS_REFERENCE | GET_MAGIC) == IS_REFERENCE;
        // SAFETY: a reference points to its referent, and keeps it alive.
        is_reference.then(|| unsafe { Self::new(Raw::new_unchecked(self.pointer().cast())) })
    }

    #[inline(always)]
    pub fn kind(self) -> Referent {
        match self.flags() & (TYPE_MASK | IS_OBJECT) {
            TYPE_HASH => Referent::Hash,
            TYPE_ARRAY => Referent::Array,
            _ if self.has(IS_OBJECT) => Referent::Object,
            ..TYPE_ARRAY => Referent::Scalar,
            _ => Referent::Other,
        }
    }

    pub fn is_scalar(self) -> bool {
        self.flags() & TYPE_MASK < TYPE_ARRAY
    }

    /// The class of a blessed value.
    #[inline(always)]
    pub fn stash(self) -> Option<Self> {
        // SAFETY: a blessed value has this field, and holds a reference to its stash.
        self.has(IS_OBJECT)
            .then(|| unsafe { field::<Option<Raw>>(self.0, BODY_STASH).read() })?
            .map(|stash| Self(stash, PhantomData))
    }

    /// The class name of a blessed value.
    pub fn class(self) -> Option<Str<'p>> {
        let (stash, mut length, mut is_utf8) = (self.stash()?, 0, false);
        // SAFETY: a stash holds its name, of which the function gives the length.
        unsafe {
            let name = ffi::jx_stash_name(stash.0, &mut length, &mut is_utf8);
            Some(Str { bytes: std::slice::from_raw_parts(name, length), is_utf8 })
        }
    }

    /// The slots that an array really has, which for a tied one are not its elements.
    #[inline(always)]
    pub fn slots(self) -> Option<impl ExactSizeIterator<Item = Option<Self>>> {
        let slots = self.is_of_type(TYPE_ARRAY).then(|| {
            // SAFETY: it is an array.
            unsafe { self.slots_unchecked() }
        })?;
        Some(slots.iter().map(|slot| slot.map(|element| Self(element, PhantomData))))
    }

    /// # Safety
    /// It must be an array.
    #[inline(always)]
    pub(super) unsafe fn slots_unchecked(self) -> &'p [Option<Raw>] {
        // SAFETY: an array has as many slots as it says, and a pointer unless there are none.
        unsafe {
            match field::<isize>(self.0, ARRAY_LAST).read() {
                ..0 => &[],
                last => std::slice::from_raw_parts(self.pointer().cast(), last as usize + 1),
            }
        }
    }

    #[inline(always)]
    pub(super) fn pointer(self) -> *mut u8 {
        // SAFETY: it is alive, and any bits make a raw pointer.
        unsafe { (*self.0.as_ptr()).payload.pointer }
    }

    /// # Safety
    /// It must hold a string.
    #[inline(always)]
    unsafe fn string_unchecked(self) -> Str<'p> {
        // SAFETY: a string has a length, and that many bytes unless its pointer is null.
        let bytes = unsafe {
            let length = field::<usize>(self.0, BODY_LENGTH).read();
            let start = self.pointer();
            if start.is_null() { &[] } else { std::slice::from_raw_parts(start, length) }
        };
        Str { bytes, is_utf8: self.has(IS_UTF8) }
    }

    /// # Safety
    /// It must hold an integer.
    #[inline(always)]
    unsafe fn integer_unchecked(self) -> Integer {
        // SAFETY: it has this field.
        let value = unsafe { field::<Iv>(self.0, BODY_IV).read() };
        let is_negative = (value < 0) & !self.has(IS_UNSIGNED);
        let magnitude = if is_negative { value.unsigned_abs() } else { value as Uv };
        Integer { is_negative, magnitude: magnitude as _ }
    }
}
