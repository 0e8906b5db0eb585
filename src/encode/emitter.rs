//! Output that outlives a call: records, each added whole or not at all, within containers that
//! stay open in between.

use super::Destination;
use crate::dialect::Result;

/// What goes around the records.
#[derive(Default)]
pub struct Frame {
    pub before_first: Vec<u8>,
    pub between: Vec<u8>,
    /// How many containers are open. Outside of any, each record ends a line.
    pub depth: usize,
}

#[derive(Default)]
pub struct Emitter {
    /// With `None`, a record is just the text that `encode` gives.
    frame: Option<Frame>,
    has_records: bool,
    text: Vec<u8>,
}

impl Emitter {
    /// What may be held on to after one huge record.
    const KEPT_CAPACITY: usize = 256 << 10;

    pub fn new(frame: Frame) -> Self {
        Self { frame: Some(frame), ..Self::default() }
    }

    /// Adds the value that `encode` writes, unless that fails.
    #[inline(always)]
    pub fn record(&mut self, encode: impl FnOnce(Destination) -> Result<()>) -> Result<()> {
        let (start, text) = (self.text.len(), &mut self.text);
        let Some(Frame { before_first, between, depth }) = &self.frame else {
            return encode(Destination::Buffer { text, depth: 0 });
        };
        text.extend_from_slice(if self.has_records { between } else { before_first });
        encode(Destination::Buffer { text, depth: *depth })
            .inspect_err(|_| text.truncate(start))?;
        // An indented text has a newline of its own.
        if text.last() == Some(&b'\n') {
            text.pop();
        }
        if *depth == 0 {
            text.push(b'\n');
        }
        self.has_records = true;
        Ok(())
    }

    /// What has been added since the last `clear`.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.text.shrink_to(Self::KEPT_CAPACITY);
    }
}
