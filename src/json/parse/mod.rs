//! The one parser. It reports to a `Builder` and keeps its own stack, so depth costs no C stack.
//!
//! It works in steps of one token each. A step that fails has changed nothing, so a parser that
//! ran out of text, or that its builder stopped, can go on later from the same `State`.

mod blank;
mod builder;
mod escape;
mod float;
mod grammar;
mod number;
mod state;
mod string;

pub(crate) use blank::skip_finished_blanks;
pub use builder::{Builder, Container, Interrupt, Text, Validator};
pub use grammar::Grammar;
pub use number::{Number, Spelling};
pub use state::State;

use crate::error::{Cause, Error};
use crate::scan::Scanner;
use crate::with_scanner;
use state::{Level, Scope, Step};

/// The next step, and where it starts.
type Progress = Result<(Step, usize), Error>;

/// The text again, passed by value so that it stays in registers.
#[derive(Clone, Copy)]
struct View<'a, S> {
    text: &'a [u8],
    scanner: S,
}

impl<S> View<'_, S> {
    /// The offset after the comma or colon at `at`, and after the space that often follows one.
    #[inline(always)]
    fn after_mark(&self, at: usize) -> usize {
        match self.text.get(at + 1) {
            Some(b' ' | b'\n') => at + 2,
            _ => at + 1,
        }
    }
}

pub struct Parser<'a> {
    text: &'a [u8],
    grammar: &'a Grammar,
    state: &'a mut State,
    is_partial: bool,
    /// The text is known to be UTF-8 from the current string up to here.
    valid_until: usize,
}

impl<'a> Parser<'a> {
    #[inline]
    pub fn new(text: &'a [u8], grammar: &'a Grammar, state: &'a mut State) -> Self {
        Self { text, grammar, state, is_partial: false, valid_until: 0 }
    }

    /// Says whether more text may follow. If so, its end gives `Cause::Unfinished`, or another
    /// error close to the end if it cuts a token.
    pub fn partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// Parses a text that holds one value and nothing else.
    #[inline]
    pub fn whole(&mut self, builder: &mut impl Builder) -> Result<(), Error> {
        let end = self.value(builder)?;
        self.expect_end(end)
    }

    /// Checks that only white space and comments stand from `at` on.
    #[inline]
    pub fn expect_end(&self, at: usize) -> Result<(), Error> {
        let rest = if at == self.text.len() { at } else { self.skip_blanks(at)? };
        if rest < self.text.len() { Err(Cause::Garbage.at(rest)) } else { Ok(()) }
    }

    /// Parses up to the end of the outermost value, and returns that offset.
    #[inline]
    pub fn value(&mut self, builder: &mut impl Builder) -> Result<usize, Error> {
        let text = self.text;
        with_scanner!(self.grammar.simd, |scanner| self.run(View { text, scanner }, builder))
    }

    #[inline(always)]
    fn run(
        &mut self,
        view: View<impl Scanner>,
        builder: &mut impl Builder,
    ) -> Result<usize, Error> {
        let (mut step, mut at) = (self.state.step, self.state.offset);
        macro_rules! take {
            ($step:ident, $progress:expr) => {
                match $progress {
                    Ok(next) => (step, at) = next,
                    Err(error) => {
                        (self.state.step, self.state.offset) = (Step::$step, at);
                        return Err(error);
                    }
                }
            };
        }
        // Objects and arrays each have a loop of their own, in which the next step is known.
        loop {
            if step == Step::MaybeEnd {
                take!(MaybeEnd, self.maybe_end(view, at, builder));
            }
            while step == Step::Key {
                take!(Key, self.key(view, at, builder));
                debug_assert_eq!(step, Step::Colon);
                take!(Colon, self.colon(view, at));
                debug_assert_eq!(step, Step::Value);
                take!(Value, self.any_value(view, at, builder));
                if step == Step::AfterValue {
                    take!(AfterValue, self.after_member(view, Container::Object, at, builder));
                }
            }
            while step == Step::Value {
                take!(Value, self.any_value(view, at, builder));
                if step == Step::AfterValue && self.state.level.scope == Scope::Array {
                    take!(AfterValue, self.after_member(view, Container::Array, at, builder));
                }
            }
            while step == Step::AfterValue {
                take!(AfterValue, self.after_value(view, at, builder));
            }
            if step >= Step::Colon {
                match step {
                    Step::Colon => take!(Colon, self.colon(view, at)),
                    Step::TagPart => take!(TagPart, self.tag_part(at)),
                    _ => break,
                }
            }
        }
        (self.state.step, self.state.offset) = (step, at);
        Ok(at)
    }

