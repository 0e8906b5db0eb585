//! The syntax of comments, for the parser, the splitter and streams alike.

use crate::parse::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comment {
    /// `#` or `//`, up to the end of the line or a NUL.
    Line,
    /// From `/*` to `*/`.
    Block,
}

impl Comment {
    /// The comment that `text` starts with, and the length of its opener.
    #[inline]
    pub fn at(text: &[u8], grammar: &Grammar) -> Option<(Self, usize)> {
        match text {
            [b'#', ..] if grammar.relaxed => Some((Self::Line, 1)),
            [b'/', b'/', ..] if grammar.comments => Some((Self::Line, 2)),
            [b'/', b'*', ..] if grammar.comments => Some((Self::Block, 2)),
            _ => None,
        }
    }

    #[inline]
    pub fn may_start_with(byte: u8, grammar: &Grammar) -> bool {
        byte == b'#' && grammar.relaxed || byte == b'/' && grammar.comments
    }

    /// Whether all of `text` is the start of an opener.
    #[inline]
    pub fn is_cut_opener(text: &[u8], grammar: &Grammar) -> bool {
        text == b"/" && grammar.comments
    }

    /// Where the comment ends in `body`, which follows its opener. If it does not, the error says
    /// from where to search again once there is more.
    pub fn end_in(self, body: &[u8]) -> Result<usize, usize> {
        match self {
            Self::Line => memchr::memchr3(b'\n', b'\r', 0, body).ok_or(body.len()),
            Self::Block => match memchr::memmem::find(body, b"*/") {
                Some(closer) => Ok(closer + 2),
                None => Err(body.len() - usize::from(body.ends_with(b"*"))),
            },
        }
    }
}
