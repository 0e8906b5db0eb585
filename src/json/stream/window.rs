//! The part of a stream that is in memory, as UTF-8, and where it lies in the whole.

use crate::encoding::{Mark, Transcoder};
use crate::place::Position;

#[derive(Default)]
pub struct Window {
    bytes: Vec<u8>,
    /// `None` until the first bytes have shown whether there is a byte order mark.
    transcoder: Option<Transcoder>,
    undecided: Vec<u8>,
    pub has_ended: bool,
    /// How many of the stream's own bytes came before the window.
    dropped: u64,
    /// An offset in the window and its position, so that lines are counted only once.
    counted: (usize, Position),
    /// An offset whose line is worked out only if it is asked for, or about to be passed.
    mark: Option<usize>,
    marked_line: Option<u64>,
}

impl Window {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes the stream's next bytes. None at all mean that it has ended.
    pub fn push(&mut self, chunk: &[u8]) {
        self.has_ended = chunk.is_empty();
        if let Some(transcoder) = &mut self.transcoder {
            transcoder.push(chunk, &mut self.bytes);
            if self.has_ended {
                transcoder.finish(&mut self.bytes);
            }
            return;
        }
        self.undecided.extend_from_slice(chunk);
        if self.has_ended || Mark::of_stream(&self.undecided).is_some() {
            let start = std::mem::take(&mut self.undecided);
            let Mark { encoding, length: mark_length } = Mark::of_octets(&start);
            self.dropped = mark_length as u64;
            let transcoder = self.transcoder.insert(Transcoder::new(encoding));
            transcoder.push(&start[mark_length..], &mut self.bytes);
            if self.has_ended {
                self.push(&[]);
            }
        }
    }

    /// Forgets the first `count` bytes. Offsets into the window move down by as many.
    pub fn drop_start(&mut self, count: usize) {
        self.dropped = self.stream_offset(count);
        self.marked_line();
        let known = self.counted.0.max(count);
        self.counted = (known - count, self.position(known));
        self.bytes.drain(..count);
        if self.bytes.capacity() > (1 << 20).max(4 * self.bytes.len()) {
            self.bytes.shrink_to_fit();
        }
    }

    pub fn stream_offset(&self, offset: usize) -> u64 {
        let encoding = self.transcoder.unwrap_or_default().encoding;
        self.dropped + encoding.original_length(&self.bytes[..offset]) as u64
    }

    pub fn mark(&mut self, offset: usize) {
        self.mark = Some(offset);
    }

    pub fn marked_line(&mut self) -> Option<u64> {
        if let Some(offset) = self.mark.take() {
            self.marked_line = Some(self.position(offset).line);
        }
        self.marked_line
    }

    /// The offsets that are asked for must not decrease.
    pub fn position(&mut self, offset: usize) -> Position {
        self.marked_line();
        let (known, position) = self.counted;
        if offset > known {
            self.counted = (offset, position.after(&self.bytes[known..offset]));
        }
        self.counted.1
    }
}
