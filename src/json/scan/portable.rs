//! Eight lanes in an ordinary integer: the twin of every SIMD back end.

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
        let low = (self.0 ^ (u64::from(flipped) * ONES)) & LOW_BITS;
        Self(!(low + u64::from(0x80 - byte) * ONES) | self.0)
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
