//! JSON values as plain data, and the edits of a document done on those.

use super::events::{Event, members};
use json_core::index::{Kind, Node, Tree};
use json_core::parse::Container;

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    /// The events of a scalar or of a tagged value.
    Leaf(Vec<Event>),
    Array(Vec<Model>),
    /// Of duplicate keys, only the last.
    Object(Vec<(Vec<u8>, Model)>),
}

pub type Way = [Vec<u8>];

impl Model {
    pub fn of_events(value: &[Event]) -> Self {
        let Some(members) = members(value) else { return Self::Leaf(value.into()) };
        if value[0] == Event::Open(Container::Array) {
            return Self::Array(members.iter().map(|(_, value)| Self::of_events(value)).collect());
        }
        let mut object = Vec::<(Vec<u8>, Self)>::new();
        for (key, value) in members {
            object.retain(|(other, _)| *other != key);
            object.push((key, Self::of_events(value)));
        }
        Self::Object(object)
    }

    /// What the index says. It must say the same by every way of asking.
    pub fn of_tree(tree: &Tree, node: Node) -> Self {
        let kind = tree.kind(node);
        if kind == Kind::String {
            return Self::Leaf(vec![Event::String(tree.string(node).into())]);
        }
        if !kind.is_container() {
            return Self::Leaf(
                super::events::only_value(tree.spelling(node), tree.grammar).unwrap(),
            );
        }
        assert_eq!(tree.count(node), tree.members(node).count());
        let members = tree.members(node).enumerate().map(|(position, member)| {
            let name = member.key().map(|key| tree.name(key));
            let position = name.map_or(position, |name| tree.named(node, name).unwrap().0);
            assert_eq!(tree.at(node, position), Some(member));
            (name.unwrap_or_default().to_vec(), Self::of_tree(tree, member.value))
        });
        match kind {
            Kind::Array => Self::Array(members.map(|(_, value)| value).collect()),
            _ => Self::Object(members.collect()),
        }
    }

    /// The keys or the indices.
    pub fn names(&self) -> Vec<Vec<u8>> {
        match self {
            Self::Leaf(_) => vec![],
            Self::Array(values) => (0..values.len()).map(|at| at.to_string().into()).collect(),
            Self::Object(members) => members.iter().map(|(key, _)| key.clone()).collect(),
        }
    }

    fn position(&self, name: &[u8]) -> Option<usize> {
        self.names().iter().position(|other| other == name)
    }

    pub fn find(&mut self, way: &Way) -> Option<&mut Self> {
        let Some((name, rest)) = way.split_first() else { return Some(self) };
        match (self.position(name)?, self) {
            (at, Self::Array(values)) => values[at].find(rest),
            (at, Self::Object(members)) => members[at].1.find(rest),
            (_, Self::Leaf(_)) => None,
        }
    }

    /// As `add` in a patch if it `inserts`, and otherwise as `set`.
    pub fn put(&mut self, way: &Way, value: Self, inserts: bool) -> Option<()> {
        let Some((name, outer)) = way.split_last() else {
            *self = value;
            return Some(());
        };
        let parent = self.find(outer)?;
        let is_end = name == b"-" || *name == parent.names().len().to_string().as_bytes();
        match (parent.position(name), parent) {
            (Some(at), Self::Array(values)) if inserts => values.insert(at, value),
            (Some(at), Self::Array(values)) => values[at] = value,
            (None, Self::Array(values)) if is_end => values.push(value),
            (Some(at), Self::Object(members)) => members[at].1 = value,
            (None, Self::Object(members)) => members.push((name.clone(), value)),
            _ => return None,
        }
        Some(())
    }

    pub fn remove(&mut self, way: &Way) -> Option<Self> {
        let (name, outer) = way.split_last()?;
        let parent = self.find(outer)?;
        match (parent.position(name)?, parent) {
            (at, Self::Array(values)) => Some(values.remove(at)),
            (at, Self::Object(members)) => Some(members.remove(at).1),
            (_, Self::Leaf(_)) => None,
        }
    }

    pub fn merge(&mut self, patch: &Self) {
        let Self::Object(changes) = patch else { return *self = patch.clone() };
        if !matches!(self, Self::Object(_)) {
            *self = Self::Object(vec![]);
        }
        for (name, change) in changes {
            let (way, null) = (std::slice::from_ref(name), Self::Leaf(vec![Event::Null]));
            if *change == null {
                self.remove(way);
                continue;
            }
            let mut value = self.find(way).cloned().unwrap_or(null);
            value.merge(change);
            self.put(way, value, false);
        }
    }
}
