//! The methods of a coder's incremental parser.

use super::{Call, Method, Reply, Want, method};
use crate::dialect::Result;
use crate::objects::Incremental;
use perl_api::SubKind;

pub static METHODS: &[Method] = &[
    method("incr_parse", "self, jsonstr= 0", 1..=2, parse),
    method("incr_text", "self", 1..=1, |call| parser(call)?.text().map(Reply::One))
        .of_kind(SubKind::Lvalue),
    method("incr_skip", "self", 1..=1, |call| parser(call)?.skip().map(|()| Reply::Nothing)),
    method("incr_reset", "self", 1..=1, reset),
];

fn parser<'a>(call: &'a mut Call) -> Result<Incremental<'a>> {
    let coder = call.coder()?;
    Incremental::new(call.perl, call.runtime, coder)
}

fn parse(call: &mut Call) -> Result<Reply> {
    let chunk = call.arguments.get(1).cloned();
    let most = match call.want {
        Want::Void => 0,
        Want::Scalar => 1,
        Want::List => usize::MAX,
    };
    let mut values = parser(call)?.parse(chunk, most)?;
    Ok(match values.len() {
        0 | 1 => values.pop().map_or(Reply::Nothing, Reply::One),
        _ => Reply::List(call.perl.heap().array(&mut values, 0)),
    })
}

fn reset(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    Incremental::reset(call.perl, &coder);
    Ok(Reply::Nothing)
}
