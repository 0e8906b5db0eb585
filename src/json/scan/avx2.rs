//! Thirty-two lanes on x86-64 CPUs that have them.

use super::vector::Vector;
use super::{Run, search};
use std::arch::x86_64::*;

pub const NAME: &str = "avx2";

/// # Safety
/// The CPU must have AVX2.
#[target_feature(enable = "avx2")]
pub unsafe fn string_run(text: &[u8], at: usize) -> Run {
    search::string_run::<Avx2>(text, at)
}

/// # Safety
/// The CPU must have AVX2.
#[target_feature(enable = "avx2")]
pub unsafe fn copy_run<const WARY: bool>(source: &[u8], target: &mut [u8]) -> Run {
    search::copy_run::<Avx2, WARY>(source, target)
}

/// Private, so that only the two functions above can use it.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Vector for Avx2 {
    const NAME: &str = NAME;
    const WIDTH: usize = 32;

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
