//! Lets the heap get ready for many values.

use super::Heap;

/// About how many values are soon to be made. A wrong count costs only time.
pub struct Forecast {
    /// Strings and references among them.
    pub scalars: usize,
    pub strings: usize,
    pub arrays: usize,
    pub hashes: usize,
    /// Of all the hashes.
    pub members: usize,
}

impl Heap {
    #[cfg_attr(not(internals), allow(unused_variables))]
    pub fn prepare_for(self, forecast: &Forecast) {
        #[cfg(internals)]
        self.sort_free_lists(forecast);
    }
}
