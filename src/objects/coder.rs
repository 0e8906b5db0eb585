//! A coder: a blessed scalar that holds its options as bytes, with its Perl values in slots.

use crate::dialect::{Config, Options, Personality, Problem, Result, Slot};
use crate::runtime::Runtime;
use perl_api::{Any, Class, Perl, Scalar, Str, View};

pub struct Coder {
    /// As they were when the method began.
    pub options: Options,
    pub owner: Any,
}

impl Coder {
    pub fn create(perl: &Perl, class: &Class, options: Options) -> Result<(Scalar, Self)> {
        let heap = perl.heap();
        let reference = heap.object(heap.string(Str::octets(&options.to_bytes())), class)?;
        let owner = reference.view(perl).referent().expect("a reference").retain();
        Ok((reference, Self { options, owner }))
    }

    #[inline(always)]
    pub fn from_invocant(
        perl: &mut Perl,
        runtime: &Runtime,
        personality: Personality,
        invocant: Scalar,
    ) -> Result<Self> {
        let invocant = perl.fetch(invocant)?;
        let owner = invocant.view(perl).referent().filter(|referent| referent.class().is_some());
        let Some(owner) = owner.map(View::retain) else { return Err(Problem::NotACoder.into()) };
        let is_ours = runtime.constants.coder_class(personality).is_that_of(owner.view(perl))
            || perl.is_derived(&invocant, personality.package())?;
        match stored_options(owner.view(perl)).filter(|_| is_ours) {
            None => Err(Problem::NotACoder.into()),
            Some(options) if options.has_values() && perl.slots(owner.view(perl)).is_none() => {
                Err(Problem::LostValues.into())
            }
            Some(options) => Ok(Self { options, owner }),
        }
    }

    #[inline(always)]
    pub fn config(&self, perl: &Perl, runtime: &Runtime) -> Config {
        runtime.plans.config(self.options, perl, &self.owner)
    }

    /// Changes the object's options as they are now, since reading an argument can run Perl code.
    pub fn update<T>(&self, perl: &mut Perl, change: impl FnOnce(&mut Options) -> T) -> Option<T> {
        let mut options = stored_options(self.owner.view(perl))?;
        let (scalar, outcome) = (self.owner.view(perl).as_scalar()?.retain(), change(&mut options));
        perl.overwrite(&scalar, &options.to_bytes());
        Some(outcome)
    }

    /// Sets an option that is a Perl value.
    pub fn set_value(&self, perl: &mut Perl, slot: Slot, value: Option<Scalar>) {
        slot.set(perl, &self.owner, value);
        let has_values = Slot::OF_OPTIONS.iter().any(|slot| slot.get(perl, &self.owner).is_some());
        self.update(perl, |options| options.set_has_values(has_values));
    }
}

#[inline(always)]
fn stored_options(owner: View<Any>) -> Option<Options> {
    Options::from_bytes(owner.as_scalar()?.string()?.bytes)
}
