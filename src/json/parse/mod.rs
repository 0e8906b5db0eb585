//! The one parser. It reports to a `Builder` and keeps its own stack, so depth costs no C stack.
//!
//! It works in steps, each with at most one event. When one fails, the `State` notes which and
//! where, so a parser that ran out of text, or that its builder stopped, can go on from there.

mod blank;
mod builder;
mod escape;
mod float;
mod grammar;
mod layer;
mod number;
mod seen_keys;
mod skip;
mod state;
mod string;
mod tag;

pub(crate) use blank::skip_finished_blanks;
pub use builder::{Builder, Container, Text, Validator, Visit};
pub(crate) use escape::unescape;
pub use grammar::Grammar;
pub use layer::Layer;
pub(crate) use number::NON_FINITE;
pub use number::{Number, Spelling};
pub use state::State;

use crate::error::{Cause, Error, Stop};
use crate::scan::Scanner;
use crate::with_scanner;
use state::{Level, Scope, Step};

type Outcome<T, B> = Result<T, Stop<<B as Builder>::Refusal>>;

/// The next step, and where it starts.
type Progress<B> = Outcome<(Step, usize), B>;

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
    /// A number that ends here or later needs `check_number`. One comparison thus serves both of
    /// its rare reasons (mesh.json).
    numbers_checked_from: usize,
    /// The text is known to be UTF-8 from the current string up to here.
    valid_until: usize,
}

impl<'a> Parser<'a> {
    #[inline]
    pub fn new(text: &'a [u8], grammar: &'a Grammar, state: &'a mut State) -> Self {
        let numbers_checked_from = if grammar.doubles_only { 0 } else { usize::MAX };
        Self { text, grammar, state, is_partial: false, numbers_checked_from, valid_until: 0 }
    }

    /// Says whether more text may follow. If so, an error that more text could mend is
    /// `Cause::Unfinished`, and any other is final.
    pub fn partial(self, is_partial: bool) -> Self {
        let cut_from = if is_partial { self.text.len() } else { usize::MAX };
        Self { is_partial, numbers_checked_from: self.numbers_checked_from.min(cut_from), ..self }
    }

    /// Parses a text that holds one value and nothing else.
    #[inline]
    pub fn whole<B: Builder>(&mut self, builder: &mut B) -> Outcome<(), B> {
        let end = self.value(builder)?;
        Ok(self.expect_end(end)?)
    }

    /// Checks that only white space and comments stand from `at` on.
    #[inline]
    pub fn expect_end(&self, at: usize) -> Result<(), Error> {
        let rest = if at == self.text.len() { at } else { self.skip_blanks(at)? };
        if rest < self.text.len() { Err(Cause::Garbage.at(rest)) } else { Ok(()) }
    }

    /// Parses up to the end of the outermost value, and returns that offset.
    #[inline]
    pub fn value<B: Builder>(&mut self, builder: &mut B) -> Outcome<usize, B> {
        let text = self.text;
        with_scanner!(self.grammar.simd, |scanner| self.run(View { text, scanner }, builder))
    }

    #[inline(always)]
    fn run<B: Builder>(&mut self, view: View<impl Scanner>, builder: &mut B) -> Outcome<usize, B> {
        let (mut step, mut at) = (self.state.step, self.state.offset);
        // Objects and arrays each have a loop of their own, in which the next step is known. That
        // saves a jump table for each token, in every decoding benchmark.
        loop {
            if step == Step::MaybeClose {
                (step, at) = self.maybe_close(view, at, builder)?;
            }
            while step == Step::Key {
                at = self.key(view, at, builder)?;
                at = self.colon::<B>(view, at)?;
                (step, at) = self.any_value(view, at, builder)?;
                if step == Step::AfterValue {
                    (step, at) = self.after_member(view, Container::Object, at, builder)?;
                }
            }
            while step == Step::Value {
                (step, at) = self.any_value(view, at, builder)?;
                if step == Step::AfterValue && self.state.level.scope == Scope::Array {
                    (step, at) = self.after_member(view, Container::Array, at, builder)?;
                }
            }
            while step == Step::AfterValue {
                (step, at) = self.after_value(view, at, builder)?;
            }
            if step >= Step::Colon {
                if step == Step::Done {
                    (self.state.step, self.state.offset) = (step, at);
                    return Ok(at);
                }
                (step, at) = self.rare_step(step, at, builder)?;
            }
        }
    }

