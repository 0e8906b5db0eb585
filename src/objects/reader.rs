//! JSON::XS::Reader: joins a `Stream` to the Perl code that reads its bytes, and to the decoder.

use super::{Coder, Object, State};
use crate::decode::{Access, Decoder};
use crate::dialect::{Config, Failure, Options, Origin, PointerProblem, Problem, Result, Slot};
use crate::runtime::Runtime;
use json_core::pointer::{Pointer, Segment};
use json_core::stream::{Layout, Source, Stream, StreamError, Window};
use perl_api::{Any, Payload, Perl, Scalar};
use std::cell::{RefCell, RefMut};
use std::ffi::CStr;

struct ReaderState {
    options: Options,
    is_tainted: bool,
    origin: Origin,
    /// As it was spelt, for errors.
    pointer: Vec<u8>,
    stream: RefCell<Stream>,
}

/// Two threads cannot share a position in a stream.
impl Payload for ReaderState {
    fn for_thread(&self) -> Option<Self> {
        None
    }
}

impl State for ReaderState {
    const CLASS: &CStr = Reader::CLASS;

    fn options(&self) -> Options {
        self.options
    }
}

pub struct Reader(Object<ReaderState>);

/// What lib/JSON/XS/Reader.pm has made of the arguments of `reader`.
pub struct ReaderSetup {
    /// Code that returns the next bytes, or none at the end.
    pub source: Scalar,
    pub path: Option<Vec<u8>>,
    pub pointer: Option<Vec<u8>>,
    pub is_lines: bool,
    pub is_tainted: bool,
}

impl Reader {
    pub const CLASS: &CStr = c"JSON::XS::Reader";

    pub fn create(
        perl: &mut Perl,
        coder: &Coder,
        config: &Config,
        setup: ReaderSetup,
    ) -> Result<Scalar> {
        let ReaderSetup { source, path, pointer, is_lines, is_tainted } = setup;
        let layout = match &pointer {
            Some(text) => Layout::At(
                Pointer::parse(text).ok_or_else(|| Problem::InvalidPointer(text.clone()))?,
            ),
            None if is_lines => Layout::Lines,
            None => Layout::Texts,
        };
        let plan = &config.plan.decode;
        let state = ReaderState {
            options: coder.options,
            is_tainted,
            origin: path.map_or(Origin::Handle, Origin::File),
            pointer: pointer.unwrap_or_default(),
            stream: RefCell::new(Stream::new(layout, plan.grammar, plan.size_limit)),
        };
        let (reference, object) = Object::create(perl, &coder.owner, state)?;
        Slot::Source.set(perl, &object.owner, Some(source));
        Ok(reference)
    }

    pub fn from_invocant(perl: &mut Perl, invocant: Scalar) -> Result<Self> {
        Object::from_invocant(perl, invocant).map(Self)
    }

    pub fn next(&self, perl: &mut Perl, runtime: &Runtime) -> Result<Option<Scalar>> {
        self.run(perl, runtime, |stream, source| stream.next_record(source))
    }

    pub fn check(&self, perl: &mut Perl, runtime: &Runtime) -> Result<()> {
        self.run(perl, runtime, |stream, source| stream.check(source))
    }

    pub fn key(&self, perl: &Perl) -> Result<Option<Scalar>> {
        let heap = perl.heap();
        Ok(self.stream()?.key().map(|key| match key {
            Segment::Index(index) => heap.count(index),
            Segment::Key(key) if self.0.state.is_tainted => heap.tainted(heap.text(key)),
            Segment::Key(key) => heap.text(key),
        }))
    }

    pub fn line(&self) -> Result<Option<u64>> {
        Ok(self.stream()?.line())
    }

    fn stream(&self) -> Result<RefMut<'_, Stream>> {
        self.0.state.stream.try_borrow_mut().map_err(|_| Problem::ReaderBusy.into())
    }

    fn run<T>(
        &self,
        perl: &mut Perl,
        runtime: &Runtime,
        job: impl FnOnce(&mut Stream, &mut Feed) -> std::result::Result<T, StreamError<Failure>>,
    ) -> Result<T> {
        let (mut stream, config) = (self.stream()?, &self.0.config(perl, runtime));
        let (owner, is_tainted) = (&self.0.owner, self.0.state.is_tainted);
        if is_tainted {
            perl.note_taint();
        }
        let result = job(&mut stream, &mut Feed { perl, runtime, owner, config, is_tainted });
        result.map_err(|error| self.failure(error, &mut stream, config))
    }

    #[cold]
    fn failure(
        &self,
        error: StreamError<Failure>,
        stream: &mut Stream,
        config: &Config,
    ) -> Failure {
        let of_pointer = |problem| Problem::Pointer(self.0.state.pointer.clone(), problem).into();
        let failure = match error {
            StreamError::Syntax(error) => error.into(),
            StreamError::TooLarge(size) => {
                Problem::TooLarge { size, limit: config.plan.decode.size_limit }.into()
            }
            StreamError::NotFound => of_pointer(PointerProblem::NotFound),
            StreamError::NotAContainer => of_pointer(PointerProblem::NotAContainer),
            StreamError::Replaced => of_pointer(PointerProblem::Replaced),
            StreamError::Source(failure) => failure,
        };
        failure.located(config.plan.errors, &self.0.state.origin, |stop| stream.place(stop))
    }
}

struct Feed<'a> {
    perl: &'a mut Perl,
    runtime: &'a Runtime,
    owner: &'a Any,
    config: &'a Config,
    is_tainted: bool,
}

impl Source for Feed<'_> {
    type Value = Scalar;
    type Error = Failure;

    fn read(&mut self, window: &mut Window) -> Result<()> {
        let source = Slot::Source.get(self.perl, self.owner).expect("a reader has a source");
        let chunk = self.perl.call(&source, &[])?;
        window.push(chunk.view(self.perl).string().unwrap_or_default().bytes);
        Ok(())
    }

    fn has_no_side_effects(&self) -> bool {
        !self.config.decode_calls_back()
    }

    fn decode(
        &mut self,
        text: &[u8],
        depth: usize,
    ) -> std::result::Result<(Scalar, usize), StreamError<Failure>> {
        let (config, grammar) = (self.config, &self.config.plan.decode.grammar);
        let access = Access::for_config(self.perl, config);
        let mut decoder = Decoder {
            access,
            workspace: &self.runtime.decoding,
            config,
            is_tainted: self.is_tainted,
        };
        let decoded = match depth {
            0 => decoder.prefix(text, grammar),
            _ => decoder.value(text, grammar, 0, depth),
        };
        decoded.map_err(StreamError::Source)
    }
}
