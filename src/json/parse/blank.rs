//! White space and comments.

use super::{Parser, View};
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
    pub fn skip_blanks(&self, mut at: usize) -> Result<usize, Error> {
        let (text, grammar) = (self.text, self.grammar);
        loop {
            at = grammar.simd.skip_spaces(text, at);
            at += match &text[at..] {
                [] | [b'/'] if self.is_partial => return Err(Cause::Unfinished.at(text.len())),
                rest @ [b'#', ..] if grammar.relaxed => line_comment_length(rest),
                rest @ [b'/', b'/', ..] if grammar.comments => line_comment_length(rest),
                [b'/', b'*', body @ ..] if grammar.comments => {
                    let length = memchr::memmem::find(body, b"*/");
                    length.ok_or(Cause::UnterminatedComment.at(text.len()))? + 4
                }
                _ => return Ok(at),
            };
        }
    }
}

fn line_comment_length(comment: &[u8]) -> usize {
    memchr::memchr3(b'\n', b'\r', 0, comment).unwrap_or(comment.len())
}
