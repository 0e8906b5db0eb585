//! The text of a file that is gzip.

use crate::dialect::{Origin, Problem, Result};
use json_core::gzip::{Gunzip, Unpacked};
use perl_api::{Perl, Scalar};

/// Unpacks the bytes in `start`, and those that the code in `source` returns for as long as it
/// returns any. Stops once there are more than `limit`.
pub fn unpack(
    perl: &mut Perl,
    start: &Scalar,
    source: &Scalar,
    limit: usize,
    origin: &Origin,
) -> Result<Scalar> {
    let (mut gunzip, mut text) = (Gunzip::default(), Vec::new());
    gunzip.push(start.view(perl).string().unwrap_or_default().bytes);
    while text.len() <= limit {
        match gunzip.unpack().map_err(|error| Problem::Gzip(error, origin.clone()))? {
            Unpacked::Bytes(bytes) => text.extend_from_slice(bytes),
            Unpacked::NeedsInput => {
                let chunk = perl.call(source, &[])?;
                gunzip.push(chunk.view(perl).string().unwrap_or_default().bytes);
            }
            Unpacked::End => break,
        }
    }
    Ok(perl.heap().string_from(text, false))
}
