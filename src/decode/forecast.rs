//! Guesses from samples how many values a long text holds, so that the heap can get ready.

use perl_api::{Forecast, Heap, USES_INTERNALS};

/// The values of a shorter text fit in the CPU's cache wherever they lie.
const LONG: usize = 200_000;

const SAMPLES: usize = 64;
const SAMPLE_LENGTH: usize = 64;

/// All of `text` must be about to be decoded, as that is what pays for this.
#[inline(always)]
pub fn prepare_heap(heap: Heap, text: &[u8]) {
    if USES_INTERNALS && text.len() >= LONG {
        heap.prepare_for(&forecast(text));
    }
}

#[inline(never)]
fn forecast(text: &[u8]) -> Forecast {
    let stride = text.len() / SAMPLES;
    let mut seen = [0; 256];
    for part in text.chunks_exact(stride) {
        part[..SAMPLE_LENGTH].iter().for_each(|&byte| seen[usize::from(byte)] += 1);
    }
    // Rather too many than too few, which would leave the last values scattered.
    let count = |byte: u8| (seen[usize::from(byte)] + 2) * (stride / SAMPLE_LENGTH) * 3 / 2;
    let (arrays, hashes, members) = (count(b'['), count(b'{'), count(b':'));
    let strings = count(b'"').saturating_sub(members) / 2;
    Forecast { scalars: count(b',') + arrays + hashes, strings, arrays, hashes, members }
}