    #[inline(always)]
    fn key(&mut self, view: View<impl Scanner>, at: usize, builder: &mut impl Builder) -> Progress {
        let (byte, at) = self.token(view, at, |byte| byte == b'"')?;
        let end = if byte == b'"' && !self.grammar.unique_keys {
            self.string::<true>(view, at + 1, builder)?
        } else {
            self.deliver_rare_key(byte, at, builder)?
        };
        Ok((Step::Colon, end))
    }

    #[cold]
    fn deliver_rare_key(
        &mut self,
        first: u8,
        at: usize,
        builder: &mut impl Builder,
    ) -> Result<usize, Error> {
        let (key, end) = self.rare_key(first, at)?;
        builder.key(key).map(|()| end).map_err(interrupted(at))
    }

    #[inline(always)]
    fn colon(&self, view: View<impl Scanner>, at: usize) -> Progress {
        match self.token(view, at, |byte| byte == b':')? {
            (b':', at) => Ok((Step::Value, view.after_mark(at))),
            (_, at) => Err(Cause::ExpectedColon.at(at)),
        }
    }

    #[inline(always)]
    fn any_value(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut impl Builder,
    ) -> Progress {
        let (byte, at) = self.token(view, at, starts_value)?;
        builder.value_ahead(at).map_err(interrupted(at))?;
        let end = if byte == b'"' {
            self.string::<false>(view, at + 1, builder)?
        } else if byte.is_ascii_digit() || byte == b'-' {
            number::parse(
                view,
                at,
                byte == b'-',
                #[inline(always)]
                |number, end| {
                    if end == view.text.len() && self.is_partial {
                        return Err(Cause::Unfinished.at(end));
                    }
                    builder.number(number).map(|()| end).map_err(interrupted(end))
                },
            )?
        } else if byte | 0x20 == b'{' {
            return self.open(
                if byte == b'{' { Scope::Object } else { Scope::Array },
                at + 1,
                builder,
            );
        } else {
            let rest = view.text.get(at..).unwrap_or_default();
            if rest.starts_with(b"null") {
                builder.null();
                at + 4
            } else if rest.starts_with(b"true") || rest.starts_with(b"false") {
                builder.boolean(byte == b't');
                at + 4 + usize::from(byte == b'f')
            } else {
                return self.rare_value(byte, at, builder);
            }
        };
        Ok((Step::AfterValue, end))
    }

    #[cold]
    fn rare_value(&mut self, byte: u8, at: usize, builder: &mut impl Builder) -> Progress {
        match byte {
            b'\'' if self.grammar.single_quotes => {
                let (text, end) = self.rewritten_string(at + 1, b'\'')?;
                builder.string(text);
                Ok((Step::AfterValue, end))
            }
            b'(' if self.grammar.tags => {
                self.state
                    .push(Level { scope: Scope::TagName, mark: builder.open(Container::Tag) });
                Ok((Step::TagPart, at + 1))
            }
            b'(' => Err(Cause::TagNotAllowed.at(at)),
            b't' => Err(Cause::ExpectedTrue.at(at)),
            b'f' => Err(Cause::ExpectedFalse.at(at)),
            b'n' => Err(Cause::ExpectedNull.at(at)),
            _ => Err(Cause::ExpectedValue.at(at)),
        }
    }

