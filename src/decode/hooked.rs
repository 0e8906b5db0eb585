//! The builder for a coder with `Hooks`: it adds them to `Values`, and may run Perl code.

use super::hooks::Hooks;
use super::values::{KeyTooLong, Values};
use crate::error::Fault;
use crate::options::Flags;
use crate::perl::{Class, Owned, Perl, Referent, Returned, Str};
use json_core::error::{Cause, Stop};
use json_core::parse::{Builder, Container, Layer, Number, Text};
use std::collections::HashSet;
use std::ops::Range;

/// Perl frees ordered hashes within each other on the C stack, so no more may go in one piece.
const TIES_FREED_AT_ONCE: usize = 32;

pub struct Hooked<'a> {
    pub perl: &'a mut Perl,
    pub hooks: &'a Hooks,
    pub values: Values<'a>,
    pub open_objects: usize,
}

/// A fault at the parser's offset, which is filled in later.
fn refusal(message: &str, shows_offset: bool) -> Fault {
    Fault::new(message, Stop::Refused { reason: (), offset: 0 }, shows_offset)
}

impl From<KeyTooLong> for Fault {
    fn from(_: KeyTooLong) -> Self {
        refusal("hash key is too long for perl", true)
    }
}

impl Hooked<'_> {
    #[inline(always)]
    fn push(&mut self, value: Result<Owned, Fault>) -> Result<(), Fault> {
        self.values.finish(value?);
        Ok(())
    }

    #[inline(always)]
    fn tainted_like_the_text(&self, scalar: Owned) -> Owned {
        if self.hooks.is_tainted {
            self.values.heap.taint(&scalar);
        }
        scalar
    }

    #[inline(always)]
    fn any_number(&mut self, number: Number) -> Result<Owned, Fault> {
        let (heap, spelling) = (self.values.heap, number.spelling.bytes());
        let keeps_spelling = self.hooks.number_class.is_some();
        let wants_bignum = !keeps_spelling && self.hooks.options.has(Flags::ALLOW_BIGNUM);
        let may_be_plain =
            if keeps_spelling { prints_back(&number) } else { number.is_integer || !wants_bignum };
        if let Some(plain) = may_be_plain.then(|| self.values.plain_number(&number)).flatten() {
            return Ok(self.tainted_like_the_text(plain));
        }
        let digits = self.tainted_like_the_text(self.values.digits(spelling));
        match &self.hooks.number_class {
            Some(class) => Ok(heap.object(digits, class)),
            None if wants_bignum => self.bignum(digits, number.is_integer),
            None => Ok(digits),
        }
    }

    fn bignum(&mut self, digits: Owned, is_integer: bool) -> Result<Owned, Fault> {
        let (file, class) = match is_integer {
            true => (c"Math/BigInt.pm", c"Math::BigInt"),
            false => (c"Math/BigFloat.pm", c"Math::BigFloat"),
        };
        self.perl.require(file)?;
        let arguments = [self.values.heap.text(class.to_bytes()), digits];
        let class = self.perl.class(class);
        let made = self.perl.call_method(&class, c"new", &arguments, false)?;
        self.perl.release_all(arguments)?;
        match made {
            Some(Returned::One(bignum)) => Ok(bignum),
            _ => Err(refusal("allow_bignum found no constructor", true)),
        }
    }

    #[inline(always)]
    fn object(&mut self, start: usize) -> Result<Owned, Fault> {
        let (heap, count) = (self.values.heap, self.values.members.count() - start);
        self.open_objects -= 1;
        let mut hash = self.values.members.hash(heap, start);
        let filters = self.hooks.key_filters.as_ref();
        let single = filters.and_then(|table| {
            self.perl.look_up_only_key(table.get(self.perl), hash.get(self.perl))
        });
        if let Some(class) = &self.hooks.order_class {
            hash = self.ordered(hash, count, class);
        }
        let object = heap.reference(hash);
        if let Some((filter, value)) = single {
            if let Some(replacement) =
                self.filter(&filter, &value, "filter_json_single_key_object")?
            {
                self.perl.release_all([value, object])?;
                return Ok(replacement);
            }
        }
        if let Some(filter) = &self.hooks.object_filter {
            if let Some(replacement) = self.filter(filter, &object, "filter_json_object")? {
                self.perl.release(object)?;
                return Ok(replacement);
            }
        }
        Ok(object)
    }

    #[inline(always)]
    fn filter(
        &mut self,
        filter: &Owned,
        argument: &Owned,
        name: &str,
    ) -> Result<Option<Owned>, Fault> {
        match self.perl.call_for_list(filter, std::slice::from_ref(argument))? {
            Returned::Nothing => Ok(None),
            Returned::One(replacement) => Ok(Some(replacement)),
            Returned::Several(_) => Err(refusal(
                &format!("{name} callbacks must not return more than one scalar"),
                false,
            )),
        }
    }

    /// Ties a new hash to `values` and to the last `count` keys on the stack, as
    /// lib/JSON/XS/OrderedHash.pm lays them out.
    fn ordered(&mut self, values: Owned, count: usize, class: &Class) -> Owned {
        let (heap, perl, stack) = (self.values.heap, &*self.perl, &mut *self.values.stack);
        let start = stack.len() - count;
        if perl.key_count(values.get(perl)) != Some(count) {
            let (keys, mut seen) = (stack.split_off(start), HashSet::new());
            let is_first =
                |key: &&Owned| seen.insert(key.get(perl).string().map(|key| key.bytes.to_vec()));
            stack.extend(keys.iter().filter(is_first).cloned());
        }
        let keys = heap.array(stack, start);
        stack.extend([heap.reference(values), heap.reference(keys)]);
        heap.tied_hash(
            &heap.object(heap.array(stack, start), class),
            self.open_objects % TIES_FREED_AT_ONCE == TIES_FREED_AT_ONCE - 1,
        )
    }

    fn thaw(&mut self) -> Result<Owned, Fault> {
        let (array, name) =
            (self.values.take(), self.values.stack.pop().expect("a tag has a name"));
        if name.get(self.perl).string().is_none() {
            return Err(refusal(Cause::TagNotString.message(), true));
        }
        let values =
            array.get(self.perl).referent().filter(|array| array.kind() == Referent::Array);
        let values = values.and_then(|values| values.slots());
        let values = values.ok_or_else(|| refusal(Cause::TagValueNotArray.message(), true))?;

        let heap = self.values.heap;
        let mut arguments = vec![name, heap.text(b"JSON")];
        arguments
            .extend(values.map(|value| value.map_or_else(|| heap.undef(), |value| value.retain())));
        let class = self.perl.find_class(&arguments[0])?;
        let class = class
            .ok_or_else(|| refusal("cannot decode perl-object (package does not exist)", true))?;
        let Some(Returned::One(object)) =
            self.perl.call_method(&class, c"THAW", &arguments, false)?
        else {
            return Err(refusal(
                "cannot decode perl-object (package does not have a THAW method)",
                true,
            ));
        };
        self.perl.release_all(arguments.into_iter().chain([array]))?;
        Ok(object)
    }
}

