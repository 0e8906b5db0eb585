//! From JSON text to Perl values.

mod hooked;
mod hooks;
mod input;
mod values;

pub use hooks::Hooks;
pub use input::{Input, Units, octets};

use crate::coder::Coder;
use crate::error::{Fault, Origin};
use crate::options::{Flags, Options};
use crate::perl::{self, Members, Owned, Perl, PrivateString, SharedStrings, StringTable};
use crate::runtime::Runtime;
use hooked::Hooked;
use json_core::error::{Error, Stop};
use json_core::parse::{Builder, Grammar, Parser, State};
use values::Values;

#[derive(Default)]
pub struct Memory {
    parser: State,
    stack: Vec<Owned>,
    members: Members,
    strings: StringTable,
}

/// Without hooks no Perl code runs, so the text may be borrowed from a scalar.
pub enum Access<'a> {
    Plain(&'a Perl),
    Hooked(&'a mut Perl, &'a Hooks),
}

pub struct Decoder<'a> {
    pub access: Access<'a>,
    pub runtime: &'a Runtime,
    pub options: &'a Options,
}

/// Lets `job` work on the text in `argument`, and raises what goes wrong there.
#[inline(always)]
pub fn with_text<T>(
    perl: &mut Perl,
    runtime: &Runtime,
    coder: &Coder,
    argument: Owned,
    origin: Origin,
    job: impl FnOnce(&mut Decoder, &Input) -> Result<T, Fault>,
) -> perl::Result<T> {
    let options = &coder.options;
    let scalar = text_of(perl, argument, options)?;
    let is_tainted = perl.take_taint();
    // Loading a module for the hooks could change the scalar.
    let private = Hooks::are_needed(coder, is_tainted)
        .then(|| PrivateString::copy_of(perl.heap(), scalar.get(perl)));
    let hooks = Hooks::of(perl, coder, is_tainted)?;
    let (access, string) = match (&hooks, &private) {
        (Some(hooks), Some(private)) => (Access::Hooked(perl, hooks), private.text()),
        _ => (Access::Plain(perl), scalar.get(perl).string().expect("it was made a string")),
    };
    let mut input = Input::new(string.bytes, options.grammar(), Units::BYTES);
    let result = input.adapt(string, options).and_then(|()| {
        job(&mut Decoder { access, runtime, options }, &input).map_err(|fault| input.locate(fault))
    });
    drop(input);
    result.map_err(|located| located.raise(perl, options, origin))
}

/// A scalar with the argument's string. Under utf8, JSON::XS takes undef without a warning.
#[inline(always)]
fn text_of(perl: &mut Perl, argument: Owned, options: &Options) -> perl::Result<Owned> {
    let argument = perl.fetch(argument)?;
    if options.has(Flags::UTF8) && matches!(argument.get(perl).value(), perl::Value::Undef) {
        return Ok(perl.heap().text(b""));
    }
    perl.stringify(argument)
}

impl Decoder<'_> {
    /// The one value of a text.
    #[inline(always)]
    pub fn whole(&mut self, input: &Input) -> Result<Owned, Fault> {
        let (value, end) = self.value(&input.text, &input.grammar, 0, 0)?;
        if !matches!(input.text[end..], [] | [b'\n']) {
            Parser::new(&input.text, &input.grammar, &mut self.runtime.decoding.lease().parser)
                .expect_end(end)?;
        }
        self.check_top_level(&value, &input.text[..end])?;
        Ok(value)
    }

    /// The value at the start of a text, and where it ends.
    #[inline(always)]
    pub fn prefix(&mut self, text: &[u8], grammar: &Grammar) -> Result<(Owned, usize), Fault> {
        let (value, end) = self.value(text, grammar, 0, 0)?;
        self.check_top_level(&value, &text[..end])?;
        Ok((value, end))
    }

    /// Checks a whole text, and tells only `builder` of it.
    pub fn inspect(
        &self,
        input: &Input,
        builder: &mut impl Builder<Refusal = std::convert::Infallible>,
    ) -> Result<(), Fault> {
        let state = &mut self.runtime.decoding.lease().parser;
        let mut parser = Parser::new(&input.text, &input.grammar, state.start(0, 0));
        let end = parser
            .value(builder)
            .map_err(Error::from)
            .and_then(|end| parser.expect_end(end).map(|()| end));
        state.trim();
        match input.text[end? - 1] {
            b']' | b'}' => Ok(()),
            _ if self.options.has(Flags::ALLOW_NONREF) => Ok(()),
            _ => Err(Fault::not_a_reference()),
        }
    }

    /// The value at `offset`, which lies within `depth` containers, and where it ends.
    #[inline(always)]
    pub fn value(
        &mut self,
        text: &[u8],
        grammar: &Grammar,
        offset: usize,
        depth: usize,
    ) -> Result<(Owned, usize), Fault> {
        let mut memory = self.runtime.decoding.lease();
        let Memory { parser: state, stack, members, strings } = &mut *memory;
        let mut parser = Parser::new(text, grammar, state.start(offset, depth));
        let heap = self.perl().heap();
        let mut values = Values {
            heap,
            last: None,
            stack,
            members,
            booleans: &self.runtime.booleans,
            shared: None,
        };
        let result = match &mut self.access {
            Access::Plain(perl) => {
                values.shared = Some(SharedStrings::new(perl, strings, text.len() - offset));
                let end = parser.value(&mut values).map_err(explain);
                end.map(|end| (values.take(), end))
            }
            Access::Hooked(perl, hooks) => {
                let mut hooked = Hooked { perl, hooks, values, open_objects: 0 };
                let end = parser.value(&mut hooked).map_err(explain);
                end.map(|end| (hooked.values.take(), end))
            }
        };

        state.trim();
        if result.is_err() {
            members.clear(heap);
            stack.clear();
        }
        stack.shrink_to(8192);
        result
    }

    /// Goes by the result, as JSON::XS does; but a number stays one even if it became an object.
    #[inline(always)]
    fn check_top_level(&self, value: &Owned, text: &[u8]) -> Result<(), Fault> {
        let is_fine = self.options.has(Flags::ALLOW_NONREF)
            || self.runtime.is_reference(value.get(self.perl()))
                && !text.last().is_some_and(u8::is_ascii_digit);
        if is_fine { Ok(()) } else { Err(Fault::not_a_reference()) }
    }

    #[inline(always)]
    fn perl(&self) -> &Perl {
        match &self.access {
            Access::Plain(perl) => perl,
            Access::Hooked(perl, _) => perl,
        }
    }
}

/// Joins the parser's offset to the builder's reason, if it was the builder that stopped.
#[cold]
fn explain(stop: Stop<impl Into<Fault>>) -> Fault {
    let place = stop.without_reason();
    match stop {
        Stop::Syntax(error) => error.into(),
        Stop::Refused { reason, .. } => match reason.into() {
            Fault::Text(mut fault) => {
                fault.stop = place;
                Fault::Text(fault)
            }
            failure => failure,
        },
    }
}