    /// A part of a tag, or a step at which only a resumed parser starts.
    #[cold]
    #[inline(never)]
    fn rare_step<B: Builder>(&mut self, step: Step, at: usize, builder: &mut B) -> Progress<B> {
        let view = View { text: self.text, scanner: crate::scan::portable_scanner() };
        match step {
            Step::Colon => Ok((Step::Value, self.colon::<B>(view, at)?)),
            Step::StartedValue => {
                let byte = self.text.get(at).copied().unwrap_or(0);
                self.started_value(view, byte, at, builder)
            }
            Step::Skipping => self.go_on_skipping(at, builder),
            Step::ValueEnd => self.end_value(at, builder),
            Step::Close if self.state.level.scope == Scope::Array => {
                self.close(Container::Array, at, builder)
            }
            Step::Close if self.state.level.scope == Scope::Object => {
                self.close(Container::Object, at, builder)
            }
            Step::Close => self.close(Container::Tag, at, builder),
            _ => self.tag_part::<B>(at),
        }
    }

    /// If the `step` that began `at` has failed, notes that the parser is to go on with it.
    #[inline(always)]
    fn attempt<T, R>(
        &mut self,
        step: Step,
        at: usize,
        result: Result<T, Stop<R>>,
    ) -> Result<T, Stop<R>> {
        result.map_err(|stop| self.stop_at(step, at, stop))
    }

    #[cold]
    #[inline(never)]
    fn stop_at<R>(&mut self, step: Step, at: usize, stop: Stop<R>) -> Stop<R> {
        (self.state.step, self.state.offset) = (step, at);
        match stop {
            Stop::Syntax(error) if self.is_partial && error.is_end_of_input(self.text) => {
                Cause::Unfinished.at(self.text.len()).into()
            }
            _ => stop,
        }
    }

    /// `token`, as the start of a step.
    #[inline(always)]
    fn first_token<B: Builder>(
        &mut self,
        step: Step,
        view: View<impl Scanner>,
        at: usize,
        is_expected: impl Fn(u8) -> bool,
    ) -> Outcome<(u8, usize), B> {
        let token = self.token(view, at, is_expected);
        self.attempt(step, at, token.map_err(Stop::Syntax))
    }

