//! What a coder's options mean to the writer.

use crate::options::{Flags, Options};
use crate::perl::{Perl, Result};
use json_core::write::{Charset, Style};

#[inline(always)]
pub fn of(options: &Options) -> Style {
    let charset = match (options.has(Flags::ASCII), options.has(Flags::LATIN1)) {
        (true, _) => Charset::Ascii,
        (false, true) if options.has(Flags::UTF8) => Charset::Latin1AsUtf8,
        (false, true) => Charset::Latin1,
        (false, false) => Charset::Utf8,
    };
    Style {
        charset,
        indent: options.has(Flags::INDENT).then_some(options.indent_length),
        space_before: options.has(Flags::SPACE_BEFORE),
        space_after: options.has(Flags::SPACE_AFTER),
        escape_slash: options.has(Flags::ESCAPE_SLASH),
        html_safe: options.has(Flags::HTML_SAFE),
        strict_unicode: options.has(Flags::STRICT_UNICODE | Flags::RFC8785),
        ..Style::default()
    }
}

/// Refuses every option that would change the bytes of the canonical form.
pub fn check_rfc8785(perl: &Perl, options: &Options, has_sort_by: bool) -> Result<()> {
    let characters = Flags::ASCII | Flags::LATIN1 | Flags::ESCAPE_SLASH | Flags::HTML_SAFE;
    let layout = Flags::INDENT | Flags::SPACE_BEFORE | Flags::SPACE_AFTER | Flags::ALLOW_TAGS;
    let numbers =
        Flags::EXACT_FLOATS | Flags::LOSSLESS | Flags::ALLOW_BIGNUM | Flags::STRINGIFY_INFNAN;
    let barred = characters | layout | numbers;
    let conflict =
        Flags::NAMED.iter().find(|&&(flag, ..)| options.has(flag) && flag | barred == barred);
    match conflict.map(|&(_, name, _)| name).or(has_sort_by.then_some("sort_by")) {
        Some(name) => Err(perl.croak(format!("rfc8785 cannot be combined with {name}"))),
        None => Ok(()),
    }
}
