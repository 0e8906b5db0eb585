//! A set of addresses that gives them back in order, at a bit for each word of memory.

use super::prefetch::BLOCK;
use std::collections::BTreeMap;

const WORD: usize = 8;

// Two words of a bitmap stand for a block.
const _: () = assert!(BLOCK == 2 * 64 * WORD);

/// The memory that one bitmap stands for.
const REGION: usize = 256 * BLOCK;

type Bitmap = [u64; REGION / WORD / 64];

pub struct AddressSet {
    bitmaps: Vec<Bitmap>,
    /// For the number of each region, the index of its bitmap.
    regions: BTreeMap<usize, usize>,
    /// The same for recent regions, by the low bits of their numbers.
    recent: [(usize, usize); 256],
}

impl AddressSet {
    pub fn new() -> Self {
        Self { bitmaps: Vec::new(), regions: BTreeMap::new(), recent: [(usize::MAX, 0); 256] }
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.bitmaps[..])
    }

    /// Adds the address of a word, and says whether it is the first in its `BLOCK`.
    #[inline(always)]
    pub fn insert(&mut self, address: usize) -> bool {
        let region = address / REGION;
        let (known, index) = self.recent[region % 256];
        let index = if known == region { index } else { self.find(region) };
        let (bitmap, bit) = (&mut self.bitmaps[index], address % REGION / WORD);
        let is_first = bitmap[bit / 64] | bitmap[(bit / 64) ^ 1] == 0;
        bitmap[bit / 64] |= 1 << (bit % 64);
        is_first
    }

    #[cold]
    fn find(&mut self, region: usize) -> usize {
        let index = *self.regions.entry(region).or_insert_with(|| {
            self.bitmaps.push([0; REGION / WORD / 64]);
            self.bitmaps.len() - 1
        });
        self.recent[region % 256] = (region, index);
        index
    }

    /// From the lowest address to the highest.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (region, &index) in &self.regions {
            for (at, &(mut bits)) in self.bitmaps[index].iter().enumerate() {
                while bits != 0 {
                    visit(region * REGION + (at * 64 + bits.trailing_zeros() as usize) * WORD);
                    bits &= bits - 1;
                }
            }
        }
    }
}
