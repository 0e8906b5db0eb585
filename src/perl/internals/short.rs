//! A short string in a few words, so that it is hashed, compared and copied without a branch.

#[derive(Clone, Copy)]
pub struct Short<const N: usize>(pub [u64; N]);

/// Any 32 bytes of this mask off the end of a string.
static MASKS: [[u8; 32]; 2] = [[0xFF; 32], [0; 32]];

impl<const N: usize> Short<N> {
    /// The first `length` bytes of `window`, which must leave a byte of the words free.
    #[inline(always)]
    pub fn load(window: &[u8], length: usize) -> Self {
        match window.get(..8 * N) {
            Some(bytes) => Self::masked(bytes, &MASKS.as_flattened()[32 - length..]),
            None => Self::padded(&window[..length]),
        }
    }

    #[inline(always)]
    fn masked(bytes: &[u8], mask: &[u8]) -> Self {
        let word = |bytes: &[u8], index: usize| {
            u64::from_le_bytes(*bytes[8 * index..].first_chunk().expect("a whole word"))
        };
        Self(std::array::from_fn(|index| word(bytes, index) & word(mask, index)))
    }

    #[inline(never)]
    fn padded(bytes: &[u8]) -> Self {
        let mut block = [0; 32];
        block[..bytes.len()].copy_from_slice(bytes);
        Self::masked(&block, &MASKS[0])
    }

    /// Not keyed: our tables never chain, so a collision costs only a miss.
    #[inline(always)]
    pub fn hash(self) -> u64 {
        let half = |first: usize| self.0[first].wrapping_add(*self.0.get(first + 2).unwrap_or(&0));
        half(0).wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ half(1).wrapping_mul(0xD6E8_FEB8_6659_FD93)
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |differing, (a, b)| differing | a ^ b) == 0
    }
}
