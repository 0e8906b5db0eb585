//! A short string in a few words, so that it is hashed, compared and copied without a branch.

#[derive(Clone, Copy)]
pub struct Short<const N: usize>(pub [u64; N]);

/// Any 32 bytes of this mask off the end of a string.
static MASKS: [[u8; 32]; 2] = [[0xFF; 32], [0; 32]];

#[inline(always)]
pub fn word_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..].first_chunk().expect("a whole word"))
}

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
        // Not `array::from_fn`, which the compiler does not always inline.
        let mut words = [0; N];
        for (index, word) in words.iter_mut().enumerate() {
            *word = word_at(bytes, 8 * index) & word_at(mask, 8 * index);
        }
        Self(words)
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
