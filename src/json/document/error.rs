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
    /// A patch is not as RFC 6902 says, or asks too much.
    BadPatch(&'static str),
    TestFailed(Vec<u8>),
    /// The operations of a patch count from 0.
    InOperation(usize, Box<Error>),
}

impl Error {
    /// In UTF-8.
    pub fn message(&self) -> Vec<u8> {
        let about = |pointer: &[u8], rest: &str| {
            [b"JSON pointer '", pointer, b"' ", rest.as_bytes()].concat()
        };
        match self {
            Self::Syntax(error) => error.cause.message().into(),
            Self::TooLarge => b"a document cannot hold more than 4 GiB".into(),
            Self::Missing(pointer) => about(pointer, "finds nothing"),
            Self::WrongKind { pointer, kind } => {
                let found = match kind {
                    Kind::Null => "null".into(),
                    Kind::Tagged => "a tagged value".into(),
                    _ => format!("a {}", kind.name()),
                };
                about(pointer, &format!("finds {found}, not an array or object"))
            }
            Self::RemovesAll => b"cannot remove the whole document".into(),
            Self::Unwritable(_) => b"the new key has a character that JSON cannot hold".into(),
            Self::NotAPointer(text) => [b"invalid JSON pointer '", &text[..], b"'"].concat(),
            Self::BadPatch(complaint) => complaint.as_bytes().into(),
            Self::TestFailed(pointer) => {
                about(pointer, "does not find the value that is tested for")
            }
            Self::InOperation(number, error) => {
                [format!("patch operation {number} failed: ").into(), error.message()].concat()
            }
        }
    }
}
