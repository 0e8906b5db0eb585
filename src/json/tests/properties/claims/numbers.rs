//! Numbers are read as `strtod` reads them, and written as `snprintf` writes them.

#![allow(unsafe_code)]

use super::Case;
use super::events::{Event, all_values};
use json_core::parse::{Grammar, Number};
use json_core::write::{Decimal, Notation, Writer};
use std::ffi::{CStr, CString, c_char, c_int};

unsafe extern "C" {
    fn strtod(text: *const c_char, end: *mut *mut c_char) -> f64;
    fn snprintf(buffer: *mut c_char, size: usize, format: *const c_char, ...) -> c_int;
}

fn libc_parse(text: &str) -> f64 {
    let text = CString::new(text).unwrap();
    // SAFETY: the text ends in a NUL, and `end` may be null.
    unsafe { strtod(text.as_ptr(), std::ptr::null_mut()) }
}

/// `format` is `%.*g` or `%.*e`.
fn libc_print(format: &CStr, precision: usize, value: f64) -> String {
    let mut buffer = [0u8; 64];
    // SAFETY: the size is the buffer's, and both formats take an int and a double.
    let length = unsafe {
        snprintf(
            buffer.as_mut_ptr().cast(),
            buffer.len(),
            format.as_ptr(),
            precision as c_int,
            value,
        )
    };
    String::from_utf8(buffer[..length as usize].to_vec()).unwrap()
}

/// The settings serve as an integer and as a double, and the text supplies spellings.
pub fn numbers_agree_with_libc(input: &[u8]) {
    let case = Case::new(input);
    let bits = u64::from_le_bytes(case.settings);
    for magnitude in [bits, bits >> (bits % 64)] {
        assert_eq!(written(|writer| writer.integer(false, magnitude)), magnitude.to_string());
        assert_eq!(written(|writer| writer.integer(true, magnitude)), format!("-{magnitude}"));
    }
    check_printing(f64::from_bits(bits));
    check_parsing(near_ties(f64::from_bits(bits).abs()).as_bytes());
    check_parsing(case.text);
}

fn check_parsing(text: &[u8]) {
    for event in all_values(text, &Grammar::default()).0.concat() {
        let Event::Number { spelling, magnitude, bits } = event else { continue };
        assert_eq!(bits, libc_parse(&spelling).to_bits(), "{spelling}");
        assert_eq!(magnitude, spelling.trim_start_matches('-').parse().ok());
        let pointless = Number::from_text(spelling.as_bytes()).unwrap().spelling.without_point();
        assert_eq!(bits, libc_parse(&pointless).to_bits(), "{spelling} as {pointless}");
        check_printing(f64::from_bits(bits));
    }
}

/// Spellings just below and above the middle between `value` and the next double.
fn near_ties(value: f64) -> String {
    let digits_and_power = |value: f64| {
        let text = libc_print(c"%.*e", 24, value).replace('.', "");
        let (digits, power) = text.split_once('e')?;
        Some((digits.parse::<u128>().ok()?, power.parse::<i32>().ok()?))
    };
    let next = f64::from_bits(value.to_bits() + 1);
    let Some(((low, power), (high, _))) = digits_and_power(value).zip(digits_and_power(next))
    else {
        return String::new();
    };
    let spellings = [0, 6, 7, 8].map(|cut: i32| {
        let (digits, power) = ((low + high) / 2 / 10u128.pow(cut as u32), power - 24 + cut);
        format!("{digits}e{power} {}e{power} ", digits + 1)
    });
    spellings.concat()
}

fn written(write: impl FnOnce(&mut Writer)) -> String {
    let mut writer = Writer::default();
    write(&mut writer);
    String::from_utf8(writer.bytes().to_vec()).unwrap()
}

fn check_printing(value: f64) {
    if !value.is_finite() {
        return;
    }
    let (ours, theirs) = (written(|writer| writer.float(value)), libc_print(c"%.*g", 15, value));
    if libc_parse(&theirs).is_finite() {
        assert_eq!(ours, theirs, "{value:e}");
    } else {
        assert_eq!(libc_parse(&ours), value);
    }

    let seventeen = Decimal::parse(libc_print(c"%.*e", 16, value).as_bytes());
    let laid_out = written(|writer| writer.decimal(&seventeen, Notation::Printf { precision: 17 }));
    assert_eq!(laid_out, libc_print(c"%.*g", 17, value));

    let shortest = Decimal::shortest(value);
    for notation in [Notation::Float { precision: 17 }, Notation::EcmaScript] {
        let text = written(|writer| writer.decimal(&shortest, notation));
        assert!(Number::from_text(text.as_bytes()).is_some(), "{text} is not JSON");
        assert_eq!(libc_parse(&text), value, "{text}");
    }
    if shortest.digit_count() > 1 {
        let shorter = libc_print(c"%.*g", shortest.digit_count() - 1, value);
        assert_ne!(libc_parse(&shorter), value, "{shorter} is shorter");
    }
}
