//! Numbers that are off the usual path, because of an option, their value or this perl's floats.

use super::Encoder;
use crate::options::{Flags, Options};
use crate::perl::{Float, Integer, NV_DIGITS, NV_IS_DOUBLE, Perl, Result};
use json_core::parse::Number;
use json_core::write::{Decimal, Notation};

/// With so many digits, any float reads back as itself.
const ENOUGH_DIGITS: usize = if NV_IS_DOUBLE { 17 } else { NV_DIGITS + 3 };

#[inline(always)]
pub fn are_usual(options: &Options) -> bool {
    NV_IS_DOUBLE && !options.has(Flags::EXACT_FLOATS | Flags::RFC8785)
}

impl Encoder<'_> {
    /// Writes the current value, which holds an integer, a float or both.
    pub(super) fn number(&mut self) -> Result<()> {
        let scalar = self.walk.current();
        let float = match (scalar.exact_integer(), scalar.float()) {
            (Some(integer), None) => return self.integer(integer),
            (Some(integer), Some(float)) if self.prefers(integer, float) => {
                return self.integer(integer);
            }
            (_, float) => float.expect("a number"),
        };
        let double = float.to_f64();
        if !double.is_finite() {
            return self.non_finite(double);
        }
        let is_exact = self.options.has(Flags::EXACT_FLOATS);
        let exact = Notation::Float { precision: ENOUGH_DIGITS as i32 };
        let usual = Notation::Printf { precision: NV_DIGITS as i32 };
        if self.options.has(Flags::RFC8785) {
            self.writer.decimal(&Decimal::shortest(double), Notation::EcmaScript);
        } else if !NV_IS_DOUBLE {
            let digits = wide_digits(self.walk.view(), float, is_exact);
            self.writer.decimal(&digits, if is_exact { exact } else { usual });
        } else if is_exact {
            self.writer.decimal(&Decimal::shortest(double), exact);
        } else {
            self.writer.float(double);
        }
        Ok(())
    }

    /// Perl does not record which of the two came first. By default the float is written, as by
    /// JSON::XS, unless that would lose digits.
    fn prefers(&self, integer: Integer, float: Float) -> bool {
        let mut significant = integer.magnitude;
        while significant > 0 && significant % 10 == 0 {
            significant /= 10;
        }
        let is_negative_zero = significant == 0 && float.to_f64().is_sign_negative();
        significant.checked_ilog10().is_some_and(|log| log as usize >= NV_DIGITS)
            || !is_negative_zero
                && self.options.has(Flags::EXACT_FLOATS | Flags::LOSSLESS | Flags::NATIVE_TYPES)
    }

    fn integer(&mut self, Integer { is_negative, magnitude }: Integer) -> Result<()> {
        if !self.options.has(Flags::RFC8785) || magnitude <= 1 << 53 {
            self.writer.integer(is_negative, magnitude);
            return Ok(());
        }
        let digits = format!("{}{magnitude}", if is_negative { "-" } else { "" });
        self.canonical_number(&Number::from_text(digits.as_bytes()).expect("an integer"))
    }

    /// RFC 8785 has only doubles. Two integers must never be signed alike, so one that is neither
    /// a double nor the canonical form of one is refused.
    pub(super) fn canonical_number(&mut self, number: &Number) -> Result<()> {
        let (double, spelling) = (number.to_f64(), number.spelling.bytes());
        if !double.is_finite() {
            return self.non_finite(double);
        }
        let decimal = Decimal::shortest(double);
        if number.is_integer
            && ![format!("{double}"), format!("{double:.0}")]
                .iter()
                .any(|form| form.as_bytes() == spelling)
        {
            return Err(self.croak(
                [b"rfc8785 cannot encode ", spelling, b", which is not a double"].concat(),
            ));
        }
        self.writer.decimal(&decimal, Notation::EcmaScript);
        Ok(())
    }

    pub(super) fn non_finite(&mut self, value: f64) -> Result<()> {
        let name = if value.is_nan() {
            "nan"
        } else if value < 0.0 {
            "-inf"
        } else {
            "inf"
        };
        if self.options.has(Flags::STRINGIFY_INFNAN) {
            self.writer.raw(format!("\"{name}\"").as_bytes());
        } else if self.options.has(Flags::ALLOW_UNKNOWN) && !self.options.has(Flags::RFC8785) {
            self.writer.raw(b"null");
        } else {
            return Err(self.croak(format!(
                "cannot encode {name}, JSON has no such number (use allow_unknown or stringify_infnan)"
            )));
        }
        Ok(())
    }
}

/// The usual digits of a long double; or more, until they read back as finite or, if `is_exact`,
/// as the same value.
fn wide_digits(perl: &Perl, float: Float, is_exact: bool) -> Decimal {
    let print = |count| Decimal::parse(float.print(perl.heap(), count).text().bytes);
    let will_do = |decimal: &Decimal| {
        let read = perl.heap().parsed_float(decimal.without_point());
        let read = read.get(perl).float().expect("a float");
        if is_exact { read.equals(float) } else { read.to_f64().is_finite() }
    };
    (NV_DIGITS..ENOUGH_DIGITS).map(print).find(will_do).unwrap_or_else(|| print(ENOUGH_DIGITS))
}
