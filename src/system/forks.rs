//! Tells that a fork has happened, without the system call that asking for the process ID would
//! cost for each record (benchmark: writer, amazon_cellphones).

use std::sync::Once;
use std::sync::atomic::{AtomicU32, Ordering};

static COUNT: AtomicU32 = AtomicU32::new(0);

pub fn start_counting() {
    extern "C" fn in_child() {
        COUNT.fetch_add(1, Ordering::Relaxed);
    }
    static START: Once = Once::new();
    // SAFETY: the handler only changes an atomic, which is allowed in any child.
    START.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(in_child)) });
}

/// It is higher in a child than it was in the parent.
#[inline]
pub fn count() -> u32 {
    COUNT.load(Ordering::Relaxed)
}
