//! The methods for streams, handles and files. The Perl modules that they load do the I/O.

use super::texts::{decode_with, encode_with};
use super::{Call, Reply, Want};
use crate::coder::Coder;
use crate::encode::Destination;
use crate::error::Origin;
use crate::incremental::{self, Session};
use crate::options::Flags;
use crate::perl::{Owned, Result, Sv, Value};
use crate::reader::{Reader, Setup};
use std::ffi::CStr;

pub fn incr_parse(call: &mut Call) -> Result<Reply> {
    let (coder, chunk) = (call.coder()?, call.arguments.get(1));
    let most = match call.want {
        Want::Void => 0,
        Want::Scalar => 1,
        Want::List => usize::MAX,
    };
    let mut values = Session::new(call.perl, &coder)?.parse(call.runtime, chunk, most)?;
    Ok(match values.len() {
        0 | 1 => values.pop().map_or(Reply::Nothing, Reply::One),
        _ => Reply::List(call.perl.heap().array(&mut values, 0)),
    })
}

pub fn incr_text(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    Session::new(call.perl, &coder)?.text().map(Reply::One)
}

pub fn incr_skip(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    Session::new(call.perl, &coder)?.skip().map(|()| Reply::Nothing)
}

pub fn incr_reset(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    incremental::reset(call.perl, &coder);
    Ok(Reply::Nothing)
}

pub fn decode_file(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    read_file(call, coder, call.argument(1))
}

pub fn decode_json_file(call: &mut Call) -> Result<Reply> {
    read_file(call, Coder::for_functions(), call.argument(0))
}

fn read_file(call: &mut Call, coder: Coder, path: Owned) -> Result<Reply> {
    let coder = coder.with_utf8();
    let limit = call.perl.heap().count(coder.options.max_size);
    call.perl.require(c"JSON/XS/IO/Input.pm")?;
    let [text, path] = call_helper(call, c"JSON::XS::IO::Input::slurp", &[path, limit])?;
    let path = call.perl.utf8_of(path)?;
    decode_with(call, &coder, text, Origin::File(&path))
}

/// The Perl sub that opens a destination, and what to make of the code that it returns.
type Sink = (&'static CStr, fn(Owned) -> Destination);

const FILE: Sink = (c"JSON::XS::IO::Output::to_file", Destination::File);
const HANDLE: Sink = (c"JSON::XS::IO::Output::to_handle", Destination::Handle);

pub fn encode_file(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    write(call, coder, FILE, 1)?;
    call.invocant()
}

pub fn encode_json_file(call: &mut Call) -> Result<Reply> {
    write(call, Coder::for_functions(), FILE, 0)?;
    Ok(Reply::One(call.perl.heap().boolean(true)))
}

pub fn encode_to(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    write(call, coder, HANDLE, 1)?;
    call.invocant()
}

/// The argument at `target` says where to, and the next one what.
fn write(call: &mut Call, coder: Coder, (opener, destination): Sink, target: usize) -> Result<()> {
    let coder = coder.with_utf8();
    call.perl.require(c"JSON/XS/IO/Output.pm")?;
    let [sink, finish] = call_helper(call, opener, &[call.argument(target)])?;
    encode_with(call, &coder, call.argument(target + 1), destination(sink))?;
    call.perl.call(&finish, &[]).map(drop)
}

pub fn reader(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    let is_octets = call.perl.heap().boolean(coder.has(Flags::UTF8));
    let arguments: Vec<Owned> = [is_octets].into_iter().chain(call.arguments.from(1)).collect();
    call.perl.require(c"JSON/XS/Reader.pm")?;
    let [source, path, pointer, is_lines, is_tainted] =
        call_helper(call, c"JSON::XS::Reader::_prepare", &arguments)?;
    let perl = &mut *call.perl;
    let mut text_if_defined = |value: Owned| match value.get(perl).value() {
        Value::Undef => Ok(None),
        _ => perl.utf8_of(value).map(Some),
    };
    let (path, pointer) = (text_if_defined(path)?, text_if_defined(pointer)?);
    let (is_lines, is_tainted) = (perl.is_true(&is_lines)?, perl.is_true(&is_tainted)?);
    Reader::create(perl, &coder, Setup { source, path, pointer, is_lines, is_tainted })
        .map(Reply::One)
}

pub fn reader_next(call: &mut Call) -> Result<Reply> {
    let reader = Reader::from_invocant(call.perl, call.argument(0))?;
    let Some(value) = reader.next(call.perl, call.runtime)? else { return Ok(Reply::Nothing) };
    if call.want == Want::Scalar && !call.perl.is_true(&value)? {
        let line = reader.line(call.perl)?.map(|line| call.perl.utf8_of(line)).transpose()?;
        let advice = b" is false, and would look like the end: call next in list context";
        return Err(call
            .perl
            .croak([b"the value on line ", &line.unwrap_or_default()[..], advice].concat()));
    }
    Ok(Reply::One(value))
}

pub fn reader_key(call: &mut Call) -> Result<Reply> {
    let key = Reader::from_invocant(call.perl, call.argument(0))?.key(call.perl)?;
    call.or_undef(key)
}

pub fn reader_line(call: &mut Call) -> Result<Reply> {
    let line = Reader::from_invocant(call.perl, call.argument(0))?.line(call.perl)?;
    call.or_undef(line)
}

pub fn reader_check(call: &mut Call) -> Result<Reply> {
    Reader::from_invocant(call.perl, call.argument(0))?.check(call.perl, call.runtime)?;
    Ok(Reply::One(call.perl.heap().boolean(true)))
}

/// Calls one of our Perl subs, which returns its results in an array.
fn call_helper<const N: usize>(
    call: &mut Call,
    name: &CStr,
    arguments: &[Owned],
) -> Result<[Owned; N]> {
    let returned = call.perl.call_named(name, arguments)?;
    let results = returned.get(call.perl).referent().and_then(Sv::slots).into_iter().flatten();
    let results: Vec<Owned> = results.flatten().map(Sv::retain).collect();
    Ok(results.try_into().ok().expect("as many results as the sub promises"))
}
