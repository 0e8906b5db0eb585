//! `reader`, and the methods of what it makes.

use super::{Call, MANY, Method, Reply, Want, method};
use crate::dialect::{Problem, Result, TextKind};
use crate::library::Helper;
use crate::objects::{Reader, ReaderSetup};
use perl_api::Scalar;

pub static CODER_METHODS: &[Method] =
    &[method("reader", "self, source, %options", 2..=MANY, create)];

pub static METHODS: &[Method] = &[
    method("next", "self", 1..=1, next),
    method("key", "self", 1..=1, key),
    method("line", "self", 1..=1, line),
    method("_check", "self", 1..=1, check),
];

const PREPARE: Helper = Helper { file: c"JSON/XS/Reader.pm", name: c"JSON::XS::Reader::_prepare" };

fn create(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    let (config, perl) = (coder.config(call.perl, call.runtime), &mut *call.perl);
    let is_octets = perl.heap().boolean(config.plan.decode.text == TextKind::Octets);
    let [source, path, pointer, is_lines, is_tainted] =
        PREPARE.call(perl, &[&[is_octets], &call.arguments[1..]].concat())?;
    let mut text_if_defined =
        |value: Scalar| (!value.view(perl).is_undef()).then(|| perl.utf8_of(value)).transpose();
    let (path, pointer) = (text_if_defined(path)?, text_if_defined(pointer)?);
    let (is_lines, is_tainted) = (perl.is_true(&is_lines)?, perl.is_true(&is_tainted)?);
    Reader::create(
        perl,
        &coder,
        &config,
        ReaderSetup { source, path, pointer, is_lines, is_tainted },
    )
    .map(Reply::One)
}

fn reader(call: &mut Call) -> Result<Reader> {
    Reader::from_invocant(call.perl, call.argument(0))
}

fn next(call: &mut Call) -> Result<Reply> {
    let reader = reader(call)?;
    let Some(value) = reader.next(call.perl, call.runtime)? else { return Ok(Reply::Nothing) };
    if call.want == Want::Scalar && !call.perl.is_true(&value)? {
        return Err(Problem::FalseRecord { line: reader.line()?.unwrap_or_default() }.into());
    }
    Ok(Reply::One(value))
}

fn key(call: &mut Call) -> Result<Reply> {
    let key = reader(call)?.key(call.perl)?;
    call.or_undef(key)
}

fn line(call: &mut Call) -> Result<Reply> {
    let line = reader(call)?.line()?;
    call.or_undef(line.map(|line| call.perl.heap().count(line)))
}

fn check(call: &mut Call) -> Result<Reply> {
    reader(call)?.check(call.perl, call.runtime)?;
    call.boolean(true)
}
