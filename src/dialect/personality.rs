//! The packages as which the one engine answers.

use super::options::Flags;
use super::{Definition, Options, cpanel, table};
use std::ffi::CStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Personality {
    JsonXs,
    /// It follows Cpanel::JSON::XS 4.80.
    Cpanel,
}

impl Personality {
    /// In the order of the enum.
    pub const ALL: [Self; 2] = [Self::JsonXs, Self::Cpanel];

    pub const fn package(self) -> &'static CStr {
        match self {
            Self::JsonXs => c"JSON::XS",
            Self::Cpanel => c"JSON::XS::Cpanel",
        }
    }

    /// The package that it stands in for, and that its messages name.
    pub fn name(self) -> &'static [u8] {
        match self {
            Self::JsonXs => b"JSON::XS",
            Self::Cpanel => b"Cpanel::JSON::XS",
        }
    }

    /// The options of a new coder.
    pub fn defaults(self) -> Options {
        match self {
            Self::JsonXs => Options::new(Flags::ALLOW_NONREF | Flags::ALLOW_DUPKEYS),
            Self::Cpanel => Options::new(Flags::ALLOW_NONREF | Flags::CPANEL),
        }
    }

    /// Its rows follow those of the common table, and win over any of the same name.
    fn own_options(self) -> &'static [Definition] {
        match self {
            Self::JsonXs => &[],
            Self::Cpanel => cpanel::OPTIONS,
        }
    }

    /// The options that it has, each with its row.
    pub fn options(self) -> impl Iterator<Item = (u8, &'static Definition)> {
        let own = self.own_options();
        let holds = move |&(row, option): &(u8, &Definition)| {
            usize::from(row) >= table::OPTIONS.len()
                || own.iter().all(|own| own.name != option.name)
        };
        (0..).zip(table::OPTIONS.iter().chain(own)).filter(holds)
    }

    pub fn option(self, row: u8) -> &'static Definition {
        let (row, common) = (usize::from(row), table::OPTIONS);
        common.get(row).unwrap_or_else(|| &self.own_options()[row - common.len()])
    }

    pub(super) fn of(options: &Options) -> Self {
        if options.has(Flags::CPANEL) { Self::Cpanel } else { Self::JsonXs }
    }
}
