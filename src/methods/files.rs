//! The methods that read or write a whole file or handle. The modules in IO/ do the I/O.

use super::texts::{decode_with, encode_with};
use super::{Call, Method, Reply, gzip, method};
use crate::dialect::{Config, Origin, Result};
use crate::encode::Destination;
use crate::library::Helper;
use perl_api::Scalar;

pub static METHODS: &[Method] = &[
    method("decode_file", "self, path", 2..=2, decode_file),
    method("decode_json_file", "path", 1..=1, |call| {
        read(call, call.function_config(), call.argument(0))
    }),
    method("encode_file", "self, path, scalar", 3..=3, |call| write_as_coder(call, FILE)),
    method("encode_json_file", "path, scalar", 2..=2, encode_json_file),
    method("encode_to", "self, handle, scalar", 3..=3, |call| write_as_coder(call, HANDLE)),
    method("_gunzip", "start, source, name", 3..=3, gunzip),
];

const SLURP: Helper = Helper { file: c"JSON/XS/IO/Input.pm", name: c"JSON::XS::IO::Input::slurp" };

/// The sub that opens a destination, and what to make of the code that it returns.
type Sink = (Helper, fn(Scalar) -> Destination<'static>);

const OUTPUT: &std::ffi::CStr = c"JSON/XS/IO/Output.pm";
const FILE: Sink =
    (Helper { file: OUTPUT, name: c"JSON::XS::IO::Output::to_file" }, Destination::File);
const HANDLE: Sink =
    (Helper { file: OUTPUT, name: c"JSON::XS::IO::Output::to_handle" }, Destination::Handle);

fn decode_file(call: &mut Call) -> Result<Reply> {
    let config = call.utf8_config()?;
    read(call, &config, call.argument(1))
}

fn read(call: &mut Call, config: &Config, path: Scalar) -> Result<Reply> {
    // To the Perl side, 0 is no limit.
    let limit = Some(config.plan.decode.size_limit).filter(|&limit| limit < usize::MAX);
    let limit = call.perl.heap().count(limit.unwrap_or(0) as u64);
    let [mut text, path, packed_rest] = SLURP.call(call.perl, &[path, limit])?;
    let origin = Origin::File(call.perl.utf8_of(path)?);
    if !packed_rest.view(call.perl).is_undef() {
        text =
            gzip::unpack(call.perl, &text, &packed_rest, config.plan.decode.size_limit, &origin)?;
    }
    decode_with(call, config, text, &origin)
}

/// For json_xs, which reads its inputs itself.
fn gunzip(call: &mut Call) -> Result<Reply> {
    let origin = Origin::File(call.perl.utf8_of(call.argument(2))?);
    let (start, source) = (&call.arguments[0], &call.arguments[1]);
    gzip::unpack(call.perl, start, source, usize::MAX, &origin).map(Reply::One)
}

fn encode_json_file(call: &mut Call) -> Result<Reply> {
    write(call, call.function_config(), FILE, 0)?;
    call.boolean(true)
}

fn write_as_coder(call: &mut Call, sink: Sink) -> Result<Reply> {
    let config = call.utf8_config()?;
    write(call, &config, sink, 1)?;
    call.invocant()
}

/// The argument at `target` says where to, and the next one what.
fn write(
    call: &mut Call,
    config: &Config,
    (opener, destination): Sink,
    target: usize,
) -> Result<()> {
    let [sink, finish] = opener.call(call.perl, &call.arguments[target..=target])?;
    encode_with(call, config, call.argument(target + 1), destination(sink))?;
    call.perl.call(&finish, &[])?;
    Ok(())
}
