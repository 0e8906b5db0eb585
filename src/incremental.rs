//! `incr_parse` and its companions.
//!
//! The buffer is a Perl scalar, since programs edit it through `incr_text`. It holds UTF-8, and is
//! flagged unless the coder has utf8 on.

use crate::coder::{Coder, Slot};
use crate::decode::{Access, Decoder, Hooks, Input, Units, octets};
use crate::error::{Fault, Located, Origin};
use crate::options::Flags;
use crate::perl::{Owned, Payload, Perl, PrivateString, Result, Str};
use crate::runtime::Runtime;
use json_core::encoding::{Encoding, Mark, Transcoder};
use json_core::error::Cause;
use json_core::parse::Grammar;
use json_core::split::{Split, Splitter};
use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

#[derive(Default)]
pub struct Incremental {
    splitter: Cell<Splitter>,
    /// `None` until the first bytes have shown whether there is a byte order mark.
    transcoder: Cell<Option<Transcoder>>,
    is_busy: Cell<bool>,
}

impl Payload for Incremental {
    fn for_thread(&self) -> Option<Self> {
        let (splitter, transcoder) = (self.splitter.clone(), self.transcoder.clone());
        Some(Self { splitter, transcoder, is_busy: Cell::new(false) })
    }
}

/// Works during a session too, which then ends: a scope guard may call it while a filter dies.
pub fn reset(perl: &mut Perl, coder: &Coder) {
    let state = coder.owner.as_ref().and_then(|owner| perl.payload::<Incremental>(owner.get(perl)));
    if let Some(state) = state {
        state.splitter.take();
        state.transcoder.take();
        coder.set_slot(perl, Slot::IncrementalText, None);
    }
}

/// The use of a coder's incremental parser, which callbacks are denied meanwhile.
pub struct Session<'a> {
    perl: &'a mut Perl,
    coder: &'a Coder,
    state: Rc<Incremental>,
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.state.is_busy.set(false);
    }
}

impl<'a> Session<'a> {
    pub fn new(perl: &'a mut Perl, coder: &'a Coder) -> Result<Self> {
        let state = coder.owner.as_ref().and_then(|owner| {
            perl.attach(owner, Incremental::default);
            perl.payload::<Incremental>(owner.get(perl))
        });
        let state = state.ok_or_else(|| perl.croak("object is not of type JSON::XS"))?;
        if state.is_busy.replace(true) {
            return Err(perl.croak("the incremental parser can not be used from its own callbacks"));
        }
        Ok(Self { perl, coder, state })
    }

    pub fn text(&self) -> Result<Owned> {
        if self.state.splitter.get().position > 0 {
            return Err(self.perl.croak(
                "incr_text can not be called when the incremental parser already started parsing",
            ));
        }
        let buffer = self.coder.slot(self.perl, Slot::IncrementalText);
        Ok(buffer.unwrap_or_else(|| self.perl.heap().immortal_undef()))
    }

    pub fn skip(&mut self) -> Result<()> {
        let scanned = self.state.splitter.take().position;
        match self.coder.slot(self.perl, Slot::IncrementalText) {
            Some(buffer) if scanned > 0 => self.consume(&buffer, scanned),
            _ => Ok(()),
        }
    }

    /// Appends the chunk, and takes up to `most` values from the buffer.
    pub fn parse(
        &mut self,
        runtime: &Runtime,
        chunk: Option<Owned>,
        most: usize,
    ) -> Result<Vec<Owned>> {
        let chunk = chunk.map(|chunk| self.converted(chunk)).transpose()?;
        let buffer = self.buffer()?;
        if let Some(chunk) = chunk {
            self.append(&buffer, chunk.text().bytes);
        }
        if most == 0 || self.state.transcoder.get().is_none() {
            return Ok(Vec::new());
        }
        let is_tainted = self.perl.take_taint();
        let hooks = Hooks::of(self.perl, self.coder, is_tainted)?;
        let (mut values, mut start) = (Vec::new(), 0);
        let outcome = loop {
            match self.next_value(runtime, hooks.as_deref(), &buffer, &mut start) {
                Ok(Some(value)) => values.push(value),
                ending => break ending,
            }
            let was_reset = self.state.transcoder.get().is_none();
            if values.len() == most || was_reset {
                break Ok(None);
            }
        };
        if matches!(outcome, Err(Located::Perl(_))) {
            // No more Perl code may run, so a buffer that a callback has spoilt stays as it is.
            self.perl.splice(&buffer, start, &[]);
        } else {
            self.consume(&buffer, start)?;
        }
        outcome.map_err(|located| located.raise(self.perl, &self.coder.options, Origin::Scalar))?;
        Ok(values)
    }

    fn consume(&mut self, buffer: &Owned, length: usize) -> Result<()> {
        self.perl.make_editable(buffer)?;
        self.perl.splice(buffer, length, &[]);
        Ok(())
    }

    fn is_octets(&self) -> bool {
        self.coder.has(Flags::UTF8)
    }

    /// The scalar's string as the buffer holds it.
    fn converted(&mut self, scalar: Owned) -> Result<PrivateString> {
        let (scalar, heap) = (self.perl.stringify(scalar)?, self.perl.heap());
        let string = scalar.get(self.perl).string().expect("it was made a string");
        let bytes = match self.is_octets() {
            true => octets(string, self.coder.options.grammar()),
            false => Ok(string.to_utf8()),
        };
        let text = bytes.map(|bytes| match bytes {
            Cow::Borrowed(_) => PrivateString::copy_of(heap, scalar.get(self.perl)),
            Cow::Owned(bytes) => PrivateString::new(heap, Str { bytes: &bytes, is_utf8: false }),
        });
        text.map_err(|located| located.raise(self.perl, &self.coder.options, Origin::Scalar))
    }

