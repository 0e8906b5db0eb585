//! Makes the index while the parser checks the text.

use super::{Index, Node, RARE, RareKey};
use crate::parse::{Builder, Container, Text, Visit};
use std::convert::Infallible;
use std::ops::Range;

/// Adds one value to an index. The text must be UTF-8, not Latin-1. The index is of no use if the
/// text is longer than `LONGEST_TEXT`.
pub struct Indexer<'a> {
    index: &'a mut Index,
    /// The index's own, held here so that each event has one pointer less to follow.
    entries: Vec<super::Entry>,
    /// The value whose end comes next.
    current: usize,
    /// The members so far of the innermost open container.
    count: u32,
}

impl Index {
    /// Also returns the node that the value will have.
    #[inline]
    pub fn indexer(&mut self) -> (Indexer<'_>, Node) {
        let entries = std::mem::take(&mut self.entries);
        let node = Node(entries.len() as u32);
        (Indexer { index: self, entries, current: 0, count: 0 }, node)
    }

    /// Adds a key that is not part of a parsed value.
    pub fn add_key(&mut self, name: &[u8], span: Range<usize>) -> super::Key {
        let length = self.add_rare_key(name, span.end);
        self.entries.push([span.start as u32, length]);
        super::Key(self.entries.len() as u32 - 1)
    }

    #[cold]
    fn add_rare_key(&mut self, name: &[u8], end: usize) -> u32 {
        let start = self.rare_names.len() as u32;
        self.rare_names.extend_from_slice(name);
        self.rare_keys.push(RareKey { end: end as u32, name: start..self.rare_names.len() as u32 });
        RARE + (self.rare_keys.len() - 1) as u32
    }
}

impl Drop for Indexer<'_> {
    #[inline]
    fn drop(&mut self) {
        self.index.entries = std::mem::take(&mut self.entries);
    }
}

impl Builder for Indexer<'_> {
    type Refusal = Infallible;

    #[inline(always)]
    fn value_start(&mut self, offset: usize) -> Result<Visit, Infallible> {
        self.current = self.entries.len();
        self.entries.push([offset as u32, 0]);
        Ok(Visit::Report)
    }

    #[inline(always)]
    fn value_end(&mut self, offset: usize) -> Result<(), Infallible> {
        self.entries[self.current][1] = offset as u32;
        Ok(())
    }

    #[inline(always)]
    fn key(&mut self, text: Text, span: Range<usize>) -> Result<(), Infallible> {
        // Every escape is longer than what it stands for.
        let is_plain = span.end - span.start == text.len + 2 && text.len < RARE as usize;
        let length = if is_plain {
            text.len as u32
        } else {
            self.index.add_rare_key(text.bytes(), span.end)
        };
        self.entries.push([span.start as u32, length]);
        Ok(())
    }

    /// Until it closes, a container's second entry keeps the count of the one around it.
    #[inline(always)]
    fn open(&mut self, _: Container) -> Result<usize, Infallible> {
        self.entries.push([0, std::mem::take(&mut self.count)]);
        Ok(self.current)
    }

    #[inline(always)]
    fn member(&mut self, _: Container) -> Result<(), Infallible> {
        self.count += 1;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, _: Container, node: usize) -> Result<(), Infallible> {
        let second = [self.entries.len() as u32, self.count];
        [_, self.count] = std::mem::replace(&mut self.entries[node + 1], second);
        self.current = node;
        Ok(())
    }
}
