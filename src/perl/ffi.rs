//! The declarations of src/glue, and the layout that its probe reported.

use std::ffi::{c_char, c_int, c_void};
use std::mem::offset_of;
use std::ptr::NonNull;

// Which of the constants are needed depends on the perl.
#[allow(dead_code)]
mod layout {
    include!(concat!(env!("OUT_DIR"), "/layout.rs"));
}
pub use layout::*;

/// The head of any SV, AV or HV.
#[repr(C)]
pub struct Head {
    pub body: *mut u8,
    pub refcount: u32,
    pub flags: u32,
    pub payload: HeadValue,
}

#[repr(C)]
pub union HeadValue {
    pub pointer: *mut u8,
    pub integer: Iv,
}

const _: () = assert!(
    offset_of!(Head, body) == SV_BODY
        && offset_of!(Head, refcount) == SV_REFCOUNT
        && offset_of!(Head, flags) == SV_FLAGS
        && offset_of!(Head, payload) == SV_PAYLOAD
);

pub type Raw = NonNull<Head>;

#[repr(C)]
pub struct Context {
    interpreter: *mut c_void,
    pub free_heads: *mut *mut Head,
    pub head_count: *mut Iv,
    pub free_bodies: *mut *mut u8,
    pub undef: Raw,
    pub yes: Raw,
    pub no: Raw,
    pub placeholder: Raw,
    pub state: *mut c_void,
    mortals_at_jump: isize,
    stack: [*mut c_char; 2],
}

#[repr(C)]
pub struct Job {
    pub subject: Option<Raw>,
    pub arguments: *const Raw,
    pub argument_count: usize,
    pub name: *const c_char,
    pub wants_list: bool,
    pub number: Uv,
    pub result: Option<super::Owned>,
}

/// Only `jx_guard` calls one, so its real signature does not matter here.
pub type Operation = unsafe extern "C" fn();

type Cx = NonNull<Context>;

unsafe extern "C" {
    pub fn jx_guard(context: Cx, operation: Operation, job: &mut Job) -> c_int;
    pub fn jx_call();
    pub fn jx_call_named();
    pub fn jx_call_inherited();
    pub fn jx_call_method_of();
    pub fn jx_find_stash();
    pub fn jx_make_stash();
    pub fn jx_is_derived();
    pub fn jx_fetch();
    pub fn jx_stringify();
    pub fn jx_to_unsigned();
    pub fn jx_to_truth();
    pub fn jx_warn();
    pub fn jx_release();
    pub fn jx_array_length();
    pub fn jx_array_element();
    pub fn jx_hash_pairs();
    pub fn jx_tied_value();
    pub fn jx_listed_pairs();
    pub fn jx_make_editable();

    pub fn jx_define(
        context: Cx,
        name: *const c_char,
        prototype: *const c_char,
        is_lvalue: bool,
        method: i32,
    );
    pub fn jx_mortalise(value: Raw);
    pub fn jx_free_plain(context: Cx, scalar: Raw);
    pub fn jx_kept(context: Cx, name: *const c_char) -> Option<Raw>;
    pub fn jx_is_loaded(context: Cx, file: *const c_char) -> bool;
    pub fn jx_take_taint(context: Cx) -> bool;
    pub fn jx_taint(context: Cx, value: Raw);
    pub fn jx_has_stack_room(context: Cx, if_unknown: bool) -> bool;

    pub fn jx_new_of_type(context: Cx, kind: u32) -> Raw;
    #[cfg(not(internals))]
    pub fn jx_new_signed(context: Cx, value: Iv) -> Raw;
    pub fn jx_new_unsigned(context: Cx, value: Uv) -> Raw;
    pub fn jx_new_double(context: Cx, value: f64) -> Raw;
    #[cfg(not(internals))]
    pub fn jx_new_reference(context: Cx, referent: Raw) -> Raw;
    pub fn jx_new_string(context: Cx, bytes: *const u8, length: usize, is_utf8: bool) -> Raw;
    pub fn jx_copy(context: Cx, value: Raw) -> Raw;
    pub fn jx_core_boolean(context: Cx, value: Raw) -> c_int;

    pub fn jx_parse_float(context: Cx, digits: *const c_char) -> Raw;
    pub fn jx_print_float(context: Cx, value: Raw, digits: c_int) -> Raw;
    pub fn jx_are_floats_equal(left: Raw, right: Raw) -> bool;
    pub fn jx_float_to_double(value: Raw) -> f64;

    pub fn jx_append(context: Cx, text: Raw, bytes: *const u8, length: usize);
    pub fn jx_reserve(context: Cx, text: Raw, capacity: usize);
    pub fn jx_chop(context: Cx, text: Raw, length: usize);
    pub fn jx_shrink(context: Cx, text: Raw);
    pub fn jx_overwrite(context: Cx, text: Raw, bytes: *const u8);

    #[cfg(not(internals))]
    pub fn jx_new_array(context: Cx, elements: *const Raw, count: usize) -> Raw;
    pub fn jx_copy_hash(context: Cx, hash: Option<Raw>) -> Raw;
    pub fn jx_hash_store(context: Cx, hash: Raw, key: Raw, value: Option<Raw>);
    pub fn jx_key_count(context: Cx, hash: Raw) -> usize;
    pub fn jx_look_up_first_key(
        context: Cx,
        table: Raw,
        hash: Raw,
        value: &mut Option<Raw>,
    ) -> Option<Raw>;

    pub fn jx_stash(context: Cx, name: *const c_char) -> Raw;

    pub fn jx_bless(context: Cx, reference: Raw, stash: Raw);
    pub fn jx_stash_name(stash: Raw, length: &mut usize, is_utf8: &mut bool) -> *const u8;
    pub fn jx_tie(context: Cx, hash: Raw, object: Raw, is_freed_later: bool);
    pub fn jx_tied_object(context: Cx, hash: Raw) -> Option<Raw>;
    pub fn jx_locate_message(context: Cx, message: Raw) -> Raw;

    pub fn jx_attach(context: Cx, owner: Raw, payload: *mut c_void);
    pub fn jx_attachment(context: Cx, owner: Raw, payload: &mut *mut c_void) -> Option<Raw>;
    pub fn jx_set_slot(context: Cx, slots: Raw, index: usize, value: Option<Raw>);
}

/// The place of a field in a value's body.
///
/// # Safety
/// The value must be alive. Its type must have this field before the result is used.
#[inline(always)]
pub unsafe fn field<T>(value: Raw, offset: usize) -> *mut T {
    // SAFETY: the value is alive. A body's pointer may lie before its memory, so the sum wraps.
    unsafe { (*value.as_ptr()).body.wrapping_add(offset).cast() }
}
