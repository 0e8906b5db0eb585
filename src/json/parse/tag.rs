//! Tagged values: `("Class")[...]`.

use super::state::{Level, Scope, Step};
use super::{Builder, Container, Outcome, Parser, Progress, refused};
use crate::error::{Cause, Stop};

impl Parser<'_> {
    pub(super) fn open_tag<B: Builder>(&mut self, at: usize, builder: &mut B) -> Progress<B> {
        let opened = builder.open(Container::Tag).map_err(refused(at + 1));
        let mark = self.attempt(Step::StartedValue, at, opened)?;
        self.state.push(Level { scope: Scope::TagName, mark });
        Ok((Step::TagPart, at + 1))
    }

    /// Notes whether a part of a tag is of the right kind. A wrong one is reported only after it
    /// was parsed, as JSON::XS does. A nested tag may thaw to anything, so the builder judges it.
    pub(super) fn tag_part<B: Builder>(&mut self, at: usize) -> Progress<B> {
        let (byte, at) = self.tag_token::<B>(Step::TagPart, at)?;
        self.state.level.scope = match (self.state.level.scope, byte) {
            (Scope::TagName, b'"' | b'\'' | b'(') => Scope::TagName,
            (Scope::TagName, _) => Scope::WrongTagName,
            (_, b'[' | b'(') => Scope::TagValue,
            _ => Scope::WrongTagValue,
        };
        Ok((Step::Value, at))
    }

    #[cold]
    pub(super) fn after_tag_part<B: Builder>(&mut self, at: usize, builder: &mut B) -> Progress<B> {
        let error = match self.state.level.scope {
            Scope::WrongTagName => Cause::TagNotString.at(at),
            Scope::WrongTagValue => Cause::TagValueNotArray.at(at),
            Scope::TagName => match self.tag_token::<B>(Step::AfterValue, at)? {
                (b')', at) => {
                    self.member(Container::Tag, at, builder)?;
                    self.state.level.scope = Scope::TagValue;
                    return Ok((Step::TagPart, at + 1));
                }
                (_, at) => Cause::ExpectedTagEnd.at(at),
            },
            _ => return Ok((Step::Close, at)),
        };
        Err(self.stop_at(Step::AfterValue, at, error.into()))
    }

    fn tag_token<B: Builder>(&mut self, step: Step, at: usize) -> Outcome<(u8, usize), B> {
        self.attempt(step, at, self.rare_token(at).map_err(Stop::Syntax))
    }
}
