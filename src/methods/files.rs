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
    method("encode_file", "self, path, scalar[, types]", 3..=4, |call| write_as_coder(call, FILE)),
    method("encode_json_file", "path, scalar", 2..=2, encode_json_file),
    method("encode_to", "self, handle, scalar[, types]", 3..=4, |call| {
        write_as_coder(call, HANDLE)
    }),
    method("_gunzip", "start, source, name", 3..=3, gunzip),
];

const SLURP: Helper = Helper { file: c"JSON/XS/IO/Input.pm", name: c"JSON::XS::IO::Input::slurp" };

/// The sub that opens a destination, and what to make of the code that it returns.
type Opener = (Helper, fn(Scalar) -> Destination<'static>);

const OUTPUT: &std::ffi::CStr = c"JSON/XS/IO/Output.pm";
const FILE: Opener =
    (Helper { file: OUTPUT, name: c"JSON::XS::IO::Output::to_file" }, Destination::File);
const HANDLE: Opener =
    (Helper { file: OUTPUT, name: c"JSON::XS::IO::Output::to_handle" }, Destination::Handle);

fn decode_file(call: &mut Call) -> Result<Reply> {
    let config = call.utf8_config()?;
    read(call, &config, call.argument(1))
}

fn read(call: &mut Call, config: &Config, path: Scalar) -> Result<Reply> {
    let WholeFile { text, origin, .. } = slurp(call, config, path)?;
    decode_with(call, config, text, &origin)
}

pub struct WholeFile {
    pub text: Scalar,
    pub origin: Origin,
    /// `None` if the file was packed, so that the text could not take its place.
    pub path: Option<Scalar>,
}

pub fn slurp(call: &mut Call, config: &Config, path: Scalar) -> Result<WholeFile> {
    // To the Perl side, 0 is no limit.
    let limit = Some(config.plan.decode.size_limit).filter(|&limit| limit < usize::MAX);
    let limit = call.perl.heap().count(limit.unwrap_or(0) as u64);
    let [text, path, packed_rest] = SLURP.call(call.perl, &[path, limit])?;
    let origin = Origin::File(call.perl.utf8_of(path.clone())?);
    if packed_rest.view(call.perl).is_undef() {
        return Ok(WholeFile { text, origin, path: Some(path) });
    }
    let text =
        gzip::unpack(call.perl, &text, &packed_rest, config.plan.decode.size_limit, &origin)?;
    Ok(WholeFile { text, origin, path: None })
}

/// Writes bytes as `encode_file` writes a text.
pub fn replace(call: &mut Call, path: Scalar, bytes: Scalar) -> Result<()> {
    let [put, finish] = FILE.0.call(call.perl, &[path])?;
    call.perl.call(&put, &[bytes])?;
    call.perl.call(&finish, &[])?;
    Ok(())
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

fn write_as_coder(call: &mut Call, opener: Opener) -> Result<Reply> {
    let config = call.utf8_config()?;
    write(call, &config, opener, 1)?;
    call.invocant()
}

/// The argument at `target` says where to, the next one what, and any after that its types.
fn write(
    call: &mut Call,
    config: &Config,
    (helper, destination): Opener,
    target: usize,
) -> Result<()> {
    let [put, finish] = helper.call(call.perl, &call.arguments[target..=target])?;
    encode_with(
        call,
        config,
        call.argument(target + 1),
        call.arguments.get(target + 2),
        destination(put),
    )?;
    call.perl.call(&finish, &[])?;
    Ok(())
}
