//! What an error object says beyond its message: a code to test, and a hint for people.

use super::Problem;
use json_core::error::Cause;
use json_core::hint::Hint;
use json_core::place::Place;

/// The manual lists these, and programs rely on them.
pub fn code(problem: &Problem, place: &Place) -> &'static str {
    match problem {
        Problem::Syntax(_) if place.is_end_of_input => "incomplete",
        Problem::Syntax(Cause::MalformedUtf8) | Problem::WideCharacter => "encoding",
        Problem::Syntax(Cause::DuplicateKey) => "duplicate_key",
        Problem::Syntax(Cause::TooDeep) | Problem::TooDeep => "too_deep",
        Problem::Syntax(Cause::NotADouble) => "value",
        Problem::Syntax(_) => "syntax",
        Problem::TooLarge { .. } | Problem::KeyTooLong | Problem::QueryLimit(_) => "too_large",
        Problem::Pointer(..) => "pointer",
        _ => "value",
    }
}

/// The name by which json_xs words the hint in terms of its flags, and our own words.
pub fn hint(hint: Hint) -> (&'static str, &'static str) {
    match hint {
        Hint::TrailingComma => {
            ("trailing_comma", "JSON has no trailing comma: remove it, or use relaxed")
        }
        Hint::Comment => (
            "comment",
            "JSON has no comments: use allow_comments for // and /* */, or relaxed for #",
        ),
        Hint::SingleQuotes => (
            "single_quotes",
            "JSON has no single quotes: write double quotes, or use allow_singlequote",
        ),
        Hint::BareKey => ("bare_key", "a key needs double quotes: add them, or use allow_barekey"),
        Hint::NonFinite => {
            ("non_finite", "JSON has no NaN or Infinity: use allow_infnan to read them")
        }
        Hint::Empty => ("empty", "the input is empty: check whatever should have written it"),
        Hint::Html => {
            ("html", "this looks like HTML or XML, perhaps an error page: check where it came from")
        }
        Hint::SeveralTexts => (
            "several_texts",
            "the input holds several texts: use reader to take them one at a time",
        ),
        Hint::Latin1 => (
            "latin1",
            "this looks like Latin-1 or Windows-1252: convert it to UTF-8, or decode it with Encode and turn utf8 off",
        ),
    }
}
