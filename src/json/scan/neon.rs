//! Sixteen lanes on every aarch64 CPU.

use super::vector::{Vector, aligned_halves};
use std::arch::aarch64::*;
use std::arch::asm;

#[derive(Clone, Copy)]
pub struct Neon(uint8x16_t);

impl Vector for Neon {
    const NAME: &str = "neon";
    const WIDTH: usize = 16;

    #[inline(never)]
    fn enable<S, T>(scanner: S, job: impl FnOnce(S) -> T) -> T {
        job(scanner)
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        // SAFETY: aarch64 has NEON, and the slice has 16 bytes.
        Self(unsafe { vld1q_u8(bytes[..16].as_ptr()) })
    }

    #[inline(always)]
    fn load_short(source: &[u8]) -> Option<[u8; 32]> {
        let halves = aligned_halves(source)?.map(|half| {
            let lanes: uint8x16_t;
            // SAFETY: the half has a byte that may be read.
            unsafe {
                asm!("ldr {:q}, [{}]", out(vreg) lanes, in(reg) half, options(pure, readonly, nostack, preserves_flags));
            }
            lanes
        });
        // SAFETY: any bits make bytes.
        Some(unsafe { std::mem::transmute::<[uint8x16_t; 2], [u8; 32]>(halves) })
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        // SAFETY: aarch64 has NEON, and the slice has 16 bytes.
        unsafe { vst1q_u8(bytes[..16].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn equals(self, byte: u8) -> Self {
        // SAFETY: aarch64 has NEON.
        Self(unsafe { vceqq_u8(self.0, vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn is_control(self) -> Self {
        // SAFETY: aarch64 has NEON.
        Self(unsafe { vcltq_u8(self.0, vdupq_n_u8(0x20)) })
    }

    #[inline(always)]
    fn is_outside(self, flipped: u8, byte: u8) -> Self {
        // SAFETY: aarch64 has NEON.
        Self(unsafe {
            vcltq_s8(
                vreinterpretq_s8_u8(veorq_u8(self.0, vdupq_n_u8(flipped))),
                vdupq_n_s8(byte as i8),
            )
        })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: aarch64 has NEON.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: aarch64 has NEON.
        unsafe {
            // No instruction gathers the top bits, so neighbours are merged in three steps.
            let ones = vreinterpretq_u16_u8(vshrq_n_u8::<7>(self.0));
            let twos = vreinterpretq_u32_u16(vsraq_n_u16::<7>(ones, ones));
            let fours = vreinterpretq_u64_u32(vsraq_n_u32::<14>(twos, twos));
            let eights = vreinterpretq_u8_u64(vsraq_n_u64::<28>(fours, fours));
            u32::from(vgetq_lane_u8::<0>(eights)) | u32::from(vgetq_lane_u8::<8>(eights)) << 8
        }
    }
}
