//! Reads one part of a specification.

use super::ScalarType;
use crate::dialect::Result;
use perl_api::{Any, Array, Hash, Perl, Referent, Scalar, Value, View};

/// The classes have Cpanel::JSON::XS's names, so that either module takes the other's objects. They
/// are known by name alone, as to look them up would create that package.
const CLASS_PREFIX: &[u8] = b"Cpanel::JSON::XS::Type::";

/// With more wrappers than this around one type, they are taken to go round in a circle.
const MOST_WRAPPERS: usize = 100;

pub enum Spec {
    /// Undef, which leaves the type open.
    Missing,
    Scalar(ScalarType),
    /// A type for each index.
    Elements(Array),
    /// A type for each key.
    Members(Hash),
    ArrayOf(Scalar),
    HashOf(Scalar),
    /// Has a slot for each `Form`.
    AnyOf(Array),
    Optional(Scalar),
    /// Or magical, and not yet fetched.
    Invalid,
}

/// What `json_type_anyof` tells apart, in the order of its slots. An object counts as a scalar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Scalar,
    Array,
    Hash,
}

impl Form {
    #[inline(always)]
    pub fn of(value: View<Scalar>) -> Self {
        match value.referent().map(View::kind) {
            Some(Referent::Array(_)) => Self::Array,
            Some(Referent::Hash(_)) => Self::Hash,
            _ => Self::Scalar,
        }
    }

    pub fn name(self) -> &'static str {
        ["scalar", "array", "hash"][self as usize]
    }
}

impl Spec {
    #[inline(always)]
    pub fn read(spec: View<Scalar>) -> Self {
        let scalar = |found: Option<ScalarType>| found.map_or(Self::Invalid, Self::Scalar);
        match spec.value() {
            Value::Reference(referent) => match referent.kind() {
                Referent::Array(types) => Self::Elements(types.retain()),
                Referent::Hash(types) => Self::Members(types.retain()),
                _ => Self::of_object(referent).unwrap_or(Self::Invalid),
            },
            Value::String(name) => scalar(ScalarType::from_name(name.bytes)),
            Value::Undef => Self::Missing,
            Value::Magical => Self::Invalid,
            _ => scalar(spec.exact_integer().and_then(ScalarType::from_number)),
        }
    }

    fn of_object(object: View<Any>) -> Option<Self> {
        Some(match object.class_name()?.bytes.strip_prefix(CLASS_PREFIX)? {
            b"ArrayOf" => Self::ArrayOf(object.as_scalar()?.retain()),
            b"HashOf" => Self::HashOf(object.as_scalar()?.retain()),
            b"Optional" => Self::Optional(object.as_scalar()?.retain()),
            b"AnyOf" => Self::AnyOf(object.as_array()?.retain()),
            _ => return None,
        })
    }

    /// What `resolve` would find, or `Invalid` if that takes Perl code or is anything unusual.
    #[inline(always)]
    pub fn peek(spec: View<Scalar>, form: Form) -> Self {
        match Self::read(spec) {
            wrapper @ (Self::Optional(_) | Self::AnyOf(_)) => wrapper.peek_inside(spec, form),
            plain => plain,
        }
    }

    fn peek_inside(mut self, witness: View<Scalar>, form: Form) -> Self {
        if let Self::Optional(inner) = &self {
            self = Self::read(inner.view_beside(witness));
        }
        let Self::AnyOf(choices) = &self else { return self };
        let choices = Some(choices.view_beside(witness)).filter(|choices| choices.is_plain());
        let choice = choices.and_then(|choices| choices.slot(form as usize));
        choice.filter(|choice| !choice.is_undef()).map_or(Self::Invalid, Self::read)
    }
}

/// The type that applies to one value.
pub struct Resolved {
    /// Never `AnyOf` or `Optional`.
    pub spec: std::result::Result<Spec, Unusable>,
    /// What that was read from.
    pub source: Scalar,
    pub is_optional: bool,
}

#[derive(Clone, Copy)]
pub enum Unusable {
    NoAlternative,
    Circular,
}

/// Takes the wrappers off a type, for a value of this form.
pub fn resolve(perl: &mut Perl, mut source: Scalar, form: Form) -> Result<Resolved> {
    let (mut is_optional, mut is_alternative) = (false, false);
    for _ in 0..MOST_WRAPPERS {
        source = perl.fetch(source)?;
        let spec = match Spec::read(source.view(perl)) {
            Spec::Optional(inner) => {
                (source, is_optional) = (inner, true);
                continue;
            }
            Spec::AnyOf(choices) => {
                (source, is_alternative) = (perl.element(&choices, form as usize)?, true);
                continue;
            }
            Spec::Missing if is_alternative => Err(Unusable::NoAlternative),
            spec => Ok(spec),
        };
        return Ok(Resolved { spec, source, is_optional });
    }
    Ok(Resolved { spec: Err(Unusable::Circular), source, is_optional })
}

/// A value or a type as an error shows it, in UTF-8.
pub fn shown(perl: &mut Perl, value: &Scalar) -> Result<Vec<u8>> {
    Ok(if value.view(perl).is_undef() { Vec::new() } else { perl.utf8_of(value.clone())? })
}
