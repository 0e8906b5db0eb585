//! JSON Patch (RFC 6902).

use super::new_value::NewValue;
use super::{Document, Error, InArray, PatchError, spell};
use crate::index::{Kind, Node, Tree, are_equal};
use crate::pointer::{Pointer, Token};
use std::convert::Infallible;

/// One object of a patch.
struct Operation<'a> {
    tree: &'a Tree<'a>,
    node: Node,
}

impl Operation<'_> {
    fn member(&self, name: &str) -> Option<Node> {
        self.tree.named(self.node, name.as_bytes()).map(|(_, member)| member.value)
    }

    fn string(&self, name: &str, complaint: PatchError) -> Result<Vec<u8>, Error> {
        let string = self.member(name).filter(|&node| self.tree.kind(node) == Kind::String);
        string.map(|node| self.tree.string(node).into()).ok_or(Error::Patch(complaint))
    }

    fn pointer(&self, name: &str, complaint: PatchError) -> Result<Pointer, Error> {
        let spelling = self.string(name, complaint)?;
        Pointer::parse(&spelling).ok_or(Error::NotAPointer(spelling))
    }

    fn value(&self) -> Result<Node, Error> {
        self.member("value").ok_or(Error::Patch(PatchError::NoValue))
    }
}

impl Document {
    /// Applies all the operations in an array, or none. `allows_scalar` is about the whole result.
    pub fn patch(&mut self, patch: &Document, allows_scalar: bool) -> Result<(), Error> {
        let tree = &patch.tree();
        if tree.kind(patch.root) != Kind::Array {
            return Err(Error::Patch(PatchError::NotAnArray));
        }
        // Each copy can double a document, so a short patch could fill any memory.
        let mut may_copy = 16_000_000 + 32 * (self.size() as u64 + patch.size() as u64);
        let root = self.root;
        self.all_or_nothing(|document| {
            tree.members(patch.root).enumerate().try_for_each(|(number, member)| {
                let outcome =
                    document.apply(&Operation { tree, node: member.value }, &mut may_copy);
                outcome.map_err(|error| Error::InOperation(number, error.into()))
            })?;
            let is_refused = !allows_scalar && document.root != root && document.is_scalar();
            if is_refused { Err(Error::Patch(PatchError::LeavesScalar)) } else { Ok(()) }
        })
    }

    fn apply(&mut self, operation: &Operation, may_copy: &mut u64) -> Result<(), Error> {
        let tree = operation.tree;
        if tree.kind(operation.node) != Kind::Object {
            return Err(Error::Patch(PatchError::NotAnObject));
        }
        let name = operation.string("op", PatchError::BadOp)?;
        let path = operation.pointer("path", PatchError::BadPath)?;
        let path = path.tokens();
        match &name[..] {
            b"add" => self.put_at(path, NewValue::Plain(tree, operation.value()?), InArray::Insert),
            b"remove" => self.remove_at(path),
            b"replace" => {
                let (value, (route, old)) = (operation.value()?, self.route(path)?);
                self.replace(&route, old, NewValue::Plain(tree, value))
            }
            b"test" => {
                let nodes = [operation.value()?, self.route(path)?.1];
                let Ok(is_equal) =
                    are_equal([tree, &self.tree()], nodes, |_| Ok::<_, Infallible>(()));
                if is_equal { Ok(()) } else { Err(Error::TestFailed(spell(path))) }
            }
            b"move" | b"copy" => {
                let from = operation.pointer("from", PatchError::BadFrom)?;
                self.transfer(from.tokens(), path, name == b"move", may_copy)
            }
            _ => Err(Error::Patch(PatchError::BadOp)),
        }
    }

    fn transfer(
        &mut self,
        from: &[Token],
        to: &[Token],
        is_move: bool,
        may_copy: &mut u64,
    ) -> Result<(), Error> {
        let node = self.route(from)?.1;
        let is_within = from.len() <= to.len() && from.iter().zip(to).all(|(a, b)| a.key == b.key);
        if is_move && is_within {
            let complaint = Error::Patch(PatchError::MovesIntoItself);
            return if from.len() == to.len() { Ok(()) } else { Err(complaint) };
        }
        let (text, size) = (self.text_of(node).into_owned(), self.size());
        // Under `loose`, a line break may be part of a string.
        let has_lines = !self.grammar.loose && text.contains(&b'\n');
        let indent = has_lines.then(|| self.text.indent_of_line(self.tree().span(node).start));
        if is_move {
            self.remove_at(from)?;
        }
        self.put_at(
            to,
            NewValue::Verbatim { text: &text, indent: indent.as_deref() },
            InArray::Insert,
        )?;
        let left = may_copy.checked_sub((self.size() - size) as u64);
        *may_copy = left.ok_or(Error::Patch(PatchError::CopiesTooMuch))?;
        Ok(())
    }
}
