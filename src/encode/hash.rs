//! Hashes, and the order of their members.

use super::Encoder;
use crate::options::Flags;
use crate::perl::{Integer, Owned, Perl, Referent, Result, Str, Sv};
use json_core::utf8;

type Pairs = Vec<[Owned; 2]>;

impl Encoder<'_> {
    #[inline(always)]
    pub(super) fn hash(&mut self) -> Result<()> {
        self.check_depth()?;
        let is_sorted = self.options.has(Flags::CANONICAL);
        let entered = if self.has_usual_order { self.walk.enter_hash(is_sorted) } else { None };
        let has_members = match entered {
            Some(has_members) => has_members,
            None => self.enter_as_pairs()?,
        };
        self.open(*b"{}", has_members);
        Ok(())
    }

    #[inline(never)]
    fn enter_as_pairs(&mut self) -> Result<bool> {
        let hash = self.walk.current().referent().expect("a reference").retain();
        let perl = self.walk.perl();
        let tie = perl.tied_object(hash.get(perl));
        let ordered = tie.and_then(ordered_parts);
        let keeps_own_order = tie.is_some() && ordered.is_none();
        let mut pairs = match ordered {
            Some((values, keys)) => perl.listed_pairs(&values, keys)?,
            None => perl.pairs(&hash)?,
        };
        if self.options.has(Flags::RFC8785) {
            pairs = rearranged(perl, pairs, |perl, pairs| sort_by_text(perl, pairs, utf16_order))?;
        } else if let Some(comparator) = self.sort_by.as_ref().filter(|_| !keeps_own_order) {
            pairs =
                rearranged(perl, pairs, |perl, pairs| sort_by_comparator(perl, pairs, comparator))?;
        } else if self.options.has(Flags::CANONICAL) && !keeps_own_order {
            pairs = rearranged(perl, pairs, |perl, pairs| {
                sort_by_text(perl, pairs, |key| key.to_utf8().into_owned())
            })?;
        }
        Ok(self.walk.enter_pairs(hash, pairs))
    }
}

/// The values and the keys of a JSON::XS::OrderedHash, which are read without its methods.
fn ordered_parts(tie: Sv) -> Option<(Owned, Owned)> {
    let object = tie.referent()?;
    object.class().filter(|name| name.bytes == b"JSON::XS::OrderedHash")?;
    let mut parts = object.slots()?;
    let mut part =
        |kind| parts.next()??.referent().filter(|part| part.kind() == kind).map(Sv::retain);
    Some((part(Referent::Hash)?, part(Referent::Array)?))
}

fn rearranged(
    perl: &mut Perl,
    flat: Owned,
    sort: impl FnOnce(&mut Perl, Pairs) -> Result<Pairs>,
) -> Result<Owned> {
    let mut items = flat.get(perl).slots().into_iter().flatten().flatten().map(Sv::retain);
    let pairs = std::iter::from_fn(|| Some([items.next()?, items.next()?])).collect();
    drop(items);
    perl.release(flat)?;
    let sorted = sort(perl, pairs)?;
    Ok(perl.heap().list(sorted.into_iter().flatten()))
}

fn sort_by_text<T: Ord>(perl: &mut Perl, pairs: Pairs, rank: impl Fn(Str) -> T) -> Result<Pairs> {
    let with_text = pairs.into_iter().map(|[key, value]| Ok([perl.stringify(key)?, value]));
    let mut pairs = with_text.collect::<Result<Pairs>>()?;
    pairs.sort_by_cached_key(|[key, _]| key.get(perl).string().map(&rank));
    Ok(pairs)
}

/// Sorts as UTF-16 does, in which U+E000 to U+FFFF come after every surrogate pair.
fn utf16_order(key: Str) -> Vec<u64> {
    let rank = |code| if (0xE000..0x10000).contains(&code) { code + 0x110000 } else { code };
    utf8::lossy_characters(&key.to_utf8()).map(rank).collect()
}

/// Perl's own sort calls the comparator, since it copes with one that contradicts itself.
fn sort_by_comparator(perl: &mut Perl, pairs: Pairs, comparator: &Owned) -> Result<Pairs> {
    let keys = pairs.iter().map(|[key, _]| key.clone());
    let arguments: Vec<Owned> = [comparator.clone()].into_iter().chain(keys).collect();
    let order = perl.call_named(c"JSON::XS::_sorted_indices", &arguments)?;
    let indices = order.get(perl).referent().and_then(Sv::slots).into_iter().flatten().flatten();
    let pair_at = |index: Sv| match index.exact_integer() {
        Some(Integer { magnitude, .. }) => pairs.get(magnitude as usize).cloned(),
        None => None,
    };
    let sorted = indices.filter_map(pair_at).collect();
    perl.release(order)?;
    Ok(sorted)
}
