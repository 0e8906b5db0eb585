//! Numbers: their syntax, and their value as an integer.

use super::{View, float};
use crate::error::{Cause, Error};
use crate::scan::{Scanner, portable_scanner};

/// A number whose syntax is right.
#[derive(Clone, Copy)]
pub struct Number<'a> {
    pub spelling: Spelling<'a>,
    pub is_negative: bool,
    /// It has neither a fraction nor an exponent.
    pub is_integer: bool,
    /// All its digits as one integer, which has wrapped if there are over 19.
    mantissa: u64,
    digit_count: usize,
    /// The power of ten by which to multiply the mantissa.
    scale: i64,
}

/// The text of a number whose syntax is right.
#[derive(Clone, Copy)]
pub struct Spelling<'a>(pub(super) &'a [u8]);

impl<'a> Spelling<'a> {
    pub fn bytes(self) -> &'a [u8] {
        self.0
    }
}

impl<'a> Number<'a> {
    /// The number that is all of `text`.
    pub fn from_text(text: &'a [u8]) -> Option<Self> {
        text.first().filter(|first| matches!(first, b'-' | b'0'..=b'9'))?;
        let whole = |number, end| Ok::<_, Error>((end == text.len()).then_some(number));
        parse(View { text, scanner: portable_scanner() }, 0, text[0] == b'-', whole).ok()?
    }

    /// The value without its sign, if this is an integer and that fits.
    #[inline(always)]
    pub fn magnitude(&self) -> Option<u64> {
        match self.digit_count {
            _ if !self.is_integer => None,
            ..20 => Some(self.mantissa),
            20 => twenty_digits(&self.spelling.0[usize::from(self.is_negative)..]),
            _ => None,
        }
    }

    /// The nearest double.
    #[inline(always)]
    pub fn to_f64(&self) -> f64 {
        match float::quickly(self.mantissa, self.scale).filter(|_| self.digit_count < 20) {
            Some(value) => f64::from_bits(value.to_bits() | u64::from(self.is_negative) << 63),
            None => self.spelling.to_f64(),
        }
    }
}

#[cold]
fn twenty_digits(digits: &[u8]) -> Option<u64> {
    std::str::from_utf8(digits).ok()?.parse().ok()
}

/// Hands over the number whose first byte, a minus or a digit, is at `start`, and the offset after
/// it. Integers have a call of their own, in which the compiler knows that they are.
#[inline(always)]
pub(super) fn parse<'a, T, E: From<Error>>(
    View { text, scanner }: View<'a, impl Scanner>,
    start: usize,
    is_negative: bool,
    deliver: impl FnOnce(Number<'a>, usize) -> Result<T, E>,
) -> Result<T, E> {
    let first = start + usize::from(is_negative);
    let (mut mantissa, mut at) = match &text[first..] {
        [digit @ b'0'..=b'9', 0..b'0', ..] => (u64::from(digit - b'0'), first + 1),
        [b'0', b'0'..=b'9', ..] => return Err(Cause::LeadingZero.at(first + 1).into()),
        [b'0'..=b'9', ..] => scanner.digits(text, first, 0),
        _ => return Err(Cause::LoneMinus.at(first).into()),
    };
    let (mut digit_count, mut scale) = (at - first, 0);
    let number = |end: usize, is_integer, mantissa, digit_count, scale| {
        let spelling = Spelling(&text[start..end]);
        Number { spelling, is_negative, is_integer, mantissa, digit_count, scale }
    };
    match text.get(at) {
        Some(b'.') => {
            let point = at;
            (mantissa, at) = scanner.digits(text, point + 1, mantissa);
            let places = at - point - 1;
            if places == 0 {
                return Err(Cause::EmptyFraction.at(at).into());
            }
            digit_count += places;
            scale = -(places as i64);
        }
        Some(b'e' | b'E') => {}
        _ => return deliver(number(at, true, mantissa, digit_count, 0), at),
    }
    if let Some(b'e' | b'E') = text.get(at) {
        let (power, end) = exponent(text, at + 1)?;
        (scale, at) = (scale + power, end);
    }
    deliver(number(at, false, mantissa, digit_count, scale), at)
}

/// The signed exponent at `at`, capped far beyond any length of text, and the offset after it.
pub(super) fn exponent(text: &[u8], at: usize) -> Result<(i64, usize), Error> {
    const CAP: i64 = 1 << 56;
    let first = at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let (mut power, mut end) = (0, first);
    while let Some(digit @ b'0'..=b'9') = text.get(end) {
        power = CAP.min(power * 10 + i64::from(digit - b'0'));
        end += 1;
    }
    if end == first {
        return Err(Cause::EmptyExponent.at(first));
    }
    Ok((if text[at] == b'-' { -power } else { power }, end))
}
