//! White space and comments.

use super::Parser;
use crate::error::{Cause, Error};

impl Parser<'_> {
    /// The first byte of the next token, or 0 at the end of the text, and its offset.
    #[inline(always)]
    pub(super) fn token(&self, at: usize) -> Result<(u8, usize), Error> {
        let starts_token = |byte: u8| byte > b' ' && byte != b'#' && byte != b'/';
        if let Some(&[first, second]) = self.text.get(at..at + 2) {
            if starts_token(first) {
                return Ok((first, at));
            }
            if first == b' ' && starts_token(second) {
                return Ok((second, at + 1));
            }
            let at = self.grammar.simd.skip_spaces(self.text, at);
            if let Some(&byte) = self.text.get(at).filter(|&&byte| starts_token(byte)) {
                return Ok((byte, at));
            }
        }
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
