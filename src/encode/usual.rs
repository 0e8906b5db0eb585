//! The values that make up nearly all data, written in the walk's tight loop.

use crate::perl::{Owned, Shape, Str, Sv, Value, Visitor};
use json_core::scan::Scanner;
use json_core::write::FastWriter;

pub struct Usual<'a, 'w, S, const COMPACT: bool, const WARY: bool> {
    pub pen: &'a mut FastWriter<'w, S, COMPACT, WARY>,
    pub booleans: &'a [Owned; 2],
    pub has_usual_numbers: bool,
    /// Containers within so many others are left to `Nesting`.
    pub checked_depth: usize,
}

impl<S: Scanner, const COMPACT: bool, const WARY: bool> Visitor
    for Usual<'_, '_, S, COMPACT, WARY>
{
    #[inline(always)]
    fn element(&mut self) -> Option<()> {
        self.pen.element()
    }

    #[inline(always)]
    fn key(&mut self, key: Str) -> Option<()> {
        self.pen.key(key.bytes)
    }

    #[inline(always)]
    fn value(&mut self, value: Sv) -> Option<()> {
        match value.value() {
            Value::String(text) => self.pen.string(text.bytes, text.is_utf8),
            Value::Reference(referent) => {
                let [is_false, is_true] = self.booleans.each_ref().map(|known| known.is(referent));
                if is_false | is_true { self.pen.boolean(is_true) } else { None }
            }
            Value::Integer(integer) if self.has_usual_numbers => {
                self.pen.integer(integer.is_negative, integer.magnitude)
            }
            Value::Float(float) if self.has_usual_numbers => self.pen.float(float.to_f64()),
            Value::Undef => self.pen.raw(b"null"),
            _ => None,
        }
    }

    #[inline(always)]
    fn may_open(&self, depth: usize) -> bool {
        depth < self.checked_depth && self.pen.can_open()
    }

    #[inline(always)]
    fn open(&mut self, shape: Shape, has_members: bool) {
        let brackets = brackets(shape);
        if has_members {
            self.pen.open(brackets[0])
        } else {
            self.pen.raw(&brackets).expect("room")
        }
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape) -> Option<()> {
        self.pen.close(brackets(shape)[1])
    }
}

#[inline(always)]
pub fn brackets(shape: Shape) -> [u8; 2] {
    if shape == Shape::Hash { *b"{}" } else { *b"[]" }
}
