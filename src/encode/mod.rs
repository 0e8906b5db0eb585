//! From Perl values to JSON text: the loop over a `Walk`, and the usual values.

mod hash;
mod nesting;
mod number;
mod object;
mod output;
mod reference;
mod scalar;
mod style;

pub use output::Destination;

use crate::coder::{Coder, Slot};
use crate::options::{Flags, Options};
use crate::perl::{Failure, Next, Owned, Perl, Referent, Result, Shape, Value, Walk, WalkMemory};
use crate::runtime::Runtime;
use json_core::error::Cause;
use json_core::write::Writer;
use nesting::Nesting;
use output::{Output, PIECE};

#[derive(Default)]
pub struct Memory {
    writer: Writer,
    walk: WalkMemory,
}

struct Encoder<'a> {
    walk: Walk<'a>,
    writer: &'a mut Writer,
    output: Output,
    runtime: &'a Runtime,
    options: Options,
    sort_by: Option<Owned>,
    /// Floats are doubles, and are written as JSON::XS writes them.
    has_usual_numbers: bool,
    /// Hashes are in an order that the walk can give.
    has_usual_order: bool,
    nesting: Nesting,
}

/// What became of the walk's current value.
enum Written {
    Whole,
    /// It is a container, whose members come next.
    Opened,
    /// Another value has taken its place.
    Replaced,
}

/// Returns the text, unless it went to a sink.
#[inline(always)]
pub fn encode(
    perl: &mut Perl,
    runtime: &Runtime,
    coder: &Coder,
    data: Owned,
    destination: Destination,
) -> Result<Option<Owned>> {
    let options = coder.options;
    let sort_by = options.has(Flags::HAS_VALUES).then(|| coder.slot(perl, Slot::SortBy)).flatten();
    if options.has(Flags::RFC8785) {
        style::check_rfc8785(perl, &options, sort_by.is_some())?;
    }
    let data = perl.fetch(data)?;
    if !options.has(Flags::ALLOW_NONREF) && !runtime.is_reference(data.get(perl)) {
        return Err(perl.croak(
            "hash- or arrayref expected (not a simple scalar, use allow_nonref to allow this)",
        ));
    }
    let mut memory = runtime.encoding.lease();
    let Memory { writer, walk } = &mut *memory;
    writer.start(style::of(&options));
    let mut encoder = Encoder {
        walk: Walk::new(perl, walk, data),
        writer,
        output: Output::new(destination),
        runtime,
        options,
        has_usual_numbers: number::are_usual(&options),
        has_usual_order: sort_by.is_none() && !options.has(Flags::RFC8785),
        sort_by,
        nesting: Nesting::new(&options),
    };
    let text = encoder.run().and_then(|()| encoder.finish());
    encoder.writer.clear();
    text
}

impl Encoder<'_> {
    #[inline(never)]
    fn run(&mut self) -> Result<()> {
        let heap = self.walk.heap();
        loop {
            let mut is_first = match self.value()? {
                Written::Whole => false,
                Written::Opened => true,
                Written::Replaced => self.replacements()?,
            };
            loop {
                if self.writer.pending() >= PIECE {
                    self.flush()?;
                }
                match self.walk.advance()? {
                    Next::Member(key) => {
                        if !is_first {
                            self.writer.comma();
                        }
                        if let Err(fault) = self.writer.string(key.bytes, key.is_utf8) {
                            return Err(scalar::unwritable(heap, fault, key.bytes));
                        }
                        self.writer.colon();
                    }
                    Next::Element if !is_first => self.writer.comma(),
                    Next::ListItem if !is_first => self.writer.raw(b","),
                    Next::Element | Next::ListItem => {}
                    Next::End(shape) => {
                        self.close(shape)?;
                        is_first = false;
                        continue;
                    }
                    Next::Done => return Ok(()),
                }
                break;
            }
        }
    }

    #[inline(always)]
    fn value(&mut self) -> Result<Written> {
        match self.walk.current().value() {
            Value::String(text) if text.bytes.len() <= PIECE => {
                if let Err(fault) = self.writer.string(text.bytes, text.is_utf8) {
                    return Err(scalar::unwritable(self.walk.heap(), fault, text.bytes));
                }
            }
            Value::Reference(referent) => match referent.kind() {
                Referent::Hash => return self.hash(),
                Referent::Array => return self.array(),
                _ => match self
                    .runtime
                    .booleans
                    .iter()
                    .position(|known| known.get(self.walk.view()) == referent)
                {
                    Some(truth) => self.writer.boolean(truth == 1),
                    None => return self.other_reference(),
                },
            },
            Value::Integer(integer) if self.has_usual_numbers => {
                self.writer.integer(integer.is_negative, integer.magnitude);
            }
            Value::Float(float) if self.has_usual_numbers && float.to_f64().is_finite() => {
                self.writer.float(float.to_f64());
            }
            Value::Undef => self.writer.raw(b"null"),
            _ => return self.rare_scalar(),
        }
        Ok(Written::Whole)
    }

    /// Follows a chain of replaced values, which may be endless. Says whether a container opened.
    #[inline(never)]
    fn replacements(&mut self) -> Result<bool> {
        for _ in 0..nesting::LONGEST_CHAIN {
            match self.value()? {
                Written::Whole => return Ok(false),
                Written::Opened => return Ok(true),
                Written::Replaced => {}
            }
        }
        Err(self.too_deep())
    }

    #[inline(always)]
    fn array(&mut self) -> Result<Written> {
        self.check_depth()?;
        let has_members = self.walk.enter_array()?;
        Ok(self.open(*b"[]", has_members))
    }

    #[inline(always)]
    fn open(&mut self, brackets: [u8; 2], has_members: bool) -> Written {
        if has_members {
            self.writer.open(brackets[0]);
            return Written::Opened;
        }
        self.writer.raw(&brackets);
        Written::Whole
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape) -> Result<()> {
        if shape == Shape::List {
            self.nesting.tags -= 1;
            self.writer.raw(b"]");
        } else {
            self.writer.close(if shape == Shape::Array { b']' } else { b'}' });
        }
        self.walk.leave()
    }

    #[inline(always)]
    fn check_depth(&mut self) -> Result<()> {
        if self.nesting.allows_container(&self.walk) { Ok(()) } else { Err(self.too_deep()) }
    }

    fn too_deep(&self) -> Failure {
        self.croak(Cause::TooDeep.message())
    }

    fn croak(&self, message: impl AsRef<[u8]>) -> Failure {
        self.walk.view().croak(message)
    }
}
