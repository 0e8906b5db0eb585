//! `filter_json_single_key_object` and `filter_json_object`, in that order.

use super::{MakesValues, SharedPerl};
use crate::dialect::{Problem, Result};
use json_core::parse::{Container, Layer};
use perl_api::{Class, Hash, Perl, Returned, Scalar, View};

pub struct FilterLayer<'a, 'p, B> {
    pub inner: B,
    pub perl: SharedPerl<'a, 'p>,
    pub object_filter: Option<&'a Scalar>,
    pub key_filters: Option<&'a Hash>,
    pub ordered_class: &'a Class,
    pub is_tolerant: bool,
}

impl<'a, B: MakesValues<'a>> Layer for FilterLayer<'_, '_, B> {
    wraps_inner!();

    #[inline(always)]
    fn close(&mut self, container: Container, start: usize) -> Result<()> {
        self.inner.close(container, start)?;
        if container != Container::Object {
            return Ok(());
        }
        let object = self.inner.values().take();
        let filtered = self.filtered(object)?;
        self.inner.values().finish(filtered)
    }
}

impl<B> FilterLayer<'_, '_, B> {
    fn filtered(&self, object: Scalar) -> Result<Scalar> {
        let perl = &mut **self.perl.borrow_mut();
        if let Some(filters) = self.key_filters {
            let hash = object.view(perl).referent().and_then(View::as_hash).expect("an object");
            let hash = hash.retain();
            let plain = perl.single_member_of(&hash, self.ordered_class)?.unwrap_or(hash);
            if let Some([filter, value]) = perl.look_up_only_key(filters, &plain)? {
                if let Some(replacement) =
                    self.apply(perl, &filter, &value, "filter_json_single_key_object")?
                {
                    return Ok(replacement);
                }
            }
        }
        let Some(filter) = self.object_filter else { return Ok(object) };
        Ok(self.apply(perl, filter, &object, "filter_json_object")?.unwrap_or(object))
    }

    #[inline(always)]
    fn apply(
        &self,
        perl: &mut Perl,
        filter: &Scalar,
        argument: &Scalar,
        name: &'static str,
    ) -> Result<Option<Scalar>> {
        match perl.call_for_list(filter, std::slice::from_ref(argument))? {
            Returned::Nothing => Ok(None),
            Returned::One(replacement) => Ok(Some(replacement)),
            Returned::Many(_) if self.is_tolerant => Ok(None),
            Returned::Many(_) => Err(Problem::FilterReturnedMany(name).into()),
        }
    }
}
