//! Applies max_depth. However high that is, cyclic or endless data must not use up all memory.

use crate::dialect::EncodePlan;
use perl_api::Walk;

/// How many TO_JSON or FREEZE results may stand within each other, which max_depth does not count.
/// It is more than JSON::XS 4.04 has C stack for.
pub const LONGEST_CHAIN: usize = 150_000;

const DEEPEST: usize = 1 << 21;

/// Indentation grows with the square of the depth.
const DEEPEST_INDENTED: usize = 1 << 16;

pub struct Nesting {
    /// How many of the walk's open containers are tags.
    pub tags: usize,
    limit: usize,
    /// The depth at which to look for a cycle. It doubles, so the looking takes linear time.
    next_cycle_check: usize,
}

impl Nesting {
    /// For a value that lies within `depth` containers.
    #[inline(always)]
    pub fn new(plan: &EncodePlan, depth: usize) -> Self {
        let deepest = if plan.style.indent.is_some() { DEEPEST_INDENTED } else { DEEPEST };
        Self {
            tags: 0,
            limit: deepest.min(plan.max_depth).saturating_sub(depth),
            next_cycle_check: 1024,
        }
    }

    /// Every container that is less deep than this is allowed.
    #[inline(always)]
    pub fn checked_depth(&self) -> usize {
        self.limit.min(self.next_cycle_check)
    }

    #[inline(always)]
    pub fn allows_container(&mut self, walk: &Walk) -> bool {
        let depth = walk.depth() - self.tags;
        depth < self.limit && (depth < self.next_cycle_check || self.passes_cycle_check(walk))
    }

    /// How many containers may still be opened within each other.
    pub fn room(&self, walk: &Walk) -> usize {
        self.limit.saturating_sub(walk.depth() - self.tags)
    }

    #[cold]
    fn passes_cycle_check(&mut self, walk: &Walk) -> bool {
        self.next_cycle_check *= 2;
        !walk.has_cycle()
    }
}
