//! Reading and copying hashes of any kind. `Walk` and `Members` have the fast ways.

use super::ffi::*;
use super::{Array, Hash, KeyOrder, Perl, Result, Scalar, View};

#[derive(Clone)]
pub struct Member {
    /// A tied hash's keys need not be strings.
    pub key: Scalar,
    /// `None` in a tied hash, whose values `Perl::value_of` fetches one at a time.
    pub value: Option<Scalar>,
}

pub(crate) enum TiedKey {
    Key(Scalar),
    End,
    IteratorMoved,
}

impl Perl {
    /// What a program has tied the hash to; undef if that is the hash itself.
    pub fn tied_object<'p>(&'p self, hash: View<'p, Hash>) -> Option<View<'p, Scalar>> {
        // SAFETY: the function checks for magic first, and the magic holds the object.
        unsafe { jx_tied_object(self.context, hash.raw()).map(|object| View::new(object)) }
    }

    /// `None` if the hash has magic.
    pub fn key_count(&self, hash: View<Hash>) -> Option<usize> {
        // SAFETY: it is a hash.
        (!hash.has(ANY_MAGIC)).then(|| unsafe { jx_key_count(self.context, hash.raw()) })
    }

    /// In the order of `keys`.
    pub fn members(&mut self, hash: &Hash) -> Result<Vec<Member>> {
        // SAFETY: the job has a hash.
        unsafe { self.listed_members(jx_hash_members, Job::on(hash)) }
    }

    /// The members for the defined keys in an array, in its order.
    pub(crate) fn members_for(&mut self, hash: &Hash, keys: Array) -> Result<Vec<Member>> {
        // SAFETY: the job has a hash and an array.
        unsafe { self.listed_members(jx_members_for_keys, Job::on(hash).with(&[keys])) }
    }

    /// # Safety
    /// As for `guard`. The operation must leave an array of keys, each followed by a value or a gap.
    unsafe fn listed_members(&mut self, operation: Operation, job: Job) -> Result<Vec<Member>> {
        // SAFETY: the caller has promised both.
        let list: Array = unsafe { self.guard(operation, job)?.result() }.expect("a list");
        let mut slots = list.view(self).slots().map(|slot| slot.map(View::retain));
        let mut members = Vec::with_capacity(slots.len().div_ceil(2));
        while let Some(Some(key)) = slots.next() {
            members.push(Member { key, value: slots.next().flatten() });
        }
        Ok(members)
    }

    pub fn value_of(&mut self, hash: &Hash, member: Member) -> Result<Scalar> {
        let Member { key, value: None } = member else { return Ok(member.value.expect("a value")) };
        // SAFETY: the job has a hash and a key.
        unsafe { self.guard_for_scalar(jx_tied_value, Job::on(hash).with(&[key])) }
    }

    /// A plain copy of the value, if the key exists.
    pub fn look_up(&mut self, hash: &Hash, key: &Scalar) -> Result<Option<Scalar>> {
        let job = Job::on(hash).with(std::slice::from_ref(key));
        // SAFETY: the job has a hash and a key, and leaves a scalar if anything.
        unsafe { Ok(self.guard(jx_look_up, job)?.result()) }
    }

    /// Turns the keys into strings, unless they stay in their stored order.
    pub fn sort(&mut self, members: &mut [Member], order: KeyOrder) -> Result<()> {
        if order != KeyOrder::Stored {
            for member in members.iter_mut() {
                member.key = self.stringify(member.key.clone())?;
            }
            members.sort_by(|a, b| {
                let [a, b] = [a, b].map(|member| member.key.view(self).string());
                order.compare(a.unwrap_or_default(), b.unwrap_or_default())
            });
        }
        Ok(())
    }

    /// For a hash with one key that is also in `table`: what `table` and the hash hold under it.
    #[inline]
    pub fn look_up_only_key(&mut self, table: &Hash, hash: &Hash) -> Result<Option<[Scalar; 2]>> {
        if self.key_count(hash.view(self)) != Some(1) {
            return Ok(None);
        }
        let job = Job::on(table).with(std::slice::from_ref(hash));
        // SAFETY: the job has two hashes, and leaves an array if anything.
        let found: Option<Array> = unsafe { self.guard(jx_look_up_first_key, job)?.result() };
        Ok(found.and_then(|found| {
            let [entry, value] = [0, 1].map(|index| found.view(self).slot(index));
            Some([entry?.retain(), value?.retain()])
        }))
    }

    /// A plain hash with copies of the values.
    pub fn copy_hash(&mut self, hash: &Hash) -> Result<Hash> {
        // SAFETY: the job has a hash, and leaves one.
        Ok(unsafe { self.guard(jx_copy_hash, Job::on(hash))?.result() }.expect("a hash"))
    }

    /// Without a value, it deletes the key. The hash gets the scalar itself, and no magic is run.
    pub fn store(&mut self, hash: &Hash, key: Scalar, value: Option<Scalar>) -> Result<()> {
        let arguments: Vec<Scalar> = [key].into_iter().chain(value).collect();
        // SAFETY: the job has a hash, a key and maybe a value.
        unsafe { self.guard(jx_store, Job::on(hash).with(&arguments)) }.map(drop)
    }

    /// Moves a tied hash's iterator to its start, or on from the key that it gave last.
    pub(crate) fn next_tied_key(&mut self, hash: &Hash, last: Option<Scalar>) -> Result<TiedKey> {
        // SAFETY: the job has a hash and maybe a key, and leaves a scalar if anything.
        unsafe {
            let step: Operation = if last.is_some() { jx_next_tied_key } else { jx_first_tied_key };
            let job = self.guard(step, Job::on(hash).with(last.as_slice()))?;
            let ending = if job.number == 0 { TiedKey::End } else { TiedKey::IteratorMoved };
            Ok(job.result().map_or(ending, TiedKey::Key))
        }
    }
}
