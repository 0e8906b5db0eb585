//! The methods that make a coder, and that set and get its options.

use super::{Call, Reply};
use crate::coder::{Coder, Slot};
use crate::options::{Flags, Options, Reading};
use crate::perl::{HAS_CORE_BOOLEANS, Owned, Result, Str, USES_INTERNALS, Value};
use json_core::scan::Simd;

pub fn new(call: &mut Call) -> Result<Reply> {
    let (class, heap) = (call.perl.make_class(&call.argument(0))?, call.perl.heap());
    let options = heap.string(Str { bytes: &Options::DEFAULT.to_bytes(), is_utf8: false });
    let coder = heap.object(options, &class);
    if call.arguments.count > 1 {
        let arguments: Vec<Owned> =
            [coder.clone()].into_iter().chain(call.arguments.from(1)).collect();
        call.perl.require(c"JSON/XS/Options.pm")?;
        call.perl.call_named(c"JSON::XS::Options::apply", &arguments)?;
    }
    Ok(Reply::One(coder))
}

pub fn set_flag(call: &mut Call, flags: Flags, name: &str, reading: Reading) -> Result<Reply> {
    let coder = call.coder()?;
    let is_on = match (call.arguments.get(1), reading) {
        (None, _) => true,
        (Some(argument), Reading::Integer) => call.perl.unsigned_of(&argument)? as u32 != 0,
        (Some(argument), Reading::Truth) => call.perl.is_true(&argument)?,
    };
    if is_on && !HAS_CORE_BOOLEANS && [Flags::CORE_BOOLS, Flags::NATIVE_TYPES].contains(&flags) {
        return Err(call.perl.croak(format!("{name} needs perl 5.36 or later")));
    }
    coder.update(call.perl, |options| options.set(flags, is_on));
    call.invocant()
}

pub fn pretty(call: &mut Call) -> Result<Reply> {
    set_flag(
        call,
        Flags::INDENT | Flags::SPACE_BEFORE | Flags::SPACE_AFTER,
        "pretty",
        Reading::Integer,
    )
}

pub fn keep_spelling(call: &mut Call) -> Result<Reply> {
    set_flag(call, Flags::KEEP_SPELLING, "_keep_spelling", Reading::Truth)
}

fn coder_and_count(call: &mut Call, default: u64) -> Result<(Coder, u64)> {
    let coder = call.coder()?;
    let count = call.arguments.get(1).map(|argument| call.perl.unsigned_of(&argument));
    Ok((coder, count.unwrap_or(Ok(default))?))
}

pub fn max_depth(call: &mut Call) -> Result<Reply> {
    let (coder, depth) = coder_and_count(call, 1 << 31)?;
    coder.update(call.perl, |options| options.max_depth = depth as u32);
    call.invocant()
}

pub fn max_size(call: &mut Call) -> Result<Reply> {
    let (coder, size) = coder_and_count(call, 0)?;
    coder.update(call.perl, |options| options.max_size = size);
    call.invocant()
}

pub fn indent_length(call: &mut Call) -> Result<Reply> {
    match coder_and_count(call, Options::DEFAULT.indent_length.into())? {
        (coder, length @ ..16) => {
            coder.update(call.perl, |options| options.indent_length = length as u8)
        }
        _ => call.perl.warn(c"The acceptable range of indent_length() is 0 to 15.")?,
    }
    call.invocant()
}

pub fn get_count(call: &mut Call, count_of: fn(Options) -> u64) -> Result<Reply> {
    let options = call.coder()?.options;
    Ok(Reply::One(call.perl.heap().count(count_of(options))))
}

fn copied_argument(call: &mut Call, index: usize) -> Result<Option<Owned>> {
    call.arguments.get(index).map(|argument| call.perl.copy(argument)).transpose()
}

/// A callback, or `None` for undef, which removes one.
fn callback(call: &mut Call, index: usize) -> Result<Option<Owned>> {
    let copy = copied_argument(call, index)?;
    Ok(copy.filter(|copy| !matches!(copy.get(call.perl).value(), Value::Undef)))
}

fn set_callback(call: &mut Call, slot: Slot) -> Result<Reply> {
    let (coder, callback) = (call.coder()?, callback(call, 1)?);
    coder.set_slot(call.perl, slot, callback);
    call.invocant()
}

fn copy_of_slot(call: &Call, coder: &Coder, slot: Slot) -> Option<Owned> {
    coder.slot(call.perl, slot).map(|value| call.perl.heap().copy(value.get(call.perl)))
}

pub fn boolean_values(call: &mut Call) -> Result<Reply> {
    let (coder, no, yes) = (call.coder()?, copied_argument(call, 1)?, copied_argument(call, 2)?);
    coder.set_slot(call.perl, Slot::False, no);
    coder.set_slot(call.perl, Slot::True, yes);
    call.invocant()
}

pub fn get_boolean_values(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    Ok(match [Slot::False, Slot::True].map(|slot| copy_of_slot(call, &coder, slot)) {
        [Some(no), Some(yes)] => Reply::List(call.perl.heap().list([no, yes])),
        _ => Reply::Nothing,
    })
}

pub fn filter_json_object(call: &mut Call) -> Result<Reply> {
    set_callback(call, Slot::ObjectFilter)
}

pub fn filter_single_key(call: &mut Call) -> Result<Reply> {
    let (coder, key, callback) =
        (call.coder()?, call.perl.utf8_of(call.argument(1))?, callback(call, 2)?);
    let perl = &mut *call.perl;
    let old = coder.slot(perl, Slot::KeyFilters);
    let key = Str { bytes: &key, is_utf8: !key.is_ascii() };
    let new = perl.hash_with(old.as_ref().map(|old| old.get(perl)), key, callback);
    let is_empty = perl.key_count(new.get(perl)) == Some(0);
    coder.set_slot(perl, Slot::KeyFilters, (!is_empty).then_some(new));
    call.invocant()
}

pub fn sort_by(call: &mut Call) -> Result<Reply> {
    set_callback(call, Slot::SortBy)
}

pub fn get_sort_by(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    call.or_undef(copy_of_slot(call, &coder, Slot::SortBy))
}

pub fn simd(call: &mut Call) -> Result<Reply> {
    Ok(Reply::One(call.perl.heap().text(Simd::selected().name().as_bytes())))
}

pub fn uses_internals(call: &mut Call) -> Result<Reply> {
    Ok(Reply::One(call.perl.heap().boolean(USES_INTERNALS)))
}
