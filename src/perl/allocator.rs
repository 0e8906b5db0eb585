//! Pins Rust's allocator to the C library's, since `internals` hands Rust's buffers to perl's
//! `free`. A second global allocator would not compile.

use super::ffi::jx_exit_out_of_memory;
use std::alloc::{GlobalAlloc, Layout, System};

/// Where Rust would abort, this exits as perl does: END blocks run, and output is flushed.
struct ExitsLikePerl;

#[global_allocator]
static ALLOCATOR: ExitsLikePerl = ExitsLikePerl;

#[inline(always)]
pub(crate) fn or_exit<T>(memory: *mut T) -> *mut T {
    if memory.is_null() {
        // SAFETY: the frames that the exit abandons only leak what they own. All that END blocks
        // can reach is whole between two allocations.
        unsafe { jx_exit_out_of_memory() }
    }
    memory
}

// SAFETY: each method passes its demands on to `System`, and returns what that does.
unsafe impl GlobalAlloc for ExitsLikePerl {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: see above.
        or_exit(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: see above.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: see above.
        or_exit(unsafe { System.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: see above.
        unsafe { System.dealloc(memory, layout) }
    }
}
