//! Randomness that is the same on every platform.

use fastrand::Rng;

/// Unlike `Rng::shuffle`, gives the same order on 32-bit and 64-bit targets.
pub fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    for last in 1..items.len() {
        items.swap(last, rng.u32(..=last as u32) as usize);
    }
}

/// A well-mixed number for each index, so that sums of them identify sets.
#[inline]
pub fn scatter(index: u32) -> u64 {
    Rng::with_seed(u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15)).u64(..)
}
