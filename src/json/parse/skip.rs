//! Checks a value of which the builder wants to hear nothing.

use super::state::{Level, Scope, Step};
use super::{Builder, Parser, Progress, Validator, View, literal};
use crate::error::Stop;
use crate::scan::Scanner;

impl Parser<'_> {
    /// The value whose first `byte` is `at`.
    #[inline(always)]
    pub(super) fn skip<B: Builder>(
        &mut self,
        view: View<impl Scanner>,
        byte: u8,
        at: usize,
        builder: &mut B,
    ) -> Progress<B> {
        // A sound scalar is not worth a nested run of the parser; the `pick` benchmark shows it.
        let scalar = match byte {
            b'"' => Some(self.string::<false, _>(view, at + 1, &mut Validator)),
            b'-' | b'0'..=b'9' => Some(self.number(view, byte, at, &mut Validator)),
            _ => literal(view.text, byte, at, &mut Validator),
        };
        if let Some(Ok(end)) = scalar {
            return self.end_value(end, builder);
        }
        self.state.push(Level { scope: Scope::Top, mark: 0 });
        self.state.skipping_step = Step::Value;
        self.go_on_skipping(at, builder)
    }

    /// Runs the parser with a `Validator` until it is back at the `Scope::Top` that `skip` pushed.
    #[inline(always)]
    pub(super) fn go_on_skipping<B: Builder>(&mut self, at: usize, builder: &mut B) -> Progress<B> {
        (self.state.step, self.state.offset) = (self.state.skipping_step, at);
        match self.value(&mut Validator) {
            Ok(end) => {
                self.state.pop();
                self.end_value(end, builder)
            }
            Err(Stop::Syntax(error)) => {
                self.state.skipping_step = std::mem::replace(&mut self.state.step, Step::Skipping);
                Err(error.into())
            }
        }
    }
}
