//! Random numbers that depend on a seed alone, whatever the thread or the release.

use crate::model::features::mix;

/// A stream of random numbers.
pub(super) struct Random(u64);

impl Random {
    /// The stream that `seed` has for one `purpose`.
    pub fn new(seed: u64, purpose: impl IntoIterator<Item = usize>) -> Self {
        Self(purpose.into_iter().fold(seed, |state, part| mix(state, part as u64)))
    }

    /// SplitMix64.
    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    }

    #[inline]
    pub fn chance(&mut self, probability: f32) -> bool {
        ((self.next() >> 40) as f32) < probability * (1 << 24) as f32
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, (self.next() % (last as u64 + 1)) as usize);
        }
    }
}
