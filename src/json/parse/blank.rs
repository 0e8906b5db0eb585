//! White space and comments.

use super::{Grammar, Parser, View};
use crate::comment::Comment;
use crate::error::{Cause, Error};
use crate::scan::Scanner;

impl Parser<'_> {
    /// The first byte of the next token, or 0 at the end of the text, and its offset.
    /// Only a token that `is_expected` is found quickly: compact text has no blanks to look for.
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
        let may_go_on = rest.is_empty() || Comment::is_cut_opener(rest, self.grammar);
        match Comment::at(rest, self.grammar) {
            None if !(self.is_partial && may_go_on) => Ok(at),
            _ if self.is_partial => Err(Cause::Unfinished.at(end)),
            Some((Comment::Block, _)) => Err(Cause::UnterminatedComment.at(end)),
            _ => Ok(end),
        }
    }
}

/// Passes over white space, and over those comments whose end is in the text.
pub fn skip_finished_blanks(text: &[u8], mut at: usize, grammar: &Grammar) -> usize {
    loop {
        at = grammar.simd.skip_spaces(text, at);
        let rest = &text[at..];
        let Some((comment, opener)) = Comment::at(rest, grammar) else { return at };
        let Ok(body) = comment.end_in(&rest[opener..]) else { return at };
        at += opener + body;
    }
}
