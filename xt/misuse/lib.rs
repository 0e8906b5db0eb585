//! Safe code that gives perl-api what it would rather not have. xt/misuse.t supplies the values,
//! and judges the outcomes.

use perl_api::*;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

unsafe extern "C" {
    fn jx_start_context(interpreter: *mut c_void, context: *mut Context);
}

/// An XSUB of a threaded perl. It asks `main::next_case` what to do, and tells `main::report`.
///
/// # Safety
/// Only perl may call it.
#[unsafe(no_mangle)]
unsafe extern "C" fn misuse(interpreter: *mut c_void, _: *mut c_void) {
    let mut context = MaybeUninit::uninit();
    // SAFETY: the interpreter is the running one, and its context outlives every value made here.
    let perl = &mut unsafe {
        jx_start_context(interpreter, context.as_mut_ptr());
        Perl::new(NonNull::from(context.assume_init_mut()))
    };
    let case = perl.call_named(c"main::next_case", &[]).expect("a case");
    let case = case.view(perl).referent().and_then(View::as_array).expect("an array");
    let [name, argument] = [0, 1].map(|index| case.slot(index).expect("two elements").retain());
    let name = String::from_utf8(perl.utf8_of(name).expect("a name")).expect("ASCII");
    match attempt(perl, &name, argument) {
        Ok(outcome) => _ = perl.call_named(c"main::report", &[outcome]),
        // Perl has unwound its own stacks, so only the exit is left.
        Err(Error::Jump) => println!("a die came back as an error"),
        Err(error) => {
            _ = perl
                .call_named(c"main::report", &[perl.heap().text(format!("{error:?}").as_bytes())])
        }
    }
    std::process::exit(0);
}

fn attempt(perl: &mut Perl, name: &str, argument: Scalar) -> Result<Scalar> {
    let heap = perl.heap();
    let hash = argument.view(perl).referent().and_then(View::as_hash).map(View::retain);
    match name {
        "copy_hash" => Ok(heap.reference(perl.copy_hash(&hash.expect("a hash"))?)),
        "look_up_only_key" => {
            let single = heap.record([("absent", heap.count(1))]);
            Ok(heap
                .count(perl.look_up_only_key(&hash.expect("a hash"), &single)?.iter().len() as u64))
        }
        "tainted" => Ok(heap.tainted(heap.boolean(true))),
        "object" => {
            let class = perl.make_class(&argument)?;
            let blessed = heap.object(heap.undef(), &class)?;
            let referent = blessed.view(perl).referent().expect("a reference").retain();
            drop(blessed);
            perl.free_dropped_values()?;
            heap.object(referent, &class)
        }
        "forgotten_walk" => walk_after_a_forgotten_one(perl, argument),
        _ => panic!("no such case"),
    }
}

/// Returns the depth at which the second walk starts, once the first one's data is gone.
fn walk_after_a_forgotten_one(perl: &mut Perl, data: Scalar) -> Result<Scalar> {
    let (mut memory, class) = (WalkMemory::default(), perl.own_class(c"Unused")?);
    let mut walk = Walk::new(perl, &mut memory, data, &class, usize::MAX);
    walk.enter_hash(KeyOrder::Stored).expect("a plain hash");
    std::mem::forget(walk);
    perl.call_named(c"main::free_the_data", &[])?;
    let mut walk = Walk::new(perl, &mut memory, perl.heap().undef(), &class, usize::MAX);
    let depth = walk.depth();
    Ok(walk.perl().heap().count(depth as u64))
}
