//! The orders in which a hash's keys can come.

use super::Str;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyOrder {
    /// That of `keys`.
    Stored,
    CodePoints,
    /// As `CodePoints`, except that U+E000 to U+FFFF come after every surrogate pair.
    Utf16Units,
}

impl KeyOrder {
    pub fn compare(self, left: Str, right: Str) -> Ordering {
        // UTF-8 sorts by code point, and starts U+E000 to U+FFFF with one of these two bytes.
        let utf16_rank = |&byte: &u8| (matches!(byte, 0xEE | 0xEF), byte);
        match self {
            Self::Stored => Ordering::Equal,
            _ if !left.is_utf8 && !right.is_utf8 => left.bytes.cmp(right.bytes),
            Self::CodePoints => left.to_utf8().cmp(&right.to_utf8()),
            Self::Utf16Units => {
                left.to_utf8().iter().map(utf16_rank).cmp(right.to_utf8().iter().map(utf16_rank))
            }
        }
    }
}
