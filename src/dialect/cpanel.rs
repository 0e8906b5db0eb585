//! The options that JSON::XS::Cpanel has of its own, or with a meaning of its own.

use super::Problem;
use super::options::{Flags, Options};
use super::table::Reading::{Definedness, Integer};
use super::table::{Count, Definition, INDENT_LENGTH, Kind, Objection, flag, option};

const RELAXED_TOO: Flags =
    Flags::ALLOW_SINGLEQUOTE.and(Flags::ALLOW_BAREKEY).and(Flags::ALLOW_DUPKEYS);

/// `new` applies them in this order, after the others.
pub static OPTIONS: &[Definition] = &[
    flag("relaxed", Flags::RELAXED, Integer)
        .and_then(|options, is_on| options.set(RELAXED_TOO, is_on)),
    flag("dupkeys_as_arrayref", Flags::DUPKEYS_AS_ARRAYREF, Integer)
        .and_then(|options, is_on| turn_on_if(options, Flags::ALLOW_DUPKEYS, is_on)),
    flag("allow_nonref", Flags::ALLOW_NONREF, Integer)
        .and_then(|options, is_on| options.set(Flags::NONREF_WAS_ASKED_FOR, is_on)),
    flag("sort_by", Flags::SORT_BY, Definedness)
        .and_then(|options, is_on| turn_on_if(options, Flags::CANONICAL, is_on)),
    flag("allow_barekey", Flags::ALLOW_BAREKEY, Integer),
    flag("allow_bignum", Flags::ALLOW_BIGNUM, Integer),
    flag("allow_dupkeys", Flags::ALLOW_DUPKEYS, Integer),
    flag("allow_singlequote", Flags::ALLOW_SINGLEQUOTE, Integer),
    flag("allow_stringify", Flags::ALLOW_STRINGIFY, Integer),
    flag("binary", Flags::BINARY, Integer),
    flag("escape_slash", Flags::ESCAPE_SLASH, Integer),
    flag("unblessed_bool", Flags::UNBLESSED_BOOL, Integer),
    option("stringify_infnan", Kind::Count(INFNAN_MODE)),
    option(
        "indent_length",
        Kind::Count(Count { parameters: "self, val= INDENT_STEP", ..INDENT_LENGTH }),
    ),
];

fn turn_on_if(options: &mut Options, flags: Flags, is_on: bool) {
    options.set(flags, is_on || options.has(flags));
}

const INFNAN_MODE: Count = Count {
    parameters: "self, infnan_mode= 1",
    default: 1,
    get: |options| infnan_mode(options).into(),
    set: |options, mode| {
        if mode > 3 {
            return Err(Objection::Problem(Problem::InfnanMode(mode as i32)));
        }
        options.set(Flags::STRINGIFY_INFNAN, mode & 1 != 0);
        options.set(Flags::INFNAN_HIGH_BIT, mode & 2 != 0);
        Ok(())
    },
};

pub fn infnan_mode(options: &Options) -> u8 {
    u8::from(options.has(Flags::STRINGIFY_INFNAN))
        + 2 * u8::from(options.has(Flags::INFNAN_HIGH_BIT))
}
