//! Blessed values, in the order of precedence that the manual gives.

use super::nesting::LONGEST_CHAIN;
use super::{Encoder, Written, scalar};
use crate::options::Flags;
use crate::perl::{Class, Owned, Result, Returned, Sv, Value};
use json_core::parse::Number;

impl Encoder<'_> {
    pub(super) fn object(&mut self, object: Owned) -> Result<Written> {
        let (perl, heap) = (self.walk.view(), self.walk.heap());
        if self.runtime.is_boolean(object.get(perl)) {
            let truth = match object.get(perl).value() {
                Value::Integer(integer) => integer.magnitude != 0,
                _ => self.walk.perl().unsigned_of(&object)? != 0,
            };
            self.writer.boolean(truth);
            return Ok(Written::Done);
        }
        if object.get(perl).class().is_some_and(|name| name.bytes == b"JSON::XS::Number") {
            return self.spelt_number(&object);
        }
        let class = perl.class_of(object.get(perl)).expect("a blessed value");
        if self.options.has(Flags::ALLOW_BIGNUM) {
            if let Some(written) = self.bignum(&object, &class)? {
                return Ok(written);
            }
        }
        if self.options.has(Flags::ALLOW_TAGS) {
            if let Some(written) = self.freeze(&object, &class)? {
                return Ok(written);
            }
        }
        if self.options.has(Flags::CONVERT_BLESSED) {
            if let Some(written) = self.convert(&object, &class)? {
                return Ok(written);
            }
        }
        if self.options.has(Flags::ALLOW_BLESSED) {
            return self.null();
        }
        let after = "', but neither allow_blessed, convert_blessed nor allow_tags settings are enabled \
                     (or TO_JSON/FREEZE method missing)";
        self.refuse("encountered object '", heap.reference(object), after)
    }

    fn spelt_number(&mut self, object: &Owned) -> Result<Written> {
        let spelling = Some(object.get(self.walk.view()))
            .filter(|scalar| scalar.is_scalar())
            .and_then(Sv::string);
        match spelling.and_then(|spelling| Number::from_text(spelling.bytes)) {
            None => return Err(self.croak("this JSON::XS::Number does not hold a JSON number")),
            Some(number) if !self.options.has(Flags::RFC8785) => {
                self.writer.raw(number.spelling.bytes())
            }
            Some(number) => {
                let copy = number.spelling.bytes().to_vec();
                self.canonical_number(&Number::from_text(&copy).expect("it was one"))?;
            }
        }
        Ok(Written::Done)
    }

    fn freeze(&mut self, object: &Owned, class: &Class) -> Result<Option<Written>> {
        let (heap, perl) = (self.walk.heap(), self.walk.perl());
        let arguments = [heap.reference(object.clone()), heap.text(b"JSON")];
        let returned = perl.call_method(class, c"FREEZE", &arguments, true)?;
        perl.release_all(arguments)?;
        let values = match returned {
            None => return Ok(None),
            Some(Returned::Nothing) => heap.list([]),
            Some(Returned::One(value)) => heap.list([value]),
            Some(Returned::Several(values)) => values,
        };
        for value in values.get(self.walk.view()).slots().into_iter().flatten().flatten() {
            self.check_is_new(value, object, "FREEZE")?;
        }
        if self.nesting.tags >= LONGEST_CHAIN {
            return Err(self.too_deep());
        }
        self.writer.raw(b"(");
        if let Some(name) = object.get(self.walk.view()).class() {
            let written = self.writer.string(name.bytes, name.is_utf8);
            written.map_err(|fault| scalar::unwritable(heap, fault, name.bytes))?;
        }
        self.writer.open_tag_values();
        if self.walk.enter_list(values) {
            self.nesting.tags += 1;
        } else {
            self.writer.close_tag_values();
        }
        Ok(Some(Written::Done))
    }

    fn convert(&mut self, object: &Owned, class: &Class) -> Result<Option<Written>> {
        let (heap, perl) = (self.walk.heap(), self.walk.perl());
        let converted = match perl.call_method_of(class, c"TO_JSON", object)? {
            Some(converted) => converted,
            None if self.options.has(Flags::ALLOW_STRINGIFY) => {
                perl.call_named(c"JSON::XS::_overloaded_string", &[heap.reference(object.clone())])?
            }
            None => return Ok(None),
        };
        self.check_is_new(converted.get(self.walk.view()), object, "TO_JSON")?;
        self.replace(converted).map(Some)
    }

    fn check_is_new(&self, value: Sv, object: &Owned, method: &str) -> Result<()> {
        let object = object.get(self.walk.view());
        if value.referent() != Some(object) {
            return Ok(());
        }
        let class = object.class().map(|name| name.to_utf8()).unwrap_or_default();
        let complaint =
            format!("::{method} method returned same object as was passed instead of a new one");
        Err(self.croak([&class, complaint.as_bytes()].concat()))
    }
}
