//! The keys of the open objects, for `Grammar::unique_keys`.
//!
//! One hash table serves them all, and is a stack: the innermost object's keys are the newest, so
//! they head each chain and leave first. Once it has grown, no key costs an allocation. The
//! `allow_dupkeys(0)` benchmark shows what it costs.

use super::Text;
use crate::buffer::Buffer;
use std::hash::{BuildHasher, RandomState};

/// Chance makes no chain longer than this, so the keys were crafted to collide.
const LONGEST_CHAIN: usize = 16;

/// Past the end of any stack.
const NONE: usize = usize::MAX;

struct Entry {
    hash: u64,
    /// The next entry of the chain.
    older: usize,
    depth: usize,
    /// Where the key is in `bytes`.
    start: usize,
}

#[derive(Default)]
pub struct SeenKeys {
    /// That of the newest key, or 0.
    pub depth: usize,
    entries: Vec<Entry>,
    bytes: Buffer,
    /// The newest entry of each chain. Their number is a power of two.
    chains: Vec<usize>,
    /// A slower hash that cannot be made to collide, once that has been tried.
    secret: Option<RandomState>,
}

impl SeenKeys {
    /// Adds a key of the object at `depth`, and says whether it is new there. Its window must
    /// reach to the next multiple of eight bytes beyond its length.
    #[inline(never)]
    pub fn insert(&mut self, key: Text, depth: usize) -> bool {
        if self.entries.len() >= self.chains.len() / 4 {
            self.rebuild(256.max(2 * self.chains.len()));
        }
        let hash =
            if self.secret.is_some() { self.secret_hash(key.bytes()) } else { quick_hash(key) };
        let chain = chain_of(hash, &self.chains);
        let older = self.chains[chain];
        let mut rivals = 0;
        if self.entries.get(older).is_some_and(|entry| entry.depth == depth) {
            let Some(count) = self.count_rivals(older, hash, key.bytes()) else { return false };
            rivals = count;
        }
        self.chains[chain] = self.entries.len();
        self.entries.push(Entry { hash, older, depth, start: self.bytes.len() });
        self.depth = depth;
        match key.window.first_chunk::<32>() {
            Some(&block) if key.len <= block.len() => self.bytes.push_part(block, key.len),
            _ => self.bytes.push(key.bytes()),
        }
        if rivals > LONGEST_CHAIN && self.secret.is_none() {
            self.use_secret_hash();
        }
        true
    }

    /// How many keys of its object the chain has from `index` on, unless `key` is one of them.
    #[inline(never)]
    fn count_rivals(&self, mut index: usize, hash: u64, key: &[u8]) -> Option<usize> {
        let mut count = 0;
        while let Some(entry) = self.entries.get(index).filter(|entry| entry.depth == self.depth) {
            if entry.hash == hash && self.key(index) == key {
                return None;
            }
            (index, count) = (entry.older, count + 1);
        }
        Some(count)
    }

    fn key(&self, index: usize) -> &[u8] {
        let end = self.entries.get(index + 1).map_or(self.bytes.len(), |next| next.start);
        &self.bytes.bytes()[self.entries[index].start..end]
    }

    /// Forgets the keys of the objects that lie deeper than `depth`.
    #[inline(never)]
    pub fn leave(&mut self, depth: usize) {
        let deeper = self.entries.iter().rev().take_while(|entry| entry.depth > depth);
        self.forget(deeper.count());
    }

    /// Forgets the newest keys.
    #[inline]
    pub fn forget(&mut self, count: usize) {
        let kept = self.entries.len() - count;
        for entry in self.entries[kept..].iter().rev() {
            let chain = chain_of(entry.hash, &self.chains);
            self.chains[chain] = entry.older;
        }
        self.bytes.truncate(self.entries.get(kept).map_or(self.bytes.len(), |entry| entry.start));
        self.entries.truncate(kept);
        self.depth = self.entries.last().map_or(0, |entry| entry.depth);
    }

    /// Whether one text has left it larger or slower than the next should find it.
    #[inline(always)]
    pub fn is_worn(&self) -> bool {
        !self.chains.is_empty()
            && (self.chains.len() > 1 << 14 || self.secret.is_some() || self.bytes.is_huge())
    }

    #[cold]
    fn secret_hash(&self, key: &[u8]) -> u64 {
        self.secret.as_ref().map_or(0, |secret| secret.hash_one(key))
    }

    #[cold]
    fn use_secret_hash(&mut self) {
        self.secret = Some(RandomState::new());
        for index in 0..self.entries.len() {
            self.entries[index].hash = self.secret_hash(self.key(index));
        }
        self.rebuild(self.chains.len());
    }

    #[cold]
    fn rebuild(&mut self, chain_count: usize) {
        self.chains = vec![NONE; chain_count];
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let chain = chain_of(entry.hash, &self.chains);
            entry.older = std::mem::replace(&mut self.chains[chain], index);
        }
    }
}

#[inline(always)]
fn chain_of(hash: u64, chains: &[usize]) -> usize {
    hash as usize & chains.len().wrapping_sub(1)
}

/// One multiplication for every eight bytes, with the product's halves folded together.
#[inline(always)]
fn quick_hash(key: Text) -> u64 {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    let (mut hash, mut window, mut left) = (0x243F_6A88_85A3_08D3, key.window, key.len);
    loop {
        let (word, rest) = window.split_first_chunk().expect("a padded window");
        let word = u64::from_le_bytes(*word);
        if left < 8 {
            // A set bit marks the end, so that trailing NULs count.
            let end = 1 << (8 * left);
            return mix(hash, word & (end - 1) | end);
        }
        (hash, window, left) = (mix(hash, word), rest, left - 8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(window: &[u8; 32]) -> Text<'_> {
        Text { window, len: 16, has_non_ascii: false }
    }

    #[test]
    fn crafted_keys_make_no_long_chain() {
        // The second word cancels what the first has done to the hash.
        let crafted = |first: u64| {
            let product = u128::from(0x243F_6A88_85A3_08D3 ^ first) * 0x9E37_79B9_7F4A_7C15;
            let words = [first, product as u64 ^ (product >> 64) as u64, 0, 0];
            <[u8; 32]>::try_from(words.map(u64::to_le_bytes).as_flattened()).unwrap()
        };
        let keys: Vec<_> = (0..2000).map(crafted).collect();
        assert!(keys.iter().all(|key| quick_hash(text(key)) == quick_hash(text(&keys[0]))));

        let mut seen = SeenKeys::default();
        assert!(keys.iter().all(|key| seen.insert(text(key), 1)));
        assert!(keys.iter().all(|key| !seen.insert(text(key), 1)));
        let length = |&newest: &usize| seen.count_rivals(newest, 0, b"").unwrap();
        assert!(seen.chains.iter().map(length).all(|length| length <= LONGEST_CHAIN));
    }
}
