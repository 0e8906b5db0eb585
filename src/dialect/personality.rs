//! The packages as which the one engine answers.

use super::Options;
use super::options::Flags;
use std::ffi::CStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Personality {
    JsonXs,
}

impl Personality {
    /// In the order of the enum.
    pub const ALL: [Self; 1] = [Self::JsonXs];

    pub fn package(self) -> &'static CStr {
        match self {
            Self::JsonXs => c"JSON::XS",
        }
    }

    /// The options of a new coder.
    pub fn defaults(self) -> Options {
        match self {
            Self::JsonXs => Options::new(Flags::ALLOW_NONREF | Flags::ALLOW_DUPKEYS),
        }
    }

    pub(super) fn of(_: &Options) -> Self {
        Self::JsonXs
    }
}
