//! A coder's plain settings, and the bytes in which its scalar keeps them.

use json_core::parse::Grammar;
use std::ops::BitOr;

/// One flag, or a set of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flags(u64);

/// How a setter reads its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// As a 32-bit integer, like JSON::XS 4.04.
    Integer,
    Truth,
}

macro_rules! flags {
    ($($bit:literal $constant:ident $name:literal $reading:ident,)*) => {
        impl Flags {
            $(pub const $constant: Self = Self(1 << $bit);)*
            /// Each has a setter and a getter.
            pub const NAMED: &[(Self, &str, Reading)] = &[$((Self::$constant, $name, Reading::$reading)),*];
        }
    };
}

// Storable can save a coder, so a bit keeps its meaning for good.
flags! {
    0 ASCII "ascii" Integer,
    1 LATIN1 "latin1" Integer,
    2 UTF8 "utf8" Integer,
    3 INDENT "indent" Integer,
    4 SPACE_BEFORE "space_before" Integer,
    5 SPACE_AFTER "space_after" Integer,
    6 CANONICAL "canonical" Integer,
    7 RELAXED "relaxed" Integer,
    8 SHRINK "shrink" Integer,
    9 ALLOW_NONREF "allow_nonref" Integer,
    10 ALLOW_UNKNOWN "allow_unknown" Integer,
    11 ALLOW_BLESSED "allow_blessed" Integer,
    12 CONVERT_BLESSED "convert_blessed" Integer,
    13 ALLOW_TAGS "allow_tags" Integer,
    14 ERROR_OBJECTS "error_objects" Truth,
    15 ESCAPE_SLASH "escape_slash" Truth,
    16 ALLOW_STRINGIFY "allow_stringify" Truth,
    17 STRINGIFY_INFNAN "stringify_infnan" Truth,
    18 ALLOW_SINGLEQUOTE "allow_singlequote" Truth,
    19 ALLOW_BAREKEY "allow_barekey" Truth,
    20 LOOSE "loose" Truth,
    21 ALLOW_DUPKEYS "allow_dupkeys" Truth,
    22 ALLOW_BIGNUM "allow_bignum" Truth,
    23 UNBLESSED_BOOL "unblessed_bool" Truth,
    24 CORE_BOOLS "core_bools" Truth,
    25 EXACT_FLOATS "exact_floats" Truth,
    26 NATIVE_TYPES "native_types" Truth,
    27 PRESERVE_ORDER "preserve_order" Truth,
    28 LOSSLESS "lossless" Truth,
    29 RFC8785 "rfc8785" Truth,
    30 HTML_SAFE "html_safe" Truth,
    31 ALLOW_COMMENTS "allow_comments" Truth,
    32 STRICT_UNICODE "strict_unicode" Truth,
}

impl Flags {
    /// The numbers of `lossless` without its hashes, for json_xs.
    pub const KEEP_SPELLING: Self = Self(1 << 63);
    /// The coder has a filter, booleans of its own or a comparator in its slots.
    pub const HAS_VALUES: Self = Self(1 << 62);
}

impl BitOr for Flags {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    flags: Flags,
    /// In bytes; 0 for no limit.
    pub max_size: u64,
    pub max_depth: u32,
    pub indent_length: u8,
}

const SIGNATURE: [u8; 3] = *b"JX1";

impl Options {
    pub const DEFAULT: Self = Self {
        flags: Flags(Flags::ALLOW_NONREF.0 | Flags::ALLOW_DUPKEYS.0),
        max_size: 0,
        max_depth: 512,
        indent_length: 3,
    };

    /// Whether any of the flags is on.
    #[inline(always)]
    pub fn has(&self, flags: Flags) -> bool {
        self.flags.0 & flags.0 != 0
    }

    #[inline(always)]
    pub fn set(&mut self, flags: Flags, is_on: bool) {
        self.flags = Flags(self.flags.0 & !flags.0 | if is_on { flags.0 } else { 0 });
    }

    #[inline(always)]
    pub fn size_limit(&self) -> usize {
        usize::try_from(self.max_size).ok().filter(|&size| size > 0).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub fn grammar(&self) -> Grammar {
        Grammar {
            max_depth: self.max_depth as usize,
            relaxed: self.has(Flags::RELAXED),
            comments: self.has(Flags::ALLOW_COMMENTS),
            tags: self.has(Flags::ALLOW_TAGS),
            single_quotes: self.has(Flags::ALLOW_SINGLEQUOTE),
            bare_keys: self.has(Flags::ALLOW_BAREKEY),
            loose: self.has(Flags::LOOSE),
            unique_keys: !self.has(Flags::ALLOW_DUPKEYS),
            strict_unicode: self.has(Flags::STRICT_UNICODE),
            ..Grammar::default()
        }
    }

    pub fn to_bytes(self) -> [u8; 24] {
        let mut bytes = [0; 24];
        bytes[..3].copy_from_slice(&SIGNATURE);
        bytes[3] = self.indent_length;
        bytes[4..8].copy_from_slice(&self.max_depth.to_le_bytes());
        bytes[8..16].copy_from_slice(&self.max_size.to_le_bytes());
        bytes[16..].copy_from_slice(&self.flags.0.to_le_bytes());
        bytes
    }

    /// Any bytes with the right length and signature are sound options.
    #[inline(always)]
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&indent_length, rest) = bytes.strip_prefix(&SIGNATURE)?.split_first()?;
        let (max_depth, rest) = rest.split_first_chunk()?;
        let (max_size, flags) = rest.split_first_chunk()?;
        Some(Self {
            flags: Flags(u64::from_le_bytes(flags.try_into().ok()?)),
            max_size: u64::from_le_bytes(*max_size),
            max_depth: u32::from_le_bytes(*max_depth),
            indent_length,
        })
    }
}
