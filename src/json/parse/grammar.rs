//! What a parser accepts beyond strict JSON, and within which limits.

use crate::scan::Simd;

#[derive(Clone, Copy, Debug)]
pub struct Grammar {
    pub simd: Simd,
    pub max_depth: usize,
    /// Each byte of the text is a character, rather than a part of UTF-8.
    pub latin1: bool,
    /// `#` comments, trailing commas and raw tabs in strings.
    pub relaxed: bool,
    /// `//` and `/* */`.
    pub comments: bool,
    /// `("Class")[...]`.
    pub tags: bool,
    /// Strings in `'`, and the escape `\'` in any string.
    pub single_quotes: bool,
    pub bare_keys: bool,
    /// Raw control characters and unknown escapes in strings.
    pub loose: bool,
    /// `NaN`, `Infinity` and `-Infinity` are numbers.
    pub non_finite: bool,
    /// Refuses a number unless `Number::fits_double`.
    pub doubles_only: bool,
    pub unique_keys: bool,
    /// Refuses raw surrogates and code points above U+10FFFF.
    pub strict_unicode: bool,
    /// `\xNN` and octal `\NNN` spell the characters up to U+FF, and `\u` is refused.
    pub binary: bool,
    /// Bare keys, the depth of tags and the errors are those of Cpanel::JSON::XS.
    pub follows_cpanel: bool,
}

impl Default for Grammar {
    #[inline]
    fn default() -> Self {
        Self {
            simd: Simd::selected(),
            max_depth: 512,
            latin1: false,
            relaxed: false,
            comments: false,
            tags: false,
            single_quotes: false,
            bare_keys: false,
            loose: false,
            non_finite: false,
            doubles_only: false,
            unique_keys: false,
            strict_unicode: false,
            binary: false,
            follows_cpanel: false,
        }
    }
}
