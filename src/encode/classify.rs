//! The one place that decides which JSON type a scalar has.

use crate::dialect::{Preference, Typing};
use perl_api::{Any, Float, Integer, NV_DIGITS, Scalar, Str, Value, View};

pub enum Type<'p> {
    String(Str<'p>),
    Integer(Integer),
    Float(Float<'p>),
    Boolean(bool),
    Null,
    /// To anything but the two usual boolean objects.
    Reference(View<'p, Any>),
    /// Unknown until it is fetched.
    Magical,
    Regexp,
    Glob,
}

/// `booleans` are what the false and the true object refer to.
#[inline(always)]
pub fn classify<'p>(scalar: View<'p, Scalar>, typing: Typing, booleans: &[Any; 2]) -> Type<'p> {
    match scalar.value_by(typing.duals) {
        Value::String(text) => Type::String(text),
        Value::Reference(referent) => {
            let [is_false, is_true] = booleans.each_ref().map(|known| known.is(referent));
            if is_false | is_true { Type::Boolean(is_true) } else { Type::Reference(referent) }
        }
        Value::Integer(integer) => Type::Integer(integer),
        Value::Float(float) => Type::Float(float),
        Value::TwoNumbers(float) => match (scalar.core_boolean(), scalar.exact_integer()) {
            (Some(truth), _) if typing.has_core_booleans => Type::Boolean(truth),
            (_, Some(integer)) if is_better(integer, float, typing.preference) => {
                Type::Integer(integer)
            }
            _ => Type::Float(float),
        },
        Value::Undef => Type::Null,
        Value::Magical => Type::Magical,
        Value::Regexp => Type::Regexp,
        Value::Glob => Type::Glob,
    }
}

/// Whether to write the integer of a scalar that holds an equal float too.
#[inline(always)]
fn is_better(integer: Integer, float: Float, preference: Preference) -> bool {
    // Below this, a float is printed with all its digits.
    const SAME_EITHER_WAY: u64 = 1_000_000_000_000_000;
    match integer.magnitude {
        0 => preference == Preference::Integer && float.to_f64().is_sign_positive(),
        _ if preference == Preference::Integer => true,
        1..SAME_EITHER_WAY => false,
        magnitude => has_more_digits_than_a_float(magnitude),
    }
}

#[cold]
fn has_more_digits_than_a_float(mut magnitude: u64) -> bool {
    while magnitude % 10 == 0 {
        magnitude /= 10;
    }
    magnitude.ilog10() as usize >= NV_DIGITS
}
