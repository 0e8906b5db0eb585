//! JSON::XS::Reader: joins a `Stream` to the Perl code that reads its bytes, and to the decoder.

use crate::coder::{Coder, Slot};
use crate::decode::{Access, Decoder, Hooks};
use crate::error::{Fault, Origin, parse_pointer};
use crate::options::Options;
use crate::perl::{Failure, Owned, Payload, Perl, Result};
use crate::runtime::Runtime;
use json_core::parse::Grammar;
use json_core::pointer::Segment;
use json_core::stream::{self, Layout, Source, Stream, Window};
use std::cell::{RefCell, RefMut};
use std::rc::Rc;

struct State {
    /// The coder's, when the reader was made.
    options: Options,
    is_tainted: bool,
    /// Both in UTF-8, for errors.
    path: Option<Vec<u8>>,
    pointer: Vec<u8>,
    stream: RefCell<Stream>,
}

/// Two threads cannot share a position in a stream.
impl Payload for State {
    fn for_thread(&self) -> Option<Self> {
        None
    }
}

pub struct Reader {
    coder: Coder,
    state: Rc<State>,
}

/// What lib/JSON/XS/Reader.pm has made of the arguments of `reader`.
pub struct Setup {
    /// Code that returns the next bytes, or none at the end.
    pub source: Owned,
    pub path: Option<Vec<u8>>,
    pub pointer: Option<Vec<u8>>,
    pub is_lines: bool,
    pub is_tainted: bool,
}

impl Reader {
    pub fn create(perl: &mut Perl, coder: &Coder, setup: Setup) -> Result<Owned> {
        let Setup { source, path, pointer, is_lines, is_tainted } = setup;
        let layout = match &pointer {
            Some(pointer) => Layout::At(parse_pointer(perl, pointer)?),
            None if is_lines => Layout::Lines,
            None => Layout::Texts,
        };
        let options = coder.options;
        let stream = RefCell::new(Stream::new(layout, options.grammar(), options.size_limit()));
        let (heap, class) = (perl.heap(), perl.class(c"JSON::XS::Reader"));
        let reader = heap.object(heap.undef(), &class);
        let owner = reader.get(perl).referent().expect("a reference").retain();
        let pointer = pointer.unwrap_or_default();
        perl.attach(&owner, || State { options, is_tainted, path, pointer, stream });
        for slot in Slot::SETTINGS {
            perl.set_slot(&owner, slot as usize, coder.slot(perl, slot));
        }
        perl.set_slot(&owner, Slot::Source as usize, Some(source));
        Ok(reader)
    }

    pub fn from_invocant(perl: &mut Perl, invocant: Owned) -> Result<Self> {
        let invocant = perl.fetch(invocant)?;
        let owner = invocant.get(perl).referent();
        match owner.and_then(|owner| Some((owner.retain(), perl.payload::<State>(owner)?))) {
            Some((owner, state)) => {
                Ok(Self { coder: Coder { options: state.options, owner: Some(owner) }, state })
            }
            None => Err(perl.croak("object is not a JSON::XS::Reader of this thread")),
        }
    }

    pub fn next(&self, perl: &mut Perl, runtime: &Runtime) -> Result<Option<Owned>> {
        self.run(perl, runtime, |stream, source| stream.next_record(source))
    }

    pub fn check(&self, perl: &mut Perl, runtime: &Runtime) -> Result<()> {
        self.run(perl, runtime, |stream, source| stream.check(source))
    }

    pub fn key(&self, perl: &Perl) -> Result<Option<Owned>> {
        Ok(self.stream(perl)?.key().map(|key| match key {
            Segment::Index(index) => perl.heap().count(index),
            Segment::Key(key) => perl.heap().text(key),
        }))
    }

    pub fn line(&self, perl: &Perl) -> Result<Option<Owned>> {
        Ok(self.stream(perl)?.line().map(|line| perl.heap().count(line)))
    }

    fn stream(&self, perl: &Perl) -> Result<RefMut<'_, Stream>> {
        let stream = self.state.stream.try_borrow_mut();
        stream.map_err(|_| perl.croak("a reader can not be used from its own callbacks"))
    }

    fn run<T>(
        &self,
        perl: &mut Perl,
        runtime: &Runtime,
        job: impl FnOnce(&mut Stream, &mut Feed) -> std::result::Result<T, stream::StreamError<Fault>>,
    ) -> Result<T> {
        let mut stream = self.stream(perl)?;
        let hooks = Hooks::of(perl, &self.coder, self.state.is_tainted)?;
        let (coder, grammar) = (&self.coder, self.coder.options.grammar());
        let result =
            job(&mut stream, &mut Feed { perl, runtime, coder, hooks: hooks.as_deref(), grammar });
        result.map_err(|fault| self.raise(perl, &mut stream, fault))
    }

    #[cold]
    fn raise(
        &self,
        perl: &mut Perl,
        stream: &mut Stream,
        fault: stream::StreamError<Fault>,
    ) -> Failure {
        let State { options, path, pointer, .. } = &*self.state;
        let fault = match fault {
            stream::StreamError::Syntax(error) => error.into(),
            stream::StreamError::TooLarge(size) => Fault::too_large(size, options),
            stream::StreamError::NotFound => Fault::of_pointer(pointer, "finds nothing"),
            stream::StreamError::NotAContainer => {
                Fault::of_pointer(pointer, "does not point to an array or object")
            }
            stream::StreamError::Replaced => Fault::of_pointer(
                pointer,
                "is ambiguous, as a duplicate key replaces what was read",
            ),
            stream::StreamError::Source(fault) => fault,
        };
        let origin = path.as_deref().map_or(Origin::Handle, Origin::File);
        fault.locate(|error| stream.place(error)).raise(perl, options, origin)
    }
}

struct Feed<'a> {
    perl: &'a mut Perl,
    runtime: &'a Runtime,
    coder: &'a Coder,
    hooks: Option<&'a Hooks>,
    grammar: Grammar,
}

impl Source for Feed<'_> {
    type Value = Owned;
    type Error = Fault;

    fn read(&mut self, window: &mut Window) -> std::result::Result<(), Fault> {
        let source = self.coder.slot(self.perl, Slot::Source).expect("a reader has a source");
        let chunk = self.perl.call(&source, &[])?;
        window.push(chunk.get(self.perl).string().map_or(&[], |chunk| chunk.bytes));
        Ok(self.perl.release(chunk)?)
    }

    fn has_no_side_effects(&self) -> bool {
        !self.hooks.is_some_and(Hooks::calls_back)
    }

    fn decode(
        &mut self,
        text: &[u8],
        depth: usize,
    ) -> std::result::Result<(Owned, usize), stream::StreamError<Fault>> {
        let access = match self.hooks {
            Some(hooks) => Access::Hooked(self.perl, hooks),
            None => Access::Plain(self.perl),
        };
        let mut decoder = Decoder { access, runtime: self.runtime, options: &self.coder.options };
        let decoded = match depth {
            0 => decoder.prefix(text, &self.grammar),
            _ => decoder.value(text, &self.grammar, 0, depth),
        };
        decoded.map_err(stream::StreamError::Source)
    }
}