    #[inline(always)]
    fn key<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut B,
    ) -> Outcome<usize, B> {
        let (byte, at) = self.first_token::<B>(Step::Key, view, at, |byte| byte == b'"')?;
        let end = if byte == b'"' {
            self.string::<true, B>(view, at + 1, builder)
        } else {
            self.rare_key(byte, at, builder)
        };
        self.attempt(Step::Key, at, end)
    }

    #[inline(always)]
    fn colon<B: Builder>(&mut self, view: View<impl Scanner>, at: usize) -> Outcome<usize, B> {
        match self.first_token::<B>(Step::Colon, view, at, |byte| byte == b':')? {
            (b':', at) => Ok(view.after_mark(at)),
            (_, at) => Err(self.stop_at(Step::Colon, at, Cause::ExpectedColon.at(at).into())),
        }
    }

    #[inline(always)]
    fn any_value<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        let (byte, at) = self.first_token::<B>(Step::Value, view, at, starts_value)?;
        match self.attempt(Step::Value, at, builder.value_start(at).map_err(refused(at)))? {
            Visit::Report => self.started_value(view, byte, at, builder),
            Visit::Skip => self.skip(view, byte, at, builder),
        }
    }

    /// A whole scalar, or the opening of a container. `byte` is the first.
    #[inline(always)]
    fn started_value<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        byte: u8,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        let end = if byte == b'"' {
            self.string::<false, B>(view, at + 1, builder)
        } else if byte.is_ascii_digit() || byte == b'-' {
            match self.number(view, byte, at, builder) {
                Err(Stop::Syntax(Error { cause: Cause::LoneMinus, .. })) => {
                    return self.rare_value(byte, at, builder);
                }
                end => end,
            }
        } else if is_opening_bracket(byte) {
            let scope = if byte == b'{' { Scope::Object } else { Scope::Array };
            let opened = self.open(scope, at + 1, builder);
            return self.attempt(Step::StartedValue, at, opened);
        } else if let Some(end) = literal(view.text, byte, at, builder) {
            end
        } else {
            return self.rare_value(byte, at, builder);
        };
        let end = self.attempt(Step::StartedValue, at, end)?;
        self.end_value(end, builder)
    }

    #[inline(always)]
    fn number<B: Builder>(
        &self,
        view: View<impl Scanner>,
        byte: u8,
        at: usize,
        builder: &mut B,
    ) -> Outcome<usize, B> {
        number::parse(
            view,
            at,
            byte == b'-',
            #[inline(always)]
            |number, end| {
                if end >= self.numbers_checked_from {
                    self.check_number(at, end)?;
                }
                builder.number(number).map(|()| end).map_err(refused(end))
            },
        )
    }

    #[cold]
    #[inline(never)]
    fn check_number(&self, start: usize, end: usize) -> Result<(), Error> {
        if self.is_partial && end == self.text.len() {
            return Err(Cause::Unfinished.at(end));
        }
        let spelling = &self.text[start..end];
        let is_small = spelling.len() <= 15 && !spelling.iter().any(u8::is_ascii_alphabetic);
        if is_small
            || !self.grammar.doubles_only
            || Number::from_text(spelling).is_some_and(|number| number.fits_double())
        {
            return Ok(());
        }
        Err(Cause::NotADouble.at(start))
    }

    #[cold]
    fn rare_value<B: Builder>(&mut self, byte: u8, at: usize, builder: &mut B) -> Progress<B> {
        let rest = &self.text[at..];
        let non_finite = Number::non_finite(rest).filter(|_| self.grammar.non_finite);
        let may_be_cut = self.is_partial
            && self.grammar.non_finite
            && NON_FINITE.iter().any(|word| word.starts_with(rest));
        let end = match (byte, non_finite) {
            (_, Some(number)) => {
                let end = at + number.spelling.bytes().len();
                match self.grammar.doubles_only {
                    true => Err(Cause::NotADouble.at(at).into()),
                    false => builder.number(number).map(|()| end).map_err(refused(end)),
                }
            }
            _ if may_be_cut => Err(Cause::Unfinished.at(self.text.len()).into()),
            (b'-', _) => Err(Cause::LoneMinus.at(at + 1).into()),
            (b'(', _) if self.grammar.tags => return self.open_tag(at, builder),
            (b'\'', _) if self.grammar.single_quotes => self.single_quoted_string(at + 1, builder),
            (b'(', _) => Err(Cause::TagNotAllowed.at(at).into()),
            (b't', _) => Err(Cause::ExpectedTrue.at(at).into()),
            (b'f', _) => Err(Cause::ExpectedFalse.at(at).into()),
            (b'n', _) => Err(Cause::ExpectedNull.at(at).into()),
            _ => Err(Cause::ExpectedValue.at(at).into()),
        };
        let end = self.attempt(Step::StartedValue, at, end)?;
        self.end_value(end, builder)
    }

    #[inline(always)]
    fn end_value<B: Builder>(&mut self, end: usize, builder: &mut B) -> Progress<B> {
        self.attempt(Step::ValueEnd, end, builder.value_end(end).map_err(refused(end)))?;
        Ok((Step::AfterValue, end))
    }

    #[inline(always)]
    fn open<B: Builder>(&mut self, scope: Scope, at: usize, builder: &mut B) -> Progress<B> {
        if self.state.depth >= self.grammar.max_depth {
            return Err(Cause::TooDeep.at(at).into());
        }
        let container = if scope == Scope::Array { Container::Array } else { Container::Object };
        let mark = builder.open(container).map_err(refused(at))?;
        self.state.depth += 1;
        self.state.push(Level { scope, mark });
        Ok((Step::MaybeClose, at))
    }

    /// `end` is after the closing bracket.
    #[inline(always)]
    fn close<B: Builder>(
        &mut self,
        container: Container,
        end: usize,
        builder: &mut B,
    ) -> Progress<B> {
        let closed = builder.close(container, self.state.level.mark).map_err(refused(end));
        self.attempt(Step::Close, end, closed)?;
        self.state.depth -= usize::from(container != Container::Tag);
        self.state.pop();
        self.end_value(end, builder)
    }

    #[inline(always)]
    fn maybe_close<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        let token = self.first_token::<B>(Step::MaybeClose, view, at, starts_value)?;
        match (self.state.level.scope, token) {
            (Scope::Array, (b']', at)) => self.close(Container::Array, at + 1, builder),
            (Scope::Array, (_, at)) => Ok((Step::Value, at)),
            (_, (b'}', at)) => self.close(Container::Object, at + 1, builder),
            (_, (_, at)) => Ok((Step::Key, at)),
        }
    }

    #[inline(always)]
    fn after_value<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        match self.state.level.scope {
            Scope::Object => self.after_member(view, Container::Object, at, builder),
            Scope::Array => self.after_member(view, Container::Array, at, builder),
            Scope::Top => Ok((Step::Done, at)),
            _ => self.after_tag_part(at, builder),
        }
    }

    #[inline(always)]
    fn after_member<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        within: Container,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        let (closer, next, cause) = match within {
            Container::Array => (b']', Step::Value, Cause::ExpectedCommaOrBracket),
            _ => (b'}', Step::Key, Cause::ExpectedCommaOrBrace),
        };
        let is_expected = |byte| byte == b',' || byte == closer;
        let (byte, at) = self.first_token::<B>(Step::AfterValue, view, at, is_expected)?;
        if byte == b',' {
            self.member(within, at, builder)?;
            Ok((if self.grammar.relaxed { Step::MaybeClose } else { next }, view.after_mark(at)))
        } else if byte == closer {
            self.member(within, at, builder)?;
            self.close(within, at + 1, builder)
        } else {
            Err(self.stop_at(Step::AfterValue, at, cause.at(at).into()))
        }
    }

    /// `at` is the comma or bracket that follows the member.
    #[inline(always)]
    fn member<B: Builder>(
        &mut self,
        within: Container,
        at: usize,
        builder: &mut B,
    ) -> Outcome<(), B> {
        self.attempt(Step::AfterValue, at, builder.member(within).map_err(refused(at + 1)))
    }
}

/// Reports `null`, `true` or `false` and returns its end, if one of them is `at`.
#[inline(always)]
fn literal<B: Builder>(
    text: &[u8],
    byte: u8,
    at: usize,
    builder: &mut B,
) -> Option<Outcome<usize, B>> {
    let rest = text.get(at..).unwrap_or_default();
    let (reported, end) = if rest.starts_with(b"null") {
        (builder.null(), at + 4)
    } else if rest.starts_with(b"true") || rest.starts_with(b"false") {
        (builder.boolean(byte == b't'), at + 4 + usize::from(byte == b'f'))
    } else {
        return None;
    };
    Some(reported.map(|()| end).map_err(refused(end)))
}

/// `[` and `{` differ in one bit.
#[inline(always)]
fn is_opening_bracket(byte: u8) -> bool {
    byte | 0x20 == b'{'
}

/// Holds for the first byte of any usual value, and for none that starts a blank or a comment.
#[inline(always)]
fn starts_value(byte: u8) -> bool {
    byte == b'"' || byte > b'/' || byte == b'-'
}

#[inline(always)]
fn refused<R>(offset: usize) -> impl Fn(R) -> Stop<R> {
    move |reason| Stop::Refused { reason, offset }
}
