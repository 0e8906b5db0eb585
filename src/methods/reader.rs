//! `reader`, and the methods of what it makes.

use super::{Call, MANY, Method, Reply, Want, method};
use crate::dialect::{Problem, Result, TextKind};
use crate::library::Helper;
use crate::objects::{Reader, ReaderSetup};
use perl_api::{Perl, Scalar, View};

pub static CODER_METHODS: &[Method] =
    &[method("reader", "self, source, %options", 2..=MANY, create)];

pub static METHODS: &[Method] = &[
    method("next", "self", 1..=1, next),
    method("key", "self", 1..=1, key),
    method("line", "self", 1..=1, line),
    method("envelope", "self", 1..=1, envelope),
    method("_check", "self", 1..=1, check),
];

const PREPARE: Helper = Helper { file: c"JSON/XS/Reader.pm", name: c"JSON::XS::Reader::_prepare" };

fn create(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    let (config, perl) = (coder.config(call.perl, call.runtime), &mut *call.perl);
    let is_octets = perl.heap().boolean(config.plan.decode.text == TextKind::Octets);
    let [source, path, is_tainted, at, lines, pick, filter, on_error, envelope] =
        PREPARE.call(perl, &[&[is_octets], &call.arguments[1..]].concat())?;
    let setup = ReaderSetup {
        source,
        is_tainted: perl.is_true(&is_tainted)?,
        path: text_if_defined(perl, path)?,
        at: text_if_defined(perl, at)?,
        is_lines: perl.is_true(&lines)?,
        pick: texts_if_array(perl, &pick)?,
        filter: text_if_defined(perl, filter)?,
        on_error: (!on_error.view(perl).is_undef()).then_some(on_error),
        keeps_envelope: perl.is_true(&envelope)?,
    };
    Reader::create(perl, &coder, &config, setup).map(Reply::One)
}

fn text_if_defined(perl: &mut Perl, value: Scalar) -> Result<Option<Vec<u8>>> {
    Ok((!value.view(perl).is_undef()).then(|| perl.utf8_of(value)).transpose()?)
}

fn texts_if_array(perl: &mut Perl, value: &Scalar) -> Result<Option<Vec<Vec<u8>>>> {
    let Some(array) = value.view(perl).referent().and_then(View::as_array) else { return Ok(None) };
    let elements: Vec<Scalar> = array.slots().flatten().map(View::retain).collect();
    elements.into_iter().map(|element| Ok(Some(perl.utf8_of(element)?))).collect()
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

fn envelope(call: &mut Call) -> Result<Reply> {
    reader(call)?.envelope(call.perl, call.runtime).map(Reply::One)
}

fn check(call: &mut Call) -> Result<Reply> {
    reader(call)?.check(call.perl, call.runtime)?;
    call.boolean(true)
}
