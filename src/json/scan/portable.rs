//! Eight lanes in an ordinary integer: the twin of every SIMD back end.

use super::POWERS_OF_TEN;
use super::vector::Vector;

#[derive(Clone, Copy)]
pub struct Portable(u64);

const ONES: u64 = u64::MAX / 0xFF;
const LOW_BITS: u64 = 0x7F * ONES;

impl Portable {
    #[inline(always)]
    fn is_zero(lanes: u64) -> Self {
        Self(!(((lanes & LOW_BITS) + LOW_BITS) | lanes))
    }
}

impl Vector for Portable {
    const NAME: &str = "portable";
    const WIDTH: usize = 8;

    #[inline(never)]
    fn enable<S, T>(scanner: S, job: impl FnOnce(S) -> T) -> T {
        job(scanner)
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        Self(u64::from_le_bytes(*bytes.first_chunk().expect("a whole vector")))
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        bytes[..8].copy_from_slice(&self.0.to_le_bytes());
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        Self::is_zero(self.0 ^ (u64::from(byte) * ONES))
    }

    #[inline(always)]
    fn is_control(self) -> Self {
        Self::is_zero(self.0 & (0xE0 * ONES))
    }

    #[inline(always)]
    fn is_outside(self, flipped: u8, byte: u8) -> Self {
        let lanes = self.0 ^ (u64::from(flipped) * ONES);
        Self(!((lanes & LOW_BITS) + u64::from(0x80 - byte) * ONES) | lanes)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // The product gathers one bit of each lane in its top byte.
        ((self.0 >> 7 & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
    }
}

/// Eight digits at a time, each in a lane.
#[inline(always)]
pub fn leading_digits(block: &[u8; 16]) -> (usize, u64) {
    let half = |bytes| {
        let lanes = Portable::load(bytes).0 ^ (0x30 * ONES);
        let count = ((lanes.wrapping_add(0x76 * ONES) | lanes) & !LOW_BITS).trailing_zeros() / 8;
        // Moves the digits to the top lanes. It takes two shifts, since one by 64 would overflow.
        (count as usize, eight_digits(lanes << (32 - 4 * count) << (32 - 4 * count)))
    };
    let (count, value) = half(block);
    if count < 8 {
        return (count, value);
    }
    let (more, rest) = half(&block[8..]);
    (8 + more, value * POWERS_OF_TEN[more] + rest)
}

/// Joins neighbouring lanes three times. The lowest lane is the first digit.
#[inline(always)]
fn eight_digits(lanes: u64) -> u64 {
    let twos = (lanes.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
