//! Everything that may run Perl code or die. It all goes through the guard in the glue, which
//! turns perl's long jump into an `Err`, so that Rust unwinds as usual.

use super::ffi::*;
use super::{Class, Owned, Perl, Str, Value};
use std::ffi::CStr;

/// Why a method ends without a result.
pub enum Failure {
    /// An exception that we raise.
    Croak(Owned),
    /// A `die` or `exit` that is under way, and that the glue resumes.
    Jump,
}

pub type Result<T> = std::result::Result<T, Failure>;

/// What a call in list context gave, as copies.
pub enum Returned {
    Nothing,
    One(Owned),
    /// An array.
    Several(Owned),
}

impl Job {
    #[inline(always)]
    fn on(subject: Option<&Owned>) -> Self {
        let (arguments, name) = (std::ptr::null(), std::ptr::null());
        let subject = subject.map(Owned::raw);
        Self {
            subject,
            arguments,
            argument_count: 0,
            name,
            wants_list: false,
            number: 0,
            result: None,
        }
    }

    #[inline(always)]
    fn with(self, arguments: &[Owned]) -> Self {
        Self { arguments: arguments.as_ptr().cast(), argument_count: arguments.len(), ..self }
    }

    #[inline(always)]
    fn named(self, name: &CStr) -> Self {
        Self { name: name.as_ptr(), ..self }
    }

    #[inline(always)]
    fn value(self) -> Owned {
        self.result.expect("the operation has a result")
    }

    #[inline(always)]
    fn returned(self) -> Returned {
        match (self.number, self.result) {
            (1, Some(value)) => Returned::One(value),
            (_, Some(array)) => Returned::Several(array),
            (_, None) => Returned::Nothing,
        }
    }
}

impl Perl {
    /// Private, since each operation has demands on its job, which the wrappers below meet.
    #[inline(always)]
    fn guard(&mut self, operation: Operation, mut job: Job) -> Result<Job> {
        if self.jump == 0 {
            // SAFETY: the wrapper owns what the job points to, and no view of Perl's data is alive.
            self.jump = unsafe { jx_guard(self.context, operation, &mut job) };
        }
        if self.jump == 0 { Ok(job) } else { Err(Failure::Jump) }
    }

    /// An exception with a message in UTF-8.
    #[cold]
    pub fn croak(&self, message: impl AsRef<[u8]>) -> Failure {
        Failure::Croak(self.heap().text(message.as_ref()))
    }

    /// The message as `die` would finish it here.
    pub fn locate(&self, message: Str) -> Owned {
        let message = self.heap().string(message);
        // SAFETY: it is a plain string, and the function returns a new one.
        unsafe { Owned::from_raw(jx_locate_message(self.context, message.raw())) }
    }

    pub fn warn(&mut self, message: &CStr) -> Result<()> {
        self.guard(jx_warn, Job::on(None).named(message)).map(drop)
    }

    /// Calls a code reference, or a sub by the name in `code`, in list context.
    #[inline]
    pub fn call_for_list(&mut self, code: &Owned, arguments: &[Owned]) -> Result<Returned> {
        let job = Job { wants_list: true, ..Job::on(Some(code)).with(arguments) };
        self.guard(jx_call, job).map(Job::returned)
    }

    pub fn call(&mut self, code: &Owned, arguments: &[Owned]) -> Result<Owned> {
        self.guard(jx_call, Job::on(Some(code)).with(arguments)).map(Job::value)
    }

    pub fn call_named(&mut self, name: &CStr, arguments: &[Owned]) -> Result<Owned> {
        self.guard(jx_call_named, Job::on(None).named(name).with(arguments)).map(Job::value)
    }

    /// `None` if the class neither has nor inherits the method.
    #[inline]
    pub fn call_method(
        &mut self,
        class: &Class,
        name: &CStr,
        arguments: &[Owned],
        wants_list: bool,
    ) -> Result<Option<Returned>> {
        let job = Job { wants_list, ..Job::on(Some(&class.0)).named(name).with(arguments) };
        let job = self.guard(jx_call_inherited, job)?;
        Ok((job.number != Uv::MAX).then(|| job.returned()))
    }

    /// Calls a method in scalar context, with a new reference to `object` as its only argument.
    #[inline]
    pub fn call_method_of(
        &mut self,
        class: &Class,
        name: &CStr,
        object: &Owned,
    ) -> Result<Option<Owned>> {
        let job = Job::on(Some(&class.0)).named(name).with(std::slice::from_ref(object));
        Ok(self.guard(jx_call_method_of, job)?.result)
    }

    /// Loads a module by its file name, leaving `$@` and `$!` alone.
    pub fn require(&mut self, file: &CStr) -> Result<()> {
        // SAFETY: the name is terminated.
        if !unsafe { jx_is_loaded(self.context, file.as_ptr()) } {
            self.call_named(c"JSON::XS::_require", &[self.heap().text(file.to_bytes())])?;
        }
        Ok(())
    }

    /// The package of this name, if it exists.
    pub fn find_class(&mut self, name: &Owned) -> Result<Option<Class>> {
        Ok(self.guard(jx_find_stash, Job::on(Some(name)))?.result.map(Class))
    }

