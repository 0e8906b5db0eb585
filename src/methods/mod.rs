//! The subs that Perl sees: their names, their parameters, and what runs for each.

mod settings;
mod streams;
mod texts;

use crate::coder::Coder;
use crate::options::Flags;
use crate::perl::{Owned, Perl, Result};
use crate::runtime::Runtime;
use std::ffi::CString;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Void,
    Scalar,
    List,
}

pub enum Reply {
    Nothing,
    One(Owned),
    /// An array of the values.
    List(Owned),
}

/// The first few arguments need no allocation.
pub struct Arguments {
    count: usize,
    first: [Option<Owned>; 2],
    rest: Vec<Owned>,
}

pub struct Call<'a> {
    pub perl: &'a mut Perl,
    pub runtime: &'a Runtime,
    pub arguments: Arguments,
    pub want: Want,
}

struct Method {
    name: &'static str,
    /// As the usage message shows them.
    parameters: &'static str,
    counts: RangeInclusive<usize>,
    run: fn(&mut Call) -> Result<Reply>,
}

const fn method(
    name: &'static str,
    parameters: &'static str,
    counts: RangeInclusive<usize>,
    run: fn(&mut Call) -> Result<Reply>,
) -> Method {
    Method { name, parameters, counts, run }
}

const MANY: usize = usize::MAX;

/// A method's number is its place here. After them come a setter and a getter for each flag.
#[rustfmt::skip]
static METHODS: &[Method] = &[
    method("encode_json", "scalar", 1..=1, texts::encode_json),
    method("decode_json", "jsonstr", 1..=1, texts::decode_json),
    method("encode", "self, scalar", 2..=2, texts::encode),
    method("decode", "self, jsonstr", 2..=2, texts::decode),
    method("decode_prefix", "self, jsonstr", 2..=2, texts::decode_prefix),
    method("decode_at_pointer", "self, jsonstr, pointer[, default]", 3..=4, texts::decode_at_pointer),
    method("assert_valid", "self, jsonstr", 2..=2, texts::assert_valid),

    method("incr_parse", "self, jsonstr= 0", 1..=2, streams::incr_parse),
    method("incr_text", "self", 1..=1, streams::incr_text),
    method("incr_skip", "self", 1..=1, streams::incr_skip),
    method("incr_reset", "self", 1..=1, streams::incr_reset),
    method("decode_file", "self, path", 2..=2, streams::decode_file),
    method("decode_json_file", "path", 1..=1, streams::decode_json_file),
    method("encode_file", "self, path, scalar", 3..=3, streams::encode_file),
    method("encode_json_file", "path, scalar", 2..=2, streams::encode_json_file),
    method("encode_to", "self, handle, scalar", 3..=3, streams::encode_to),
    method("reader", "self, source, %options", 2..=MANY, streams::reader),
    method("Reader::next", "self", 1..=1, streams::reader_next),
    method("Reader::key", "self", 1..=1, streams::reader_key),
    method("Reader::line", "self", 1..=1, streams::reader_line),
    method("Reader::_check", "self", 1..=1, streams::reader_check),

    method("new", "klass", 1..=MANY, settings::new),
    method("DESTROY", "self", 1..=1, |_| Ok(Reply::Nothing)),
    method("pretty", SETTER, 1..=2, settings::pretty),
    method("max_depth", "self, max_depth= 0x80000000UL", 1..=2, settings::max_depth),
    method("get_max_depth", "self", 1..=1, |call| settings::get_count(call, |o| o.max_depth.into())),
    method("max_size", "self, max_size= 0", 1..=2, settings::max_size),
    method("get_max_size", "self", 1..=1, |call| settings::get_count(call, |o| o.max_size)),
    method("indent_length", "self, length= 3", 1..=2, settings::indent_length),
    method("get_indent_length", "self", 1..=1, |call| settings::get_count(call, |o| o.indent_length.into())),
    method("boolean_values", "self, v_false= 0, v_true= 0", 1..=3, settings::boolean_values),
    method("get_boolean_values", "self", 1..=1, settings::get_boolean_values),
    method("filter_json_object", "self, cb= &PL_sv_undef", 1..=2, settings::filter_json_object),
    method("filter_json_single_key_object", "self, key, cb= &PL_sv_undef", 2..=3, settings::filter_single_key),
    method("sort_by", "self, cb= &PL_sv_undef", 1..=2, settings::sort_by),
    method("get_sort_by", "self", 1..=1, settings::get_sort_by),
    method("_keep_spelling", "self", 1..=1, settings::keep_spelling),
    method("_simd", "", 0..=0, settings::simd),
    method("_uses_internals", "", 0..=0, settings::uses_internals),
];

