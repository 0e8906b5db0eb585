//! Finds the interesting bytes of a text, many at a time.
//!
//! Most runs in JSON are short, so each search looks at one block inline, with the instructions
//! that every CPU of the architecture has. Only a longer run pays for a call to the widest ones.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
mod search;
#[cfg(target_arch = "x86_64")]
mod sse2;
mod vector;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use neon::Neon as Baseline;
use portable::Portable;
#[cfg(target_arch = "x86_64")]
use sse2::Sse2 as Baseline;
use std::sync::OnceLock;
use vector::{Pair, Vector};

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))))]
type Baseline = Pair<Portable>;

/// What the inline searches look at.
type Block = Pair<Baseline>;

/// A stretch of string contents that needs no attention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub end: usize,
    pub has_non_ascii: bool,
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Path);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Path {
    Portable,
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
}

impl Simd {
    /// Every usable path, the best one last.
    pub fn available() -> Vec<Self> {
        let mut paths = vec![Self(Path::Portable)];
        if Baseline::NAME != Portable::NAME {
            paths.push(Self(Path::Baseline));
        }
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            paths.push(Self(Path::Avx2));
        }
        paths
    }

    /// The path that `JSON_XS_SIMD` names, or else the best one.
    #[inline]
    pub fn selected() -> Self {
        static SELECTED: OnceLock<Simd> = OnceLock::new();
        *SELECTED.get_or_init(|| {
            let (paths, wanted) = (Self::available(), std::env::var("JSON_XS_SIMD"));
            let forced = paths.iter().find(|path| wanted.as_deref() == Ok(path.name()));
            *forced.unwrap_or(&paths[paths.len() - 1])
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Path::Portable => Portable::NAME,
            Path::Baseline => Baseline::NAME,
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => avx2::NAME,
        }
    }

    #[inline(always)]
    fn block(self, text: &[u8], at: usize) -> Option<Block> {
        let bytes = text.get(at..at + Block::WIDTH)?;
        (self.0 != Path::Portable).then(|| Block::load(bytes))
    }

    /// The first byte from `at` on that is not JSON white space.
    #[inline(always)]
    pub fn skip_spaces(self, text: &[u8], mut at: usize) -> usize {
        while let Some(block) = self.block(text, at) {
            let others = !block.spaces();
            if others != 0 {
                return at + others.trailing_zeros() as usize;
            }
            at += Block::WIDTH;
        }
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = text.get(at) {
            at += 1;
        }
        at
    }

    /// The run from `at` to the first quote, backslash or control character.
    #[inline(always)]
    pub fn string_run(self, text: &[u8], at: usize) -> Run {
        match self.block(text, at).and_then(|block| block.run::<false>(at, 0)) {
            Some(run) => run,
            None => self.long_string_run(text, at),
        }
    }

    #[inline(never)]
    fn long_string_run(self, text: &[u8], at: usize) -> Run {
        match self.0 {
            Path::Portable => search::string_run::<Portable>(text, at),
            Path::Baseline => search::string_run::<Baseline>(text, at),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this path is only made after AVX2 was detected.
            Path::Avx2 => unsafe { avx2::string_run(text, at) },
        }
    }

    /// Copies the run at the start of `source`, and maybe bytes after it, to a `target` of the
    /// same length. A `WARY` run also ends at any of `/<>&'` and at the first non-ASCII byte.
    #[inline(always)]
    pub fn copy_run<const WARY: bool>(self, source: &[u8], target: &mut [u8]) -> Run {
        if self.0 != Path::Portable {
            if let Some(run) = search::copy_short_run::<Baseline, WARY>(source, target) {
                return run;
            }
        }
        self.copy_long_run::<WARY>(source, target)
    }

    #[inline(never)]
    fn copy_long_run<const WARY: bool>(self, source: &[u8], target: &mut [u8]) -> Run {
        match self.0 {
            Path::Portable => search::copy_run::<Portable, WARY>(source, target),
            Path::Baseline => search::copy_run::<Baseline, WARY>(source, target),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this path is only made after AVX2 was detected.
            Path::Avx2 => unsafe { avx2::copy_run::<WARY>(source, target) },
        }
    }

    /// The length of the longest start of `text` that is standard UTF-8.
    pub fn valid_utf8_prefix(self, text: &[u8]) -> usize {
        // The crate picks the best instructions itself, so it would ignore a forced lesser path.
        let is_best = cfg!(target_arch = "x86_64") != (self.0 == Path::Baseline);
        if self.0 != Path::Portable && is_best {
            simdutf8::compat::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len)
        } else {
            std::str::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len)
        }
    }
}
