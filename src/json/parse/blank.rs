//! White space and comments.

use super::{Grammar, Parser, View};
use crate::error::{Cause, Error};
use crate::scan::Scanner;

impl Parser<'_> {
    /// The first byte of the next token, or 0 at the end of the text, and its offset.
    /// Only a token that `is_expected` is found quickly.
    #[inline(always)]
    pub(super) fn token(
        &self,
        View { text, scanner }: View<impl Scanner>,
        at: usize,
        is_expected: impl Fn(u8) -> bool,
    ) -> Result<(u8, usize), Error> {
        let expected =
            |at: usize| text.get(at).filter(|&&byte| is_expected(byte)).map(|&byte| (byte, at));
        if let Some(token) = expected(at) {
            return Ok(token);
        }
        let at = scanner.skip_spaces(text, at);
        match expected(at) {
            Some(token) => Ok(token),
            None => self.rare_token(at),
        }
    }

    #[cold]
    pub(super) fn rare_token(&self, at: usize) -> Result<(u8, usize), Error> {
        let at = self.skip_blanks(at)?;
        Ok((self.text.get(at).copied().unwrap_or(0), at))
    }

    /// The first offset from `at` on that is neither white space nor in a comment.
    #[cold]
    pub fn skip_blanks(&self, at: usize) -> Result<usize, Error> {
        let (at, end) = (skip_finished_blanks(self.text, at, self.grammar), self.text.len());
        let rest = &self.text[at..];
        match comment_at(rest, self.grammar) {
            None if !(self.is_partial && matches!(rest, [] | [b'/'])) => Ok(at),
            _ if self.is_partial => Err(Cause::Unfinished.at(end)),
            Some(Comment::Block) => Err(Cause::UnterminatedComment.at(end)),
            _ => Ok(end),
        }
    }
}

enum Comment {
    Line,
    Block,
}

fn comment_at(text: &[u8], grammar: &Grammar) -> Option<Comment> {
    match text {
        [b'#', ..] if grammar.relaxed => Some(Comment::Line),
        [b'/', b'/', ..] if grammar.comments => Some(Comment::Line),
        [b'/', b'*', ..] if grammar.comments => Some(Comment::Block),
        _ => None,
    }
}

/// Passes over white space, and over those comments whose end is in the text.
pub fn skip_finished_blanks(text: &[u8], mut at: usize, grammar: &Grammar) -> usize {
    loop {
        at = grammar.simd.skip_spaces(text, at);
        let rest = &text[at..];
        let length = comment_at(rest, grammar).and_then(|comment| match comment {
            Comment::Line => memchr::memchr3(b'\n', b'\r', 0, rest),
            Comment::Block => memchr::memmem::find(&rest[2..], b"*/").map(|body| body + 4),
        });
        let Some(length) = length else { return at };
        at += length;
    }
}
