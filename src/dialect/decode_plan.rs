//! What a coder's options mean for decoding.

use super::Options;
use super::options::Flags;
use json_core::parse::Grammar;

pub struct DecodePlan {
    pub grammar: Grammar,
    pub text: TextKind,
    /// In bytes.
    pub size_limit: usize,
    pub allows_non_reference: bool,
    pub numbers: Numbers,
    pub strings: Strings,
    pub booleans: Booleans,
    pub hashes: Hashes,
    /// All four kinds of value are as by default.
    pub has_default_values: bool,
    /// Tags or big numbers may call a constructor.
    pub makes_objects: bool,
}

/// What the characters of a Perl string stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextKind {
    Octets,
    Characters,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbers {
    /// An integer that is too big for perl becomes a string.
    Plain,
    /// Such an integer becomes a float, and no float is wider than a double.
    Doubles,
    /// JSON::XS::Number, where a plain scalar would be spelt another way.
    Spelt,
    /// Math::BigInt and Math::BigFloat.
    Big,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strings {
    Plain,
    /// With no spare byte.
    Tight,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Booleans {
    Objects,
    /// Perl's own.
    Core,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hashes {
    Plain,
    Ordered,
}

impl DecodePlan {
    pub(super) fn new(options: &Options) -> Self {
        let has = |flags| options.has(flags);
        let numbers = if has(Flags::LOSSLESS | Flags::KEEP_SPELLING) {
            Numbers::Spelt
        } else if has(Flags::ALLOW_BIGNUM) {
            Numbers::Big
        } else if has(Flags::RFC8785) {
            Numbers::Doubles
        } else {
            Numbers::Plain
        };
        let strings = if has(Flags::SHRINK) { Strings::Tight } else { Strings::Plain };
        let booleans = if has(Flags::CORE_BOOLS | Flags::UNBLESSED_BOOL) {
            Booleans::Core
        } else {
            Booleans::Objects
        };
        let hashes = if has(Flags::LOSSLESS | Flags::PRESERVE_ORDER) {
            Hashes::Ordered
        } else {
            Hashes::Plain
        };
        Self {
            grammar: grammar(options),
            text: if has(Flags::UTF8) { TextKind::Octets } else { TextKind::Characters },
            size_limit: usize::try_from(options.max_size)
                .ok()
                .filter(|&size| size > 0)
                .unwrap_or(usize::MAX),
            allows_non_reference: has(Flags::ALLOW_NONREF),
            numbers,
            strings,
            booleans,
            hashes,
            has_default_values: (numbers, strings, booleans, hashes)
                == (Numbers::Plain, Strings::Plain, Booleans::Objects, Hashes::Plain),
            makes_objects: has(Flags::ALLOW_TAGS) || numbers == Numbers::Big,
        }
    }
}

fn grammar(options: &Options) -> Grammar {
    let has = |flags| options.has(flags);
    Grammar {
        max_depth: options.max_depth as usize,
        relaxed: has(Flags::RELAXED),
        comments: has(Flags::ALLOW_COMMENTS),
        tags: has(Flags::ALLOW_TAGS),
        single_quotes: has(Flags::ALLOW_SINGLEQUOTE),
        bare_keys: has(Flags::ALLOW_BAREKEY),
        loose: has(Flags::LOOSE),
        non_finite: has(Flags::ALLOW_INFNAN),
        unique_keys: !has(Flags::ALLOW_DUPKEYS) || has(Flags::RFC8785),
        strict_unicode: has(Flags::STRICT_UNICODE | Flags::RFC8785),
        doubles_only: has(Flags::RFC8785),
        ..Grammar::default()
    }
}
