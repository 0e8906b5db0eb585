//! White space and comments.

use super::{Parser, View};
use crate::error::{Cause, Error};
use crate::scan::Scanner;

impl Parser<'_> {
    /// The first byte of the next token, or 0 at the end of the text, and its offset.
    #[inline(always)]
    pub(super) fn token(
        &self,
        view: View<impl Scanner>,
        at: usize,
        likely: u8,
    ) -> Result<(u8, usize), Error> {
        // The bytes that start a comment or a blank all come early in ASCII.
        let starts_token = |byte: u8| byte == likely || byte > b'/' || byte == b'-';
        let mut next = at;
        if let Some(&first) = view.text.get(at) {
            if starts_token(first) {
                return Ok((first, at));
            }
            if let (b' ' | b'\n', Some(&second)) = (first, view.text.get(at + 1)) {
                if starts_token(second) {
                    return Ok((second, at + 1));
                }
            }
            next = view.scanner.skip_spaces(view.text, at);
            if let Some(&byte) = view.text.get(next).filter(|&&byte| starts_token(byte)) {
                return Ok((byte, next));
            }
        }
        self.rare_token(next)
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
