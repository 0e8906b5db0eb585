//! What a coder wants done beyond making plain values, fixed when a call begins.

use crate::coder::{Coder, Slot};
use crate::options::{Flags, Options};
use crate::perl::{Class, Owned, Perl, Result};

pub struct Hooks {
    pub options: Options,
    pub is_tainted: bool,
    pub object_filter: Option<Owned>,
    pub key_filters: Option<Owned>,
    /// What to copy for false and for true.
    pub booleans: [Option<Owned>; 2],
    /// The class of numbers that keep their spelling.
    pub number_class: Option<Class>,
    /// The class of hashes that keep their order.
    pub order_class: Option<Class>,
}

impl Hooks {
    #[inline(always)]
    pub fn are_needed(coder: &Coder, is_tainted: bool) -> bool {
        let numbers = Flags::LOSSLESS | Flags::KEEP_SPELLING | Flags::ALLOW_BIGNUM;
        let booleans = Flags::CORE_BOOLS | Flags::UNBLESSED_BOOL;
        let others = Flags::HAS_VALUES | Flags::ALLOW_TAGS | Flags::SHRINK | Flags::PRESERVE_ORDER;
        is_tainted || coder.has(numbers | booleans | others)
    }

    /// `None` if plain values will do. Otherwise it may load modules.
    #[inline(always)]
    pub fn of(perl: &mut Perl, coder: &Coder, is_tainted: bool) -> Result<Option<Box<Self>>> {
        Self::are_needed(coder, is_tainted).then(|| Self::new(perl, coder, is_tainted)).transpose()
    }

    fn new(perl: &mut Perl, coder: &Coder, is_tainted: bool) -> Result<Box<Self>> {
        let heap = perl.heap();
        let is_unblessed = coder.has(Flags::CORE_BOOLS | Flags::UNBLESSED_BOOL);
        let boolean = |slot, value| {
            coder.slot(perl, slot).or_else(|| is_unblessed.then(|| heap.boolean(value)))
        };
        let mut hooks = Box::new(Self {
            options: coder.options,
            is_tainted,
            object_filter: coder.slot(perl, Slot::ObjectFilter),
            key_filters: coder.slot(perl, Slot::KeyFilters),
            booleans: [boolean(Slot::False, false), boolean(Slot::True, true)],
            number_class: None,
            order_class: None,
        });
        if coder.has(Flags::LOSSLESS | Flags::KEEP_SPELLING) {
            perl.require(c"JSON/XS/Number.pm")?;
            hooks.number_class = Some(perl.class(c"JSON::XS::Number"));
        }
        if coder.has(Flags::LOSSLESS | Flags::PRESERVE_ORDER) {
            perl.require(c"JSON/XS/OrderedHash.pm")?;
            hooks.order_class = Some(perl.class(c"JSON::XS::OrderedHash"));
        }
        Ok(hooks)
    }

    pub fn calls_back(&self) -> bool {
        self.object_filter.is_some()
            || self.key_filters.is_some()
            || self.options.has(Flags::ALLOW_TAGS | Flags::ALLOW_BIGNUM)
    }
}