const SETTER: &str = "self, enable= 1";

pub fn define_all(perl: &Perl) {
    let flags =
        Flags::NAMED.iter().flat_map(|(_, name, _)| [name.to_string(), format!("get_{name}")]);
    let names = METHODS.iter().map(|method| method.name.to_string()).chain(flags);
    for (number, name) in names.enumerate() {
        let prototype = matches!(&*name, "encode_json" | "decode_json").then_some(c"$");
        let full_name = CString::new(format!("JSON::XS::{name}")).expect("a name without NUL");
        perl.define(&full_name, prototype, name == "incr_text", number);
    }
}

#[inline(always)]
pub fn run(number: usize, call: &mut Call) -> Result<Reply> {
    let Some(method) = METHODS.get(number) else {
        return run_flag(number - METHODS.len(), call);
    };
    call.check_usage(&method.counts, "", method.name, method.parameters)?;
    (method.run)(call)
}

fn run_flag(number: usize, call: &mut Call) -> Result<Reply> {
    let (flag, name, reading) = Flags::NAMED[number / 2];
    if number % 2 == 0 {
        call.check_usage(&(1..=2), "", name, SETTER)?;
        return settings::set_flag(call, flag, name, reading);
    }
    call.check_usage(&(1..=1), "get_", name, "self")?;
    let is_on = call.coder()?.has(flag);
    Ok(Reply::One(call.perl.heap().boolean(is_on)))
}

impl Arguments {
    #[inline(always)]
    pub fn new(mut values: impl ExactSizeIterator<Item = Owned>) -> Self {
        let (count, first) = (values.len(), [values.next(), values.next()]);
        Self { count, first, rest: if count > 2 { values.collect() } else { Vec::new() } }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Option<Owned> {
        self.first.get(index).map_or_else(|| self.rest.get(index - 2), Option::as_ref).cloned()
    }

    fn from(&self, start: usize) -> impl Iterator<Item = Owned> {
        (start..self.count).filter_map(|index| self.get(index))
    }
}

impl Call<'_> {
    #[inline(always)]
    fn check_usage(
        &self,
        counts: &RangeInclusive<usize>,
        prefix: &str,
        name: &str,
        parameters: &str,
    ) -> Result<()> {
        match counts.contains(&self.arguments.count) {
            true => Ok(()),
            false => Err(self.perl.croak(format!("Usage: JSON::XS::{prefix}{name}({parameters})"))),
        }
    }

    /// An argument that the usage check has made sure of.
    #[inline(always)]
    fn argument(&self, index: usize) -> Owned {
        self.arguments.get(index).expect("a required argument")
    }

    #[inline(always)]
    fn coder(&mut self) -> Result<Coder> {
        Coder::from_invocant(self.perl, self.runtime, self.argument(0))
    }

    /// Lets calls be chained.
    fn invocant(&self) -> Result<Reply> {
        Ok(Reply::One(self.argument(0)))
    }

    fn or_undef(&self, value: Option<Owned>) -> Result<Reply> {
        Ok(Reply::One(value.unwrap_or_else(|| self.perl.heap().immortal_undef())))
    }
}