    #[inline(always)]
    fn open(&mut self, scope: Scope, at: usize, builder: &mut impl Builder) -> Progress {
        if self.state.depth >= self.grammar.max_depth {
            return Err(Cause::TooDeep.at(at));
        }
        self.state.depth += 1;
        let container = if scope == Scope::Array { Container::Array } else { Container::Object };
        self.state.push(Level { scope, mark: builder.open(container) });
        Ok((Step::MaybeEnd, at))
    }

    #[inline(always)]
    fn close(&mut self, container: Container, at: usize, builder: &mut impl Builder) -> Progress {
        builder.close(container, self.state.level.mark).map_err(interrupted(at))?;
        self.state.depth -= usize::from(container != Container::Tag);
        self.state.pop();
        Ok((Step::AfterValue, at))
    }

    #[inline(always)]
    fn maybe_end(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut impl Builder,
    ) -> Progress {
        match (self.state.level.scope, self.token(view, at, starts_value)?) {
            (Scope::Array, (b']', at)) => self.close(Container::Array, at + 1, builder),
            (Scope::Array, (_, at)) => Ok((Step::Value, at)),
            (_, (b'}', at)) => self.close(Container::Object, at + 1, builder),
            (_, (_, at)) => Ok((Step::Key, at)),
        }
    }

    #[inline(always)]
    fn after_value(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut impl Builder,
    ) -> Progress {
        match self.state.level.scope {
            Scope::Object => self.after_member(view, Container::Object, at, builder),
            Scope::Array => self.after_member(view, Container::Array, at, builder),
            Scope::Top => Ok((Step::Done, at)),
            _ => self.after_tag_part(at, builder),
        }
    }

    #[inline(always)]
    fn after_member(
        &mut self,
        view: View<impl Scanner>,
        within: Container,
        at: usize,
        builder: &mut impl Builder,
    ) -> Progress {
        let (closer, next, cause) = match within {
            Container::Array => (b']', Step::Value, Cause::ExpectedCommaOrBracket),
            _ => (b'}', Step::Key, Cause::ExpectedCommaOrBrace),
        };
        let (byte, at) = self.token(view, at, |byte| byte == b',' || byte == closer)?;
        if byte == b',' {
            builder.member(within);
            Ok((if self.grammar.relaxed { Step::MaybeEnd } else { next }, view.after_mark(at)))
        } else if byte == closer {
            builder.member(within);
            self.close(within, at + 1, builder)
        } else {
            Err(cause.at(at))
        }
    }

    /// Notes whether a part of a tag is of the right kind. A wrong one is reported only after it
    /// was parsed, as JSON::XS does. A nested tag may thaw to anything, so the builder judges it.
    #[cold]
    fn tag_part(&mut self, at: usize) -> Progress {
        let (byte, at) = self.rare_token(at)?;
        self.state.level.scope = match (self.state.level.scope, byte) {
            (Scope::TagName, b'"' | b'\'' | b'(') => Scope::TagName,
            (Scope::TagName, _) => Scope::WrongTagName,
            (_, b'[' | b'(') => Scope::TagValue,
            _ => Scope::WrongTagValue,
        };
        Ok((Step::Value, at))
    }

    #[cold]
    fn after_tag_part(&mut self, at: usize, builder: &mut impl Builder) -> Progress {
        match self.state.level.scope {
            Scope::WrongTagName => Err(Cause::TagNotString.at(at)),
            Scope::WrongTagValue => Err(Cause::TagValueNotArray.at(at)),
            Scope::TagName => match self.rare_token(at)? {
                (b')', at) => {
                    builder.member(Container::Tag);
                    self.state.level.scope = Scope::TagValue;
                    Ok((Step::TagPart, at + 1))
                }
                (_, at) => Err(Cause::ExpectedTagEnd.at(at)),
            },
            _ => self.close(Container::Tag, at, builder),
        }
    }
}

/// Holds for the first byte of any usual value, and for none that starts a blank or a comment.
#[inline(always)]
fn starts_value(byte: u8) -> bool {
    byte == b'"' || byte > b'/' || byte == b'-'
}

#[inline(always)]
fn interrupted(offset: usize) -> impl Fn(Interrupt) -> Error {
    move |_| Cause::Interrupted.at(offset)
}
