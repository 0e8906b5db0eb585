//! What a coder's options mean for its documents.

use super::Options;
use super::config::Plan;
use super::options::Flags;
use json_core::document::{Document, Error};
use json_core::encoding::{Encoding, Mark};
use json_core::parse::{Grammar, State};
use json_core::write::{Charset, Style};

impl Plan {
    /// `text` is in UTF-8, and was read after `mark`.
    #[inline(always)]
    pub fn document(
        &self,
        text: Vec<u8>,
        mark: Mark,
        parser: &mut State,
    ) -> Result<Document, Error> {
        let (grammar, style) = (self.decode.grammar, self.encode.style);
        // UTF-16 and UTF-32 could not save what is not Unicode.
        let is_wide = mark.encoding != Encoding::Utf8;
        let charset =
            if style.charset == Charset::Latin1 { Charset::Latin1AsUtf8 } else { style.charset };
        Document::parse(
            text,
            Grammar { strict_unicode: grammar.strict_unicode || is_wide, ..grammar },
            Style { charset, strict_unicode: style.strict_unicode || is_wide, ..style },
            parser,
        )
    }
}

impl Options {
    /// For encoding what goes into a document, which then lays it out. A patch has two levels
    /// around its values, and the document checks their depth in their place.
    pub fn for_edits(mut self) -> Self {
        self.set(Flags::UTF8 | Flags::ALLOW_NONREF, true);
        self.set(Flags::INDENT | Flags::SHRINK, false);
        self.max_depth = self.max_depth.saturating_add(2);
        self
    }
}
