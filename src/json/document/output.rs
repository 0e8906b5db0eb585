//! The text of a document, in the form that it was read in.

use super::Document;
use crate::encoding::{Encoding, Mark};
use crate::utf8;

const MARK: &str = "\u{FEFF}";

impl Document {
    /// In UTF-8, without a byte order mark.
    pub fn text(&self) -> Vec<u8> {
        self.octets(Mark::default())
    }

    /// After this byte order mark, and in its encoding.
    pub fn octets(&self, mark: Mark) -> Vec<u8> {
        let start = if mark.length > 0 { MARK } else { "" };
        let text =
            Vec::from_iter([start.as_bytes()].into_iter().chain(self.text.pieces())).concat();
        let characters = || utf8::lossy_unicode(&text);
        let units = || {
            characters().flat_map(|character| {
                let mut units = [0; 2];
                let count = character.encode_utf16(&mut units).len();
                units.into_iter().take(count)
            })
        };
        match mark.encoding {
            Encoding::Utf8 => text,
            Encoding::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf32Le => characters().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            Encoding::Utf32Be => characters().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        }
    }

    /// In well-formed UTF-8. A comment may have other bytes, which are taken for Latin-1.
    pub fn characters(&self, mark: Mark) -> Vec<u8> {
        let text = self.octets(Mark { encoding: Encoding::Utf8, ..mark });
        if !self.grammar.relaxed && !self.grammar.comments
            || simdutf8::basic::from_utf8(&text).is_ok()
        {
            return text;
        }
        let (mut mended, mut rest) = (Vec::new(), &text[..]);
        while let Some(at) = utf8::first_malformed(rest, false) {
            mended.extend(rest[..at].iter().chain(&utf8::from_latin1(&rest[at..=at])));
            rest = &rest[at + 1..];
        }
        mended.extend(rest);
        mended
    }
}
