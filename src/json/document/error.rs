//! Why a document could not be made or edited.

use crate::index::Kind;
use crate::write::Unwritable;

/// Pointers are spelt out, in UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// Of the text, or of a new value in its place: it may be too deep there.
    Syntax(crate::error::Error),
    TooLarge,
    Missing(Vec<u8>),
    /// An array or object was needed.
    WrongKind {
        pointer: Vec<u8>,
        kind: Kind,
    },
    RemovesAll,
    /// A new key has a character that the style cannot write.
    Unwritable(Unwritable),
    NotAPointer(Vec<u8>),
    Patch(PatchError),
    TestFailed(Vec<u8>),
    /// The operations of a patch count from 0.
    InOperation(usize, Box<Error>),
}

/// How a patch or one of its operations is not as RFC 6902 says, or asks too much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatchError {
    NotAnArray,
    NotAnObject,
    BadOp,
    BadPath,
    BadFrom,
    NoValue,
    MovesIntoItself,
    CopiesTooMuch,
    LeavesScalar,
}
