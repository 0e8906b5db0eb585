//! Unpacks gzip (RFC 1952) with all its members, a bounded piece at a time.

use zlib_rs::{Inflate, InflateFlush, Status};

/// No JSON text starts so, in any encoding.
pub const SIGNATURE: &[u8] = b"\x1F\x8B";

/// How much is unpacked at a time. A few bytes may stand for a thousand times as many.
const PIECE: usize = 64 << 10;

/// zlib's way to ask for a gzip header and trailer around the largest window.
const GZIP_WINDOW_BITS: u8 = 16 + 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GzipError {
    CutOff,
    /// With zlib's word for it.
    Damaged(&'static str),
    /// Something other than a member or zeros follows a member.
    TrailingGarbage,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Unpacked<'a> {
    /// At least one.
    Bytes(&'a [u8]),
    NeedsInput,
    End,
}

#[derive(Default)]
pub struct Gunzip {
    /// `None` between members.
    member: Option<Inflate>,
    packed: Vec<u8>,
    used: usize,
    has_ended: bool,
    piece: Vec<u8>,
    /// It is reported after the bytes that came before it, and from then on.
    error: Option<GzipError>,
}

impl Gunzip {
    /// Takes the next packed bytes. None at all mean that they have ended.
    pub fn push(&mut self, chunk: &[u8]) {
        self.packed.drain(..std::mem::take(&mut self.used));
        self.packed.extend_from_slice(chunk);
        self.has_ended = chunk.is_empty();
    }

    pub fn unpack(&mut self) -> Result<Unpacked<'_>, GzipError> {
        self.piece.resize(PIECE, 0);
        loop {
            self.error.map_or(Ok(()), Err)?;
            let Some(member) = &mut self.member else {
                // Tapes and some archivers pad a file with zeros.
                self.used += self.packed[self.used..].iter().take_while(|&&byte| byte == 0).count();
                match &self.packed[self.used..] {
                    [] if self.has_ended => return Ok(Unpacked::End),
                    [] => return Ok(Unpacked::NeedsInput),
                    [first, ..] if *first != SIGNATURE[0] => {
                        return Err(GzipError::TrailingGarbage);
                    }
                    _ => self.member = Some(Inflate::new(true, GZIP_WINDOW_BITS)),
                }
                continue;
            };
            let (read, written) = (member.total_in(), member.total_out());
            let status = member.decompress(
                &self.packed[self.used..],
                &mut self.piece,
                InflateFlush::NoFlush,
            );
            self.used += (member.total_in() - read) as usize;
            let length = (member.total_out() - written) as usize;
            match status {
                Ok(Status::StreamEnd) => self.member = None,
                Ok(_) if length > 0 => {}
                Ok(_) if self.has_ended => self.error = Some(GzipError::CutOff),
                Ok(_) => return Ok(Unpacked::NeedsInput),
                Err(error) => {
                    self.error =
                        Some(GzipError::Damaged(member.error_message().unwrap_or(error.as_str())))
                }
            }
            if length > 0 {
                return Ok(Unpacked::Bytes(&self.piece[..length]));
            }
        }
    }
}
