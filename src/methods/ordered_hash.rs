//! `ordered_hash`, which makes by hand what `preserve_order` decodes to.

use super::{Call, MANY, Method, Reply, method};
use crate::dialect::{Problem, Result};
use perl_api::{KeyLists, Members, Perl, Scalar};

pub static METHODS: &[Method] =
    &[method("ordered_hash", "key, value, ...", 0..=MANY, ordered_hash)];

fn ordered_hash(call: &mut Call) -> Result<Reply> {
    let (perl, pairs) = (&mut *call.perl, call.arguments.chunks_exact(2));
    if !pairs.remainder().is_empty() {
        return Err(Problem::MembersNotInPairs.into());
    }
    let fetched = pairs.map(|pair| Ok((perl.utf8_of(pair[0].clone())?, copy(perl, &pair[1])?)));
    let (pairs, heap) = (fetched.collect::<Result<Vec<_>>>()?, perl.heap());
    let mut members = Members::default();
    for (key, value) in pairs {
        if members.push_key(heap, &key, key.len(), !key.is_ascii()).is_none() {
            members.clear(heap);
            return Err(Problem::KeyTooLong.into());
        }
        members.set_value(value);
    }
    let object = KeyLists::default().tie_object(&mut members, heap, 0);
    let class = &call.runtime.constants.ordered_hash_class;
    Ok(Reply::One(heap.reference(heap.ordered_hash_at_any_depth(object, class)?)))
}

fn copy(perl: &mut Perl, value: &Scalar) -> Result<Scalar> {
    let (fetched, heap) = (perl.fetch(value.clone())?, perl.heap());
    Ok(match fetched.is(value.view(perl)) {
        true => heap.copy(value),
        false if perl.has_seen_taint() => heap.tainted(heap.copy(&fetched)),
        false => fetched,
    })
}
