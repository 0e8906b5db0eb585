//! Lays out given digits, for the floats that `number::float` does not write.

use super::Writer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As `%g` with this precision.
    Printf { precision: i32 },
    /// Likewise, but a whole number ends in `.0`.
    Float { precision: i32 },
    /// As ECMAScript, which RFC 8785 asks for.
    EcmaScript,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    is_negative: bool,
    /// Without leading zeros, and padded with zeros. Enough for a 128-bit float.
    digits: [u8; 40],
    /// The first digit's power of ten.
    exponent: i32,
}

impl Decimal {
    /// The fewest digits that read back as this finite double.
    pub fn shortest(value: f64) -> Self {
        Self::parse(zmij::Buffer::new().format_finite(value).as_bytes())
    }

    /// Reads what `printf` writes. Whatever follows the first digits is taken for the decimal
    /// point, so the locale does not matter.
    pub fn parse(text: &[u8]) -> Self {
        let marker = text.iter().position(|&byte| byte == b'e').unwrap_or(text.len());
        let power = text.get(marker + 1..).and_then(|power| std::str::from_utf8(power).ok());
        let power: i32 = power.and_then(|power| power.parse().ok()).unwrap_or(0);
        let is_negative = text.starts_with(b"-");
        let mantissa = &text[usize::from(is_negative)..marker];
        let whole = mantissa.iter().take_while(|byte| byte.is_ascii_digit()).count();

        let all = mantissa.iter().filter(|byte| byte.is_ascii_digit());
        let mut digits = [b'0'; 40];
        let Some(zeros) = all.clone().position(|&digit| digit != b'0') else {
            return Self { is_negative, digits, exponent: 0 };
        };
        digits.iter_mut().zip(all.skip(zeros)).for_each(|(kept, digit)| *kept = *digit);
        Self { is_negative, digits, exponent: power + whole as i32 - 1 - zeros as i32 }
    }

    /// The digits of a non-zero integer, the first of which stands for `10^exponent`.
    pub fn from_integer(is_negative: bool, mut value: u64, exponent: i32) -> Self {
        let mut digits = [b'0'; 40];
        for digit in digits[..=value.ilog10() as usize].iter_mut().rev() {
            *digit += (value % 10) as u8;
            value /= 10;
        }
        Self { is_negative, digits, exponent }
    }

    /// As `DIGITSeN`, which reads the same in any locale.
    pub fn without_point(&self) -> String {
        let sign = if self.is_negative { "-" } else { "" };
        format!(
            "{sign}{}e{}",
            self.digits.escape_ascii(),
            self.exponent + 1 - self.digits.len() as i32
        )
    }

    pub fn digit_count(&self) -> usize {
        self.digits.iter().rposition(|&digit| digit != b'0').map_or(1, |last| last + 1)
    }
}

impl Writer {
    pub fn decimal(&mut self, decimal: &Decimal, notation: Notation) {
        let (digits, count, exponent) = (&decimal.digits, decimal.digit_count(), decimal.exponent);
        let is_ecmascript = notation == Notation::EcmaScript;
        let plain_range = match notation {
            Notation::Printf { precision } | Notation::Float { precision } => -4..precision,
            Notation::EcmaScript => -6..21,
        };
        if decimal.is_negative && !(is_ecmascript && digits[0] == b'0') {
            self.raw(b"-");
        }
        if !plain_range.contains(&exponent) {
            self.with_point(&digits[..1], &digits[1..count]);
            self.raw(if exponent < 0 { b"e-" } else { b"e+" });
            if exponent.abs() < 10 && !is_ecmascript {
                self.raw(b"0");
            }
            self.integer(false, exponent.unsigned_abs().into());
        } else if exponent < 0 {
            self.raw(&b"0.00000"[..(1 - exponent) as usize]);
            self.raw(&digits[..count]);
        } else {
            let whole = exponent as usize + 1;
            let least_places = usize::from(matches!(notation, Notation::Float { .. }));
            self.with_point(&digits[..whole], &digits[whole..count.max(whole + least_places)]);
        }
    }

    fn with_point(&mut self, whole: &[u8], fraction: &[u8]) {
        self.raw(whole);
        if !fraction.is_empty() {
            self.raw(b".");
            self.raw(fraction);
        }
    }
}