    /// The buffer, editable and in the coder's encoding, whatever the program has done to either.
    fn buffer(&mut self) -> Result<Owned> {
        let is_utf8 = !self.is_octets();
        let buffer = self.coder.slot(self.perl, Slot::IncrementalText).unwrap_or_else(|| {
            let buffer = self.perl.heap().string(Str { bytes: &[], is_utf8 });
            self.coder.set_slot(self.perl, Slot::IncrementalText, Some(buffer.clone()));
            buffer
        });
        self.perl.make_editable(&buffer)?;
        if buffer.get(self.perl).string().is_some_and(|text| text.is_utf8 != is_utf8) {
            let converted = self.converted(buffer.clone())?;
            self.perl.make_editable(&buffer)?;
            self.perl.splice(&buffer, usize::MAX, converted.text().bytes);
            self.perl.set_utf8_flag(&buffer, is_utf8);
            self.state.splitter.take();
        }
        self.append(&buffer, &[]);
        Ok(buffer)
    }

    fn append(&mut self, buffer: &Owned, chunk: &[u8]) {
        match self.state.transcoder.get() {
            Some(mut transcoder) if transcoder.encoding != Encoding::Utf8 && self.is_octets() => {
                let mut converted = Vec::new();
                transcoder.push(chunk, &mut converted);
                self.state.transcoder.set(Some(transcoder));
                self.perl.splice(buffer, 0, &converted);
            }
            Some(_) => self.perl.splice(buffer, 0, chunk),
            None => {
                self.perl.splice(buffer, 0, chunk);
                self.remove_mark(buffer);
            }
        }
    }

    /// Settles the stream's encoding, if its first bytes are enough for that.
    fn remove_mark(&mut self, buffer: &Owned) {
        let start = bytes_of(self.perl, buffer);
        let mark = match self.is_octets() {
            true => Mark::of_stream(start),
            false => (!start.is_empty()).then(|| Mark::of_characters(start)),
        };
        let Some(Mark { encoding, length: mark_length }) = mark else { return };
        self.state.transcoder.set(Some(Transcoder::new(encoding)));
        if mark_length > 0 {
            let rest = start[mark_length..].to_vec();
            self.perl.splice(buffer, usize::MAX, &[]);
            self.append(buffer, &rest);
        }
    }

    /// The next value from `start` on, which moves past what is used up.
    fn next_value(
        &mut self,
        runtime: &Runtime,
        hooks: Option<&Hooks>,
        buffer: &Owned,
        start: &mut usize,
    ) -> std::result::Result<Option<Owned>, Located> {
        /// Enough of the following text for an error's excerpt.
        const CONTEXT: usize = 200;
        let (options, state) = (&self.coder.options, &*self.state);
        let grammar = options.grammar();
        let units = if self.is_octets() { Units::BYTES } else { Units::Characters };
        let locate = |text: &[u8], fault| Input::new(text, grammar, units).locate(fault);
        let text = bytes_of(self.perl, buffer).get(*start..).unwrap_or_default();
        let mut plain = Decoder { access: Access::Plain(self.perl), runtime, options };

        // A text is usually whole and sound, and then it needs no scan.
        let mut found = None;
        if hooks.is_none() && state.splitter.get().position == 0 && !text.is_empty() {
            let allowed = &text[..text.len().min(options.size_limit().saturating_add(1))];
            found = plain
                .prefix(allowed, &grammar)
                .ok()
                .filter(|&(_, end)| end <= options.size_limit());
        }
        let (value, length) = match found {
            Some(found) => found,
            None => match state
                .scan(text, &grammar, self.coder)
                .map_err(|fault| locate(text, fault))?
            {
                Split::Complete => match hooks {
                    None => plain.prefix(text, &grammar).map_err(|fault| locate(text, fault))?,
                    Some(hooks) => {
                        let copy = text[..text.len().min(state.splitter.get().position + CONTEXT)]
                            .to_vec();
                        let mut hooked =
                            Decoder { access: Access::Hooked(self.perl, hooks), runtime, options };
                        hooked.prefix(&copy, &grammar).map_err(|fault| locate(&copy, fault))?
                    }
                },
                Split::Blank => {
                    *start += state.splitter.take().position;
                    return Ok(None);
                }
                _ => return Ok(None),
            },
        };
        state.splitter.take();
        *start += length;
        Ok(Some(value))
    }
}

impl Incremental {
    fn scan(
        &self,
        text: &[u8],
        grammar: &Grammar,
        coder: &Coder,
    ) -> std::result::Result<Split, Fault> {
        let mut splitter = self.splitter.get();
        let split = splitter.scan(text, grammar);
        self.splitter.set(splitter);
        match split {
            Split::TooDeep(_) => Err(Fault::general(Cause::TooDeep.message())),
            _ if splitter.position > coder.options.size_limit() => {
                Err(Fault::too_large(splitter.position, &coder.options))
            }
            _ => Ok(split),
        }
    }
}

fn bytes_of<'p>(perl: &'p Perl, buffer: &'p Owned) -> &'p [u8] {
    buffer.get(perl).string().map_or(&[], |string| string.bytes)
}
