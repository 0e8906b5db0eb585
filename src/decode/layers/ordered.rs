//! Hashes that keep the order of their keys.

use super::MakesValues;
use crate::dialect::Result;
use json_core::parse::{Container, Layer};
use perl_api::{Class, KeyLists};

pub struct OrderLayer<'c, B> {
    pub inner: B,
    /// JSON::XS::OrderedHash, if it is wanted.
    pub class: Option<&'c Class>,
    pub open_objects: usize,
    pub key_lists: KeyLists,
}

impl<'a, B: MakesValues<'a>> Layer for OrderLayer<'_, B> {
    wraps_inner!();

    #[inline(always)]
    fn open(&mut self, container: Container) -> Result<usize> {
        self.open_objects += usize::from(container == Container::Object);
        self.inner.open(container)
    }

    #[inline(always)]
    fn close(&mut self, container: Container, start: usize) -> Result<()> {
        self.open_objects -= usize::from(container == Container::Object);
        let Some(class) = self.class.filter(|_| container == Container::Object) else {
            return self.inner.close(container, start);
        };
        let values = self.inner.values();
        let heap = values.heap;
        let object = self.key_lists.tie_object(values.members, heap, start);
        let hash = heap.ordered_hash(object, class, self.open_objects)?;
        values.finish(heap.reference(hash))
    }
}
