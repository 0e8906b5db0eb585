//! The searches, written once for every vector. None reads outside its slice: a last, partial
//! vector is loaded so that it overlaps the one before.

use super::Run;
use super::vector::{Pair, Vector};

#[inline(always)]
fn bytewise_run<const WARY: bool>(text: &[u8], start: usize) -> Run {
    let mut run = Run { end: start, has_non_ascii: false };
    while let Some(&byte) = text.get(run.end) {
        let is_wary_stop = matches!(byte, b'/' | b'<' | b'>' | b'&' | b'\'' | 0x80..);
        if matches!(byte, b'"' | b'\\' | ..b' ') || WARY && is_wary_stop {
            break;
        }
        run = Run { end: run.end + 1, has_non_ascii: run.has_non_ascii | !byte.is_ascii() };
    }
    run
}

#[inline(always)]
pub fn string_run<V: Vector>(text: &[u8], mut at: usize) -> Run {
    let mut non_ascii = 0;
    while let Some(bytes) = text.get(at..at + V::WIDTH) {
        let vector = V::load(bytes);
        if let Some(run) = vector.run::<false>(at, non_ascii) {
            return run;
        }
        non_ascii |= vector.mask();
        at += V::WIDTH;
    }
    let Some(last) = text.len().checked_sub(V::WIDTH).filter(|_| at < text.len()) else {
        let rest = bytewise_run::<false>(text, at);
        return Run { has_non_ascii: rest.has_non_ascii || non_ascii != 0, ..rest };
    };
    let (vector, seen) = (V::load(&text[last..]), at - last);
    let stops = (vector.stops::<false>().mask() >> seen) | 1 << (V::WIDTH - seen);
    let high = (vector.mask() >> seen) & (stops - 1) & !stops;
    Run { end: at + stops.trailing_zeros() as usize, has_non_ascii: non_ascii | high != 0 }
}

#[inline(always)]
pub fn copy_run<V: Vector, const WARY: bool>(source: &[u8], target: &mut [u8]) -> Run {
    let target = &mut target[..source.len()];
    let Some(last) = source.len().checked_sub(V::WIDTH) else {
        target.copy_from_slice(source);
        return bytewise_run::<WARY>(source, 0);
    };
    let (mut at, mut non_ascii) = (0, 0);
    loop {
        let vector = V::load(&source[at..]);
        vector.store(&mut target[at..]);
        if let Some(run) = vector.run::<WARY>(at, non_ascii) {
            return run;
        }
        non_ascii |= vector.mask();
        if at == last {
            return Run { end: source.len(), has_non_ascii: non_ascii != 0 };
        }
        at = last.min(at + V::WIDTH);
    }
}

/// `copy_run` for a vector of 16 bytes, without a loop. Gives up on a run longer than 32 bytes,
/// and on a shorter source that is not one whole run.
#[inline(always)]
pub fn copy_short_run<V: Vector, const WARY: bool>(
    source: &[u8],
    target: &mut [u8],
) -> Option<Run> {
    let length = source.len();
    let target = &mut target[..length];
    let mut lanes = [b' '; 16];
    if length > 32 {
        let block = Pair::<V>::load(source);
        block.store(target);
        return block.run::<WARY>(0, 0);
    } else if length >= 16 {
        let ends = Pair(V::load(source), V::load(&source[length - 16..]));
        ends.0.store(target);
        ends.1.store(&mut target[length - 16..]);
        let is_whole = ends.0.stops::<WARY>().or(ends.1.stops::<WARY>()).mask() == 0;
        return is_whole
            .then_some(Run { end: length, has_non_ascii: ends.0.or(ends.1).mask() != 0 });
    } else if length >= 4 {
        // Four overlapping words cover any of these lengths without a branch.
        let middle = (length & 8) / 2;
        for (lane, at) in [0, middle, length - 4 - middle, length - 4].into_iter().enumerate() {
            let word = &source[at..at + 4];
            lanes[4 * lane..4 * lane + 4].copy_from_slice(word);
            target[at..at + 4].copy_from_slice(word);
        }
    } else if length > 0 {
        let mut word = u32::from(b' ');
        for at in [0, length / 2, length - 1] {
            word = word << 8 | u32::from(source[at]);
            target[at] = source[at];
        }
        lanes[..4].copy_from_slice(&word.to_ne_bytes());
    }
    let vector = V::load(&lanes);
    let is_whole = vector.stops::<WARY>().mask() == 0;
    is_whole.then_some(Run { end: length, has_non_ascii: vector.mask() != 0 })
}
