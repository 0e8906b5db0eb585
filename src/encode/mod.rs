//! From Perl values to JSON text: the loop over a `Walk`.

mod bignum;
mod hash;
mod nesting;
mod number;
mod object;
mod output;
mod reference;
mod scalar;
mod style;
mod usual;

pub use output::Destination;

use crate::coder::{Coder, Slot};
use crate::options::{Flags, Options};
use crate::perl::{
    Failure, Next, Owned, Perl, Referent, Result, Shape, Skimmed, Value, Walk, WalkMemory,
};
use crate::runtime::Runtime;
use json_core::error::Cause;
use json_core::scan::Scanner;
use json_core::with_scanner;
use json_core::write::{FastKind, PIECE, Writer};
use nesting::Nesting;
use output::Output;
use usual::Usual;

#[derive(Default)]
pub struct Memory {
    writer: Writer,
    walk: WalkMemory,
    /// A long text starts with room for one like the last, as growing it would copy it.
    expected_length: usize,
}

struct Encoder<'a> {
    walk: Walk<'a>,
    writer: &'a mut Writer,
    output: Output,
    expected_length: &'a mut usize,
    runtime: &'a Runtime,
    options: Options,
    sort_by: Option<Owned>,
    /// Floats are doubles, and are written as JSON::XS writes them.
    has_usual_numbers: bool,
    /// Hashes are in an order that the walk can give.
    has_usual_order: bool,
    fast_kind: FastKind,
    nesting: Nesting,
}

/// What became of the walk's current value.
enum Written {
    /// It has been written or, if it is a container, opened.
    Done,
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
    let Memory { writer, walk, expected_length } = &mut *memory;
    writer.start(style::of(&options));
    let mut encoder = Encoder {
        walk: Walk::new(perl, walk, data, destination.most_iterators()),
        fast_kind: writer.fast_kind(),
        writer,
        output: Output::new(destination),
        expected_length,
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
    #[inline(always)]
    fn run(&mut self) -> Result<()> {
        loop {
            self.value()?;
            loop {
                if self.walk.depth() == 0 {
                    return Ok(());
                }
                match self.skim() {
                    Skimmed::Value => break,
                    Skimmed::End(shape) => self.close(shape)?,
                    Skimmed::Member if self.walk.depth() > 0 && self.begin_member()? => break,
                    Skimmed::Member => {}
                }
            }
        }
    }

    #[inline(always)]
    fn skim(&mut self) -> Skimmed {
        match self.fast_kind {
            FastKind { is_compact: true, escapes_markup: false } => self.skim_with::<true, false>(),
            FastKind { is_compact: false, escapes_markup: false } => {
                self.skim_with::<false, false>()
            }
            FastKind { escapes_markup: true, .. } => self.skim_with::<false, true>(),
        }
    }

    #[inline(always)]
    fn skim_with<const COMPACT: bool, const WARY: bool>(&mut self) -> Skimmed {
        with_scanner!(self.writer.simd(), |scanner| self.skim_using::<COMPACT, WARY>(scanner))
    }

    #[inline(always)]
    fn skim_using<const COMPACT: bool, const WARY: bool>(
        &mut self,
        scanner: impl Scanner,
    ) -> Skimmed {
        let (booleans, has_usual_numbers) = (&self.runtime.booleans, self.has_usual_numbers);
        let is_sorted = self.has_usual_order.then_some(self.options.has(Flags::CANONICAL));
        let checked_depth = self.nesting.checked_depth();
        self.writer.with_fast_writer::<_, COMPACT, WARY, _>(
            scanner,
            #[inline(always)]
            |pen| {
                self.walk
                    .skim(&mut Usual { pen, booleans, has_usual_numbers, checked_depth }, is_sorted)
            },
        )
    }

    /// Does what the pen could not, and says whether there is now a current value.
    #[inline(never)]
    fn begin_member(&mut self) -> Result<bool> {
        if self.writer.pending() >= PIECE {
            self.flush()?;
        }
        let heap = self.walk.heap();
        match self.walk.advance()? {
            Next::Member(key) => {
                self.writer.comma();
                let written = self.writer.string(key.bytes, key.is_utf8);
                written.map_err(|fault| scalar::unwritable(heap, fault, key.bytes))?;
                self.writer.colon();
            }
            Next::Element => self.writer.comma(),
            Next::ListItem => self.writer.tag_comma(),
            Next::End(shape) => return self.close(shape).map(|()| false),
        }
        Ok(true)
    }

    /// Writes the current value, or begins to. It may be replaced first, and endlessly so.
    #[inline(always)]
    fn value(&mut self) -> Result<()> {
        for _ in 0..nesting::LONGEST_CHAIN {
            let written = match self.walk.current().value() {
                Value::String(text) if text.bytes.len() <= PIECE => {
                    let written = self.writer.string(text.bytes, text.is_utf8);
                    return written
                        .map_err(|fault| scalar::unwritable(self.walk.heap(), fault, text.bytes));
                }
                Value::Reference(referent) => match referent.kind() {
                    Referent::Hash => return self.hash(),
                    Referent::Array => return self.array(),
                    _ => self.other_reference()?,
                },
                _ => self.rare_scalar()?,
            };
            if matches!(written, Written::Done) {
                return Ok(());
            }
        }
        Err(self.too_deep())
    }

    #[inline(always)]
    fn array(&mut self) -> Result<()> {
        self.check_depth()?;
        let has_members = self.walk.enter_array()?;
        self.open(*b"[]", has_members);
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, brackets: [u8; 2], has_members: bool) {
        if has_members { self.writer.open(brackets[0]) } else { self.writer.raw(&brackets) }
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape) -> Result<()> {
        if shape == Shape::List {
            self.nesting.tags -= 1;
            self.writer.close_tag_values();
        } else {
            self.writer.close(usual::brackets(shape)[1]);
        }
        if self.writer.pending() >= PIECE {
            self.flush()?;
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