    /// The package of this name, which is made if need be.
    pub fn make_class(&mut self, name: &Owned) -> Result<Class> {
        Ok(Class(self.guard(jx_make_stash, Job::on(Some(name)))?.value()))
    }

    pub fn is_derived(&mut self, reference: &Owned, class: &CStr) -> Result<bool> {
        Ok(self.guard(jx_is_derived, Job::on(Some(reference)).named(class))?.number != 0)
    }

    /// The scalar itself or, if it is magical, a plain copy of what it gives.
    #[inline(always)]
    pub fn fetch(&mut self, scalar: Owned) -> Result<Owned> {
        if scalar.get(self).has(GET_MAGIC) { self.copy(scalar) } else { Ok(scalar) }
    }

    /// A new, plain scalar with the value.
    pub fn copy(&mut self, scalar: Owned) -> Result<Owned> {
        let copy = self.guard(jx_fetch, Job::on(Some(&scalar)))?.value();
        // Under taint checks the copy can have magic too, which only marks it.
        // SAFETY: it is our own new scalar.
        unsafe { (*copy.raw().as_ptr()).flags &= !GET_MAGIC };
        Ok(copy)
    }

    /// A scalar that holds the value's string: the same one, if it does already.
    #[inline(always)]
    pub fn stringify(&mut self, scalar: Owned) -> Result<Owned> {
        match scalar.get(self).value() {
            Value::String(_) => Ok(scalar),
            Value::Several if scalar.get(self).has(HAS_PV) => Ok(scalar),
            _ => self.guard(jx_stringify, Job::on(Some(&scalar))).map(Job::value),
        }
    }

    /// The value's string, in UTF-8.
    pub fn utf8_of(&mut self, scalar: Owned) -> Result<Vec<u8>> {
        let string = self.stringify(scalar)?;
        Ok(string.get(self).string().map(Str::to_utf8).unwrap_or_default().into_owned())
    }

    /// The value as perl casts it to an unsigned integer.
    pub fn unsigned_of(&mut self, scalar: &Owned) -> Result<u64> {
        Ok(self.guard(jx_to_unsigned, Job::on(Some(scalar)))?.number as _)
    }

    #[inline]
    pub fn is_true(&mut self, scalar: &Owned) -> Result<bool> {
        if scalar.get(self).referent().is_some_and(|referent| !referent.has(IS_OBJECT)) {
            return Ok(true);
        }
        Ok(self.guard(jx_to_truth, Job::on(Some(scalar)))?.number != 0)
    }

    /// Drops a reference now rather than at the end of the statement.
    #[inline]
    pub fn release(&mut self, value: Owned) -> Result<()> {
        if value.is_shared() {
            return Ok(());
        }
        if value.get(self).flags() & (TYPE_MASK | IS_REFERENCE) < TYPE_MAGICAL {
            // SAFETY: a scalar of such a type has no class, no magic and no referent.
            unsafe { jx_free_plain(self.context, value.into_raw()) };
            return Ok(());
        }
        self.guard(jx_release, Job { result: Some(value), ..Job::on(None) }).map(drop)
    }

    pub fn release_all(&mut self, values: impl IntoIterator<Item = Owned>) -> Result<()> {
        values.into_iter().try_for_each(|value| self.release(value))
    }

    pub(super) fn force_string(&mut self, scalar: &Owned) -> Result<()> {
        self.guard(jx_make_editable, Job::on(Some(scalar))).map(drop)
    }

    pub(super) fn array_length(&mut self, array: &Owned) -> Result<usize> {
        assert!(array.get(self).is_of_type(TYPE_ARRAY));
        Ok(self.guard(jx_array_length, Job::on(Some(array)))?.number as usize)
    }

    pub(super) fn array_element(&mut self, array: &Owned, index: usize) -> Result<Owned> {
        assert!(array.get(self).is_of_type(TYPE_ARRAY));
        self.guard(jx_array_element, Job { number: index as Uv, ..Job::on(Some(array)) })
            .map(Job::value)
    }

    pub(super) fn tied_value(&mut self, hash: &Owned, key: &Owned) -> Result<Owned> {
        self.guard(jx_tied_value, Job::on(Some(hash)).with(std::slice::from_ref(key)))
            .map(Job::value)
    }

    /// A new array of a hash's keys and values in turn, in the order of `keys`. A tied hash may
    /// stand in for values of its own, which the walk fetches when it comes to them.
    pub fn pairs(&mut self, hash: &Owned) -> Result<Owned> {
        assert!(hash.get(self).is_of_type(TYPE_HASH));
        self.guard(jx_hash_pairs, Job::on(Some(hash))).map(Job::value)
    }

    /// Likewise, for the defined keys in an array, in its order.
    pub fn listed_pairs(&mut self, hash: &Owned, keys: Owned) -> Result<Owned> {
        assert!(hash.get(self).is_of_type(TYPE_HASH) && keys.get(self).is_of_type(TYPE_ARRAY));
        self.guard(jx_listed_pairs, Job::on(Some(hash)).with(&[keys])).map(Job::value)
    }
}
