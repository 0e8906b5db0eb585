//! Callbacks that call us again use the C stack. This says when to refuse them.

use super::Perl;
use super::ffi::{jx_callback_depth, jx_stack_bounds};
use std::ops::Range;

/// What a call leaves free for its callbacks, or half of a smaller stack.
const MARGIN: usize = 128 << 10;

/// Even a stack without a limit may meet other memory from here on.
const LARGEST: usize = 128 << 20;

/// Coroutines run on stacks whose bounds are unknown.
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
    pub fn has_room(&self, perl: &Perl) -> bool {
        let here = std::ptr::from_ref(perl) as usize;
        self.roomy.contains(&here) || self.is_shallow(perl, here)
    }

    /// Perl keeps a list of callbacks for each coroutine, so those that wait do not count.
    #[cold]
    fn is_shallow(&self, perl: &Perl, here: usize) -> bool {
        let most = if self.whole.contains(&here) { 1 } else { SAFE_DEPTH_ON_AN_UNKNOWN_STACK };
        // SAFETY: the context is live.
        unsafe { jx_callback_depth(perl.context, most) < most }
    }
}
