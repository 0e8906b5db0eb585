//! The subs that Perl sees. Each file has the table of its own: names, parameters and what runs.

mod call;
mod construct;
mod document;
mod draft;
mod files;
mod gzip;
mod incremental;
mod reader;
mod settings;
mod texts;
mod writer;

pub use call::{Call, Reply, Want};

use crate::dialect::{Constants, OPTIONS, Personality, Problem, Result};
use crate::objects::{Document, Reader, Writer};
use perl_api::{Perl, SubKind};
use std::ffi::CStr;
use std::ops::RangeInclusive;

/// Methods of a class of their own, or with `None`, of every personality's coders.
static TABLES: &[(Option<&CStr>, &[Method])] = &[
    (None, texts::METHODS),
    (None, construct::METHODS),
    (None, incremental::METHODS),
    (None, files::METHODS),
    (None, reader::CODER_METHODS),
    (Some(Reader::CLASS), reader::METHODS),
    (None, writer::CODER_METHODS),
    (Some(Writer::CLASS), writer::METHODS),
    (None, document::CODER_METHODS),
    (Some(Document::CLASS), document::METHODS),
    (Some(draft::PACKAGE), draft::METHODS),
];

struct Method {
    name: &'static str,
    /// As the usage message shows them.
    parameters: &'static str,
    counts: RangeInclusive<usize>,
    kind: SubKind,
    run: fn(&mut Call) -> Result<Reply>,
}

const MANY: usize = usize::MAX;

const fn method(
    name: &'static str,
    parameters: &'static str,
    counts: RangeInclusive<usize>,
    run: fn(&mut Call) -> Result<Reply>,
) -> Method {
    Method { name, parameters, counts, kind: SubKind::Plain, run }
}

impl Method {
    const fn of_kind(self, kind: SubKind) -> Self {
        Self { kind, ..self }
    }
}

/// Which sub was called. Perl keeps it for us as a number.
#[derive(Clone, Copy)]
pub struct Sub {
    personality: u8,
    /// An index of `TABLES`, or one of the two below.
    table: u8,
    row: u8,
}

/// The rows of these are those of `OPTIONS`.
const SETTERS: u8 = u8::MAX;
const GETTERS: u8 = u8::MAX - 1;

impl From<u32> for Sub {
    #[inline(always)]
    fn from(number: u32) -> Self {
        let [personality, table, row, _] = number.to_le_bytes();
        Self { personality, table, row }
    }
}

impl Sub {
    #[inline(always)]
    pub fn personality(self) -> Personality {
        Personality::ALL[usize::from(self.personality) % Personality::ALL.len()]
    }

    #[inline(always)]
    pub fn run(self, call: &mut Call) -> Result<Reply> {
        if !call.runtime.stack.has_room(call.perl) {
            return Err(Problem::TooDeep.into());
        }
        let Some((_, methods)) = TABLES.get(usize::from(self.table)) else {
            return self.run_option(call);
        };
        let method = &methods[usize::from(self.row)];
        self.check_usage(call, method.parameters, &method.counts)?;
        (method.run)(call)
    }

    #[inline(never)]
    fn run_option(self, call: &mut Call) -> Result<Reply> {
        let option = &OPTIONS[usize::from(self.row)];
        if self.table == GETTERS {
            self.check_usage(call, "self", &(1..=1))?;
            return settings::get(call, option);
        }
        let (parameters, counts) = option.parameters();
        self.check_usage(call, parameters, &counts)?;
        let coder = call.coder()?;
        settings::set(call.perl, &coder, option, &call.arguments[1..])?;
        call.invocant()
    }

    #[inline(always)]
    fn check_usage(
        self,
        call: &Call,
        parameters: &'static str,
        counts: &RangeInclusive<usize>,
    ) -> Result<()> {
        match (*counts.start()..=*counts.end()).contains(&call.arguments.len()) {
            true => Ok(()),
            false => Err(Problem::Usage { name: self.full_name(), parameters }.into()),
        }
    }

    #[inline(never)]
    fn full_name(self) -> Vec<u8> {
        let row = usize::from(self.row);
        let (class, separator, name) = match TABLES.get(usize::from(self.table)) {
            Some((class, methods)) => (*class, "::", methods[row].name),
            None => (None, if self.table == GETTERS { "::get_" } else { "::" }, OPTIONS[row].name),
        };
        let package = class.unwrap_or(self.personality().package()).to_bytes();
        let mut full_name = Vec::with_capacity(64);
        for part in [package, separator.as_bytes(), name.as_bytes()] {
            full_name.extend_from_slice(part);
        }
        full_name
    }

    fn define(self, perl: &mut Perl, kind: SubKind) -> Result<()> {
        let mut name = self.full_name();
        name.push(0);
        let name = CStr::from_bytes_with_nul(&name).expect("a name without NUL");
        Ok(perl.define(
            name,
            kind,
            u32::from_le_bytes([self.personality, self.table, self.row, 0]),
        )?)
    }
}

/// Runs while the module loads.
pub fn define_all(perl: &mut Perl) -> Result<()> {
    for class in Constants::class_names().chain(TABLES.iter().filter_map(|&(class, _)| class)) {
        perl.own_class(class)?;
    }
    define_tables(perl, Personality::JsonXs, |class| class.is_some())?;
    define_personality(perl, Personality::JsonXs)
}

fn define_personality(perl: &mut Perl, personality: Personality) -> Result<()> {
    for (row, option) in (0..).zip(OPTIONS) {
        let sub = |table| Sub { personality: personality as u8, table, row };
        sub(SETTERS).define(perl, SubKind::Plain)?;
        if option.has_getter {
            sub(GETTERS).define(perl, SubKind::Plain)?;
        }
    }
    define_tables(perl, personality, |class| class.is_none())
}

fn define_tables(
    perl: &mut Perl,
    personality: Personality,
    is_wanted: fn(Option<&CStr>) -> bool,
) -> Result<()> {
    for (table, (_, methods)) in (0..).zip(TABLES).filter(|(_, (class, _))| is_wanted(*class)) {
        for (row, method) in (0..).zip(*methods) {
            Sub { personality: personality as u8, table, row }.define(perl, method.kind)?;
        }
    }
    Ok(())
}
