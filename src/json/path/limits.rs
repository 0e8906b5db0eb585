//! What one query may ask for, since queries may come from strangers.
//!
//! lib/JSON/XS/Document.pod states these figures.

/// In bytes of UTF-8.
pub const LONGEST_QUERY: usize = 64 << 10;
/// Of filters, parentheses and function calls; and of the groups in a pattern.
pub const DEEPEST_NESTING: usize = 32;
/// In a path and the paths that it stands in. Each takes some stack to evaluate.
pub const MOST_SEGMENTS: usize = 256;
/// Roughly, the characters of a pattern with its counted repetitions written out.
pub const LARGEST_PATTERN: usize = 20_000;

/// A limit that a query ran into. The number is what was allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    Results(u64),
    ResultBytes(u64),
    Pattern,
    /// A record is too long for an index.
    Text,
}

/// Counts down to a limit, which grows with the size of the text.
pub struct Allowance {
    left: u64,
    limit: Limit,
}

impl Allowance {
    /// A step is about what it takes to look at one value.
    #[inline]
    pub fn of_steps(text_size: usize) -> Self {
        Self::new(20_000_000 + 32 * text_size as u64, Limit::Steps)
    }

    pub fn of_results(text_size: usize) -> Self {
        Self::new(1_000_000 + text_size as u64, Limit::Results)
    }

    pub fn of_result_bytes(text_size: usize) -> Self {
        Self::new(16_000_000 + 32 * text_size as u64, Limit::ResultBytes)
    }

    #[inline]
    fn new(most: u64, limit: fn(u64) -> Limit) -> Self {
        Self { left: most, limit: limit(most) }
    }

    #[inline(always)]
    pub fn spend(&mut self, amount: usize) -> Result<(), Limit> {
        self.left = self.left.checked_sub(amount as u64).ok_or(self.limit)?;
        Ok(())
    }
}
