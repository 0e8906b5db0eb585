//! JSON::XS::Writer's buffer. lib/JSON/XS/Writer.pm empties it, and keeps its own state in the
//! object, which is a hash.

use super::{Coder, Object, State};
use crate::dialect::{Config, Options, Problem, Result};
use crate::encode::{Emitter, Frame};
use crate::runtime::Runtime;
use crate::system::forks;
use perl_api::{Payload, Perl, Scalar};
use std::cell::{Cell, RefCell, RefMut};
use std::ffi::CStr;

/// Enough to make the Perl code and the system call that follow cheap (benchmark: writer).
const BUFFER_BYTES: usize = 128 << 10;

struct WriterState {
    coder_options: Options,
    /// Those for the envelope, and after `start` those for the records.
    options: Cell<Options>,
    emitter: RefCell<Emitter>,
    /// The count of forks when the Perl side last allowed more records. `None` while it does not.
    resumed_at: Cell<Option<u32>>,
}

/// Two threads would both write what is buffered.
impl Payload for WriterState {
    fn for_thread(&self) -> Option<Self> {
        None
    }
}

impl State for WriterState {
    const CLASS: &CStr = Writer::CLASS;

    fn options(&self) -> Options {
        self.options.get()
    }
}

pub struct Writer(Object<WriterState>);

impl Writer {
    pub const CLASS: &CStr = c"JSON::XS::Writer";

    pub fn create(perl: &mut Perl, coder: &Coder) -> Result<Scalar> {
        let coder_options = coder.options.with_utf8();
        let state = WriterState {
            coder_options,
            options: Cell::new(coder_options.without_required_types()),
            emitter: RefCell::default(),
            resumed_at: Cell::new(None),
        };
        Ok(Object::create_as(perl, perl.heap().record([]), &coder.owner, state)?.0)
    }

    #[inline]
    pub fn from_invocant(perl: &mut Perl, invocant: Scalar) -> Result<Self> {
        Object::from_invocant(perl, invocant).map(Self)
    }

    #[inline]
    pub fn config(&self, perl: &Perl, runtime: &Runtime) -> Config {
        self.0.config(perl, runtime)
    }

    #[inline]
    pub fn emitter(&self) -> Result<RefMut<'_, Emitter>> {
        self.0.state.emitter.try_borrow_mut().map_err(|_| Problem::WriterBusy.into())
    }

    pub fn start(&self, frame: Frame, is_lines: bool) -> Result<()> {
        let options = self.0.state.coder_options;
        self.0.state.options.set(if is_lines { options.without_indent() } else { options });
        *self.emitter()? = Emitter::new(frame);
        Ok(())
    }

    /// Whether a record may be added without asking the Perl side.
    #[inline]
    pub fn has_room(&self) -> Result<bool> {
        let is_resumed = self.0.state.resumed_at.get() == Some(forks::count());
        Ok(self.emitter()?.text().len() < BUFFER_BYTES && is_resumed)
    }

    pub fn pause(&self) {
        self.0.state.resumed_at.set(None);
    }

    pub fn resume(&self) {
        forks::start_counting();
        self.0.state.resumed_at.set(Some(forks::count()));
    }
}