/// Whether a plain scalar of this number is encoded with the same spelling under any option.
fn prints_back(number: &Number) -> bool {
    let spelling = number.spelling.bytes();
    let unsigned = &spelling[usize::from(number.is_negative)..];
    if number.is_integer {
        return spelling != b"-0";
    }
    unsigned.len() <= 16
        && !unsigned.ends_with(b"0")
        && !unsigned.starts_with(b"0.0000")
        && !unsigned.iter().any(u8::is_ascii_alphabetic)
}

impl<'a> Layer for Hooked<'a> {
    type Inner = Values<'a>;
    type Refusal = Fault;

    #[inline(always)]
    fn inner(&mut self) -> &mut Values<'a> {
        &mut self.values
    }

    fn boolean(&mut self, value: bool) -> Result<(), Fault> {
        match &self.hooks.booleans[usize::from(value)] {
            Some(own) => self.values.finish(self.values.heap.copy(own.get(self.perl))),
            None => self.values.boolean(value)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, number: Number) -> Result<(), Fault> {
        let value = self.any_number(number);
        self.push(value)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<(), Fault> {
        let (heap, text) =
            (self.values.heap, Str { bytes: text.bytes(), is_utf8: text.has_non_ascii });
        let is_tight = self.hooks.options.has(Flags::SHRINK);
        let string = if is_tight { heap.tight_string(text) } else { heap.string(text) };
        self.values.finish(self.tainted_like_the_text(string));
        Ok(())
    }

    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), Fault> {
        if self.hooks.order_class.is_some() {
            self.values.string(text)?;
            self.values.member(Container::Array)?;
        }
        Ok(self.values.key(text, span)?)
    }

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize, Fault> {
        self.open_objects += usize::from(container == Container::Object);
        Ok(self.values.open(container)?)
    }

    fn close(&mut self, container: Container, start: usize) -> Result<(), Fault> {
        let value = match container {
            Container::Array => return Ok(self.values.close(container, start)?),
            Container::Object => self.object(start),
            Container::Tag => self.thaw(),
        };
        self.push(value)
    }
}
