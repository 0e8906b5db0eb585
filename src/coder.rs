//! A JSON::XS object: a blessed scalar that holds its options as bytes, with its Perl values and
//! its incremental parser attached.

use crate::incremental::Incremental;
use crate::options::{Flags, Options};
use crate::perl::{Owned, Perl, Result};
use crate::runtime::Runtime;

/// The Perl values of a coder, or of a reader, which starts with a copy of its coder's.
#[derive(Clone, Copy)]
pub enum Slot {
    ObjectFilter,
    /// A hash that is replaced, never changed, so that a running decode keeps its own.
    KeyFilters,
    False,
    True,
    SortBy,
    IncrementalText,
    /// A reader's source of bytes.
    Source,
}

impl Slot {
    pub const SETTINGS: [Self; 5] =
        [Self::ObjectFilter, Self::KeyFilters, Self::False, Self::True, Self::SortBy];
}

/// A coder as it was when a method began.
pub struct Coder {
    pub options: Options,
    /// What has the slots. The plain functions have none.
    pub owner: Option<Owned>,
}

impl Coder {
    /// That of `encode_json` and `decode_json`.
    #[inline(always)]
    pub fn for_functions() -> Self {
        Self { options: Options::DEFAULT, owner: None }.with_utf8()
    }

    /// Files and handles carry UTF-8, whatever the flag says.
    #[inline(always)]
    pub fn with_utf8(mut self) -> Self {
        self.options.set(Flags::UTF8, true);
        self
    }

    #[inline(always)]
    pub fn from_invocant(perl: &mut Perl, runtime: &Runtime, invocant: Owned) -> Result<Self> {
        let refused = |perl: &Perl| perl.croak("object is not of type JSON::XS");
        let invocant = perl.fetch(invocant)?;
        let owner = invocant.get(perl).referent().filter(|referent| referent.stash().is_some());
        let owner = owner.ok_or_else(|| refused(perl))?.retain();
        if !runtime.coder_class.is_that_of(owner.get(perl))
            && !perl.is_derived(&invocant, c"JSON::XS")?
        {
            return Err(refused(perl));
        }
        let options = stored_options(perl, &owner).ok_or_else(|| refused(perl))?;
        if options.has(Flags::HAS_VALUES) && !perl.has_attachment(owner.get(perl)) {
            return Err(perl.croak(
                "this JSON::XS object is a copy that lost its callbacks or boolean values",
            ));
        }
        Ok(Self { options, owner: Some(owner) })
    }

    #[inline(always)]
    pub fn has(&self, flags: Flags) -> bool {
        self.options.has(flags)
    }

    /// Changes the object's options as they are now, since reading an argument can run Perl code.
    pub fn update(&self, perl: &mut Perl, change: impl FnOnce(&mut Options)) {
        if let Some(owner) = &self.owner {
            if let Some(mut options) = stored_options(perl, owner) {
                change(&mut options);
                perl.overwrite(owner, &options.to_bytes());
            }
        }
    }

    #[inline]
    pub fn slot(&self, perl: &Perl, slot: Slot) -> Option<Owned> {
        perl.slot(self.owner.as_ref()?.get(perl), slot as usize)
    }

    pub fn set_slot(&self, perl: &mut Perl, slot: Slot, value: Option<Owned>) {
        let Some(owner) = &self.owner else { return };
        perl.attach(owner, Incremental::default);
        perl.set_slot(owner, slot as usize, value);
        let has_values = Slot::SETTINGS.iter().any(|&slot| self.slot(perl, slot).is_some());
        self.update(perl, |options| options.set(Flags::HAS_VALUES, has_values));
    }
}

#[inline(always)]
fn stored_options(perl: &Perl, owner: &Owned) -> Option<Options> {
    let owner = Some(owner.get(perl)).filter(|owner| owner.is_scalar())?;
    Options::from_bytes(owner.string()?.bytes)
}
