//! Sixteen lanes on every x86-64 CPU.

use super::vector::{Vector, aligned_halves};
use std::arch::asm;
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Sse2(__m128i);

impl Vector for Sse2 {
    const NAME: &str = "sse2";
    const WIDTH: usize = 16;

    #[inline(never)]
    fn enable<S, T>(scanner: S, job: impl FnOnce(S) -> T) -> T {
        job(scanner)
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        // SAFETY: x86-64 has SSE2, and the slice has 16 bytes.
        Self(unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) })
    }

    #[inline(always)]
    fn load_short(source: &[u8]) -> Option<[u8; 32]> {
        let halves = aligned_halves(source)?.map(|half| {
            let lanes: __m128i;
            // SAFETY: the half has a byte that may be read.
            unsafe {
                asm!("movdqa {}, [{}]", out(xmm_reg) lanes, in(reg) half, options(pure, readonly, nostack, preserves_flags));
            }
            lanes
        });
        // SAFETY: any bits make bytes.
        Some(unsafe { std::mem::transmute::<[__m128i; 2], [u8; 32]>(halves) })
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        // SAFETY: x86-64 has SSE2, and the slice has 16 bytes.
        unsafe { _mm_storeu_si128(bytes[..16].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        // SAFETY: x86-64 has SSE2.
        Self(unsafe { _mm_cmpeq_epi8(self.0, _mm_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn is_control(self) -> Self {
        // SAFETY: x86-64 has SSE2.
        Self(unsafe { _mm_cmpeq_epi8(_mm_min_epu8(self.0, _mm_set1_epi8(0x1F)), self.0) })
    }

    #[inline(always)]
    fn is_outside(self, flipped: u8, byte: u8) -> Self {
        // SAFETY: x86-64 has SSE2.
        Self(unsafe {
            _mm_cmpgt_epi8(
                _mm_set1_epi8(byte as i8),
                _mm_xor_si128(self.0, _mm_set1_epi8(flipped as i8)),
            )
        })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: x86-64 has SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: x86-64 has SSE2.
        unsafe { _mm_movemask_epi8(self.0) as u32 }
    }
}
