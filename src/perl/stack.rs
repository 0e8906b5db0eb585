//! Callbacks that call us again use the C stack. This says when to refuse them.

use super::Perl;
use super::ffi::{jx_callback_depth, jx_stack_bounds, jx_stack_used};
use std::ops::Range;

/// What a call leaves free for its callbacks, or half of a smaller stack.
const MARGIN: usize = 128 << 10;

/// Even a stack without a limit may meet other memory from here on.
const LARGEST: usize = 128 << 20;

/// The stacks of Coro have only 128 KB by default, so less of them is left free.
const COROUTINE_MARGIN: usize = 24 << 10;

const SAFE_DEPTH_ON_AN_UNKNOWN_STACK: usize = 100;

/// The stack of the thread that made it.
pub struct Stack {
    whole: Range<usize>,
    roomy: Range<usize>,
}

impl Stack {
    pub fn of_this_thread() -> Self {
        let (mut top, mut size) = (0, 0);
        // SAFETY: the function writes the two numbers, if it knows them.
        unsafe { jx_stack_bounds(&mut top, &mut size, LARGEST) };
        let bottom = top.saturating_sub(size);
        Self { whole: bottom..top, roomy: bottom + MARGIN.min(size / 2)..top }
    }

    #[inline(always)]
    pub fn has_room(&self, perl: &mut Perl) -> bool {
        let here = std::ptr::from_ref(perl) as usize;
        self.roomy.contains(&here) || self.is_shallow(perl, here)
    }

    /// Perl keeps a list of callbacks for each coroutine, so those that wait do not count.
    #[cold]
    fn is_shallow(&self, perl: &mut Perl, here: usize) -> bool {
        let context = perl.context;
        // SAFETY: the context is live.
        let is_within = |most| unsafe { jx_callback_depth(context, most) < most };
        let is_outermost = is_within(1);
        if is_outermost || self.whole.contains(&here) {
            return is_outermost;
        }
        match coroutine_stack_size(perl) {
            // SAFETY: the context is live.
            Some(size) => size > COROUTINE_MARGIN + unsafe { jx_stack_used(context) },
            None => is_within(SAFE_DEPTH_ON_AN_UNKNOWN_STACK),
        }
    }
}

fn coroutine_stack_size(perl: &mut Perl) -> Option<usize> {
    if !perl.has_loaded(c"Coro/State.pm") {
        return None;
    }
    let words = perl.call_named(c"Coro::State::cctx_stacksize", &[]).ok()?;
    usize::try_from(perl.unsigned_of(&words).ok()?).ok()?.checked_mul(size_of::<usize>())
}
