//! Thirty-two lanes on x86-64 CPUs that have them.

use super::vector::Vector;
use std::arch::x86_64::*;

/// Only a scanner that was made after `is_available` said so uses it.
#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

/// The bit instructions came with AVX2, and the loops around the vectors gain from them.
pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}

/// # Safety
/// `is_available` must hold.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
unsafe fn enabled<S, T>(scanner: S, job: impl FnOnce(S) -> T) -> T {
    job(scanner)
}

impl Vector for Avx2 {
    const NAME: &str = "avx2";
    const WIDTH: usize = 32;

    #[inline(always)]
    fn enable<S, T>(scanner: S, job: impl FnOnce(S) -> T) -> T {
        // SAFETY: our callers have AVX2.
        unsafe { enabled(scanner, job) }
    }

    /// A space is the byte that its own low four bits pick from this table.
    #[inline(always)]
    fn spaces(self) -> u32 {
        let table = Self::load(b" \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0 \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0");
        // SAFETY: our callers have AVX2.
        Self(unsafe { _mm256_cmpeq_epi8(_mm256_shuffle_epi8(table.0, self.0), self.0) }).mask()
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        // SAFETY: our callers have AVX2, and the slice has 32 bytes.
        Self(unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        // SAFETY: our callers have AVX2, and the slice has 32 bytes.
        unsafe { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        // SAFETY: our callers have AVX2.
        Self(unsafe { _mm256_cmpeq_epi8(self.0, _mm256_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn is_control(self) -> Self {
        // SAFETY: our callers have AVX2.
        Self(unsafe { _mm256_cmpeq_epi8(_mm256_min_epu8(self.0, _mm256_set1_epi8(0x1F)), self.0) })
    }

    #[inline(always)]
    fn is_outside(self, flipped: u8, byte: u8) -> Self {
        // SAFETY: our callers have AVX2.
        Self(unsafe {
            _mm256_cmpgt_epi8(
                _mm256_set1_epi8(byte as i8),
                _mm256_xor_si256(self.0, _mm256_set1_epi8(flipped as i8)),
            )
        })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: our callers have AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: our callers have AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }
}
