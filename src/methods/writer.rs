//! `writer`, and those methods of what it makes that are not in lib/JSON/XS/Writer.pm.

use super::texts::encode_with;
use super::{Call, MANY, Method, Reply, method};
use crate::dialect::Result;
use crate::encode::Frame;
use crate::library;
use crate::objects::Writer;
use perl_api::Str;

pub static CODER_METHODS: &[Method] =
    &[method("writer", "self, target, %options", 2..=MANY, create)];

pub static METHODS: &[Method] = &[
    method("write", "self, scalar[, types]", 2..=3, write),
    method("_start", "self, before_first, between, depth, is_lines", 5..=5, start),
    method("_take", "self", 1..=1, take),
    method("_resume", "self", 1..=1, |call| {
        writer(call)?.resume();
        Ok(Reply::Nothing)
    }),
    method("_is_of_this_thread", "self", 1..=1, |call| {
        let is_ours = writer(call).is_ok();
        call.boolean(is_ours)
    }),
];

fn create(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    library::require(call.perl, c"JSON/XS/Writer.pm")?;
    let writer = Writer::create(call.perl, &coder)?;
    let mut arguments = call.arguments.to_vec();
    arguments[0] = writer.clone();
    call.perl.call_named(c"JSON::XS::Writer::_open", &arguments)?;
    Ok(Reply::One(writer))
}

#[inline]
fn writer(call: &mut Call) -> Result<Writer> {
    Writer::from_invocant(call.perl, call.argument(0))
}

/// Room is made first, so that a call that croaks has added nothing.
fn write(call: &mut Call) -> Result<Reply> {
    let writer = writer(call)?;
    if !writer.has_room()? {
        call.perl.call_named(c"JSON::XS::Writer::_make_room", &call.arguments[..1])?;
    }
    let (config, value) = (writer.config(call.perl, call.runtime), call.argument(1));
    let types = call.arguments.get(2);
    writer
        .emitter()?
        .record(|buffer| encode_with(call, &config, value, types, buffer).map(drop))?;
    call.boolean(true)
}

fn start(call: &mut Call) -> Result<Reply> {
    let writer = writer(call)?;
    let (arguments, perl) = (call.arguments, &mut *call.perl);
    let bytes =
        |index: usize| arguments[index].view(perl).string().unwrap_or_default().bytes.to_vec();
    let (before_first, between) = (bytes(1), bytes(2));
    let depth = perl.unsigned_of(&arguments[3])? as usize;
    writer.start(Frame { before_first, between, depth }, perl.is_true(&arguments[4])?)?;
    Ok(Reply::Nothing)
}

/// Gives undef in the middle of a record. Until `_resume`, each `write` goes to `_make_room` first.
fn take(call: &mut Call) -> Result<Reply> {
    let writer = writer(call)?;
    let Ok(mut emitter) = writer.emitter() else { return call.or_undef(None) };
    let bytes = call.perl.heap().string(Str::octets(emitter.text()));
    emitter.clear();
    writer.pause();
    Ok(Reply::One(bytes))
}
