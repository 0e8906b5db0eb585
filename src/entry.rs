//! The functions that the glue calls. No panic and no Perl exception crosses them.

use crate::methods::{self, Arguments, Call, Reply, Want};
use crate::perl::{Context, Failure, Owned, Perl, Raw, Result};
use crate::runtime::Runtime;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

/// As in glue.h.
#[repr(i32)]
enum Outcome {
    Nothing,
    One,
    List,
    Croak,
    Jump,
}

unsafe extern "C" {
    fn jx_boot(interpreter: *mut c_void, cv: *mut c_void);
}

/// What XSLoader calls. Without threads there is one argument, and the other does no harm.
///
/// # Safety
/// Only perl may call it.
#[unsafe(export_name = "boot_JSON__XS")]
unsafe extern "C" fn boot(interpreter: *mut c_void, cv: *mut c_void) {
    // SAFETY: the arguments are perl's. If it dies, this frame has nothing to drop.
    unsafe { jx_boot(interpreter, cv) }
}

/// # Safety
/// `context` must be the running interpreter's.
#[unsafe(no_mangle)]
unsafe extern "C" fn json_xs_define_methods(context: NonNull<Context>) {
    // SAFETY: nothing else of ours runs yet.
    methods::define_all(&unsafe { Perl::new(context) });
}

#[unsafe(no_mangle)]
extern "C" fn json_xs_free_state(_: Option<Box<Runtime>>) {}

/// # Safety
/// `context` must be the running interpreter's, and `arguments` point to `count` live values.
#[unsafe(no_mangle)]
unsafe extern "C" fn json_xs_run(
    context: NonNull<Context>,
    method: usize,
    arguments: *const Raw,
    count: usize,
    want: c_int,
    reply: &mut Option<Raw>,
) -> c_int {
    // SAFETY: an outer call of ours can only be waiting for the Perl code that has called us.
    let mut perl = unsafe { Perl::new(context) };
    let result = catch_unwind(AssertUnwindSafe(|| {
        // SAFETY: they are alive. Perl's stack counts no references, so we must.
        let arguments = (0..count).map(|index| unsafe { Owned::retain(*arguments.add(index)) });
        let arguments = Arguments::new(arguments);
        // SAFETY: the context is the running interpreter's.
        let runtime = unsafe { runtime(&mut perl, context)? };
        let _running = runtime.enter(&perl)?;
        let want = [Want::Void, Want::Scalar, Want::List][want as usize];
        methods::run(method, &mut Call { perl: &mut perl, runtime, arguments, want })
    }));
    if let Some(jump) = perl.pending_jump() {
        return Outcome::Jump as c_int + jump;
    }
    let (outcome, value) =
        match result.unwrap_or_else(|_| Err(perl.croak("JSON::XS: internal error"))) {
            Ok(Reply::Nothing) | Err(Failure::Jump) => return Outcome::Nothing as c_int,
            Ok(Reply::One(value)) => (Outcome::One, value),
            Ok(Reply::List(array)) => (Outcome::List, array),
            Err(Failure::Croak(exception)) => (Outcome::Croak, exception),
        };
    *reply = Some(value.into_raw());
    outcome as c_int
}

/// # Safety
/// `context` must be the running interpreter's.
#[inline(always)]
unsafe fn runtime<'a>(perl: &mut Perl, context: NonNull<Context>) -> Result<&'a Runtime> {
    // SAFETY: the state is null or a runtime, which is freed only when no method runs.
    unsafe {
        let state = &raw mut (*context.as_ptr()).state;
        if (*state).is_null() {
            *state = Box::into_raw(Runtime::new(perl)?).cast();
        }
        Ok(&*(*state).cast())
    }
}
