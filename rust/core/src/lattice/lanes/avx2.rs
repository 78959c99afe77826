//! [`Lanes`] in AVX2, which makes a whole analysis a third faster.
//!
//! Table look-ups are inserted lane by lane, because microcode updates have made the gather
//! instruction several times slower than that on many processors.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Contender, Lanes};
use crate::dictionary::Word;
use crate::dictionary::matrix::{LEAD_SHIFT, Leads, MAX_LEAD};
use crate::lattice::graph::{Group, LANES};

/// Proof that the processor has AVX2 and BMI.
#[derive(Clone, Copy)]
pub(in crate::lattice) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")).then_some(Self(()))
    }

    /// Runs `work`, compiled for this processor as far as it is inlined.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,bmi1")]
        fn run(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { run(work) }
    }
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn contending(self, group: &Group, leads: Leads, base: i32) -> u32 {
        let mut handicaps = [0u8; 16];
        for (lane, handicap) in handicaps[..LANES].iter_mut().enumerate() {
            *handicap = leads.handicap(group.right_id(lane));
        }
        // SAFETY: `self` proves that the processor has AVX2, and no pointer is involved.
        let hopeless = unsafe {
            let behind = _mm256_sub_epi32(cast(group.totals), _mm256_set1_epi32(base));
            let behind = _mm256_srai_epi32::<{ LEAD_SHIFT as i32 }>(behind);
            let behind = _mm256_add_epi32(behind, _mm256_cvtepu8_epi32(cast(handicaps)));
            _mm256_movemask_ps(cast(_mm256_cmpgt_epi32(behind, _mm256_set1_epi32(MAX_LEAD))))
        };
        !hopeless as u32 & ((1 << group.count) - 1)
    }

    #[inline(always)]
    fn join(
        self,
        group: &mut Group,
        words: &[Word; LANES],
        extra_cost: i32,
        contenders: &[Contender],
        base: i32,
    ) -> usize {
        // SAFETY: `self` proves that the processor has AVX2, and no pointer is involved.
        unsafe {
            let splat = |value: i32| _mm256_set1_epi32(value);
            let used =
                _mm256_cmpgt_epi32(splat(group.count as i32), cast([0, 1, 2, 3, 4, 5, 6, 7]));
            let [front, back]: [__m256; 2] = cast(*words);
            let in_order = |mixed: __m256| _mm256_permute4x64_epi64::<0b11_01_10_00>(cast(mixed));
            // The spare lanes get id 0, whose cells are sure to be in the cache.
            let ids =
                _mm256_and_si256(in_order(_mm256_shuffle_ps::<0b10_00_10_00>(front, back)), used);
            let costs = in_order(_mm256_shuffle_ps::<0b11_01_11_01>(front, back));
            let costs = _mm256_add_epi32(costs, splat(extra_cost));
            (group.ids, group.costs) = (cast(ids), cast(costs));

            // Reading the ids back from memory is cheaper than extracting them from the register.
            let ids = std::hint::black_box(&group.ids);
            let (mut best, mut previous) = (splat(i32::MAX), splat(0));
            for contender in contenders {
                let mut cells = [0i16; LANES];
                for (cell, [left_id, _]) in cells.iter_mut().zip(ids) {
                    *cell = contender.row[usize::from(*left_id)];
                }
                let arrival =
                    _mm256_add_epi32(_mm256_cvtepi16_epi32(cast(cells)), splat(contender.behind));
                let better = _mm256_cmpgt_epi32(best, arrival);
                previous = _mm256_blendv_epi8(previous, splat(contender.slot as i32), better);
                best = _mm256_min_epi32(best, arrival);
            }
            let steps = _mm256_blendv_epi8(splat(i32::MAX), _mm256_add_epi32(best, costs), used);
            (group.totals, group.previous) =
                (cast(_mm256_add_epi32(steps, splat(base))), cast(previous));

            let least = _mm256_min_epi32(steps, _mm256_permute4x64_epi64::<0b01_00_11_10>(steps));
            let least = _mm256_min_epi32(least, _mm256_shuffle_epi32::<0b01_00_11_10>(least));
            let least = _mm256_min_epi32(least, _mm256_shuffle_epi32::<0b10_11_00_01>(least));
            _mm256_movemask_ps(cast(_mm256_cmpeq_epi32(steps, least))).trailing_zeros() as usize
                % LANES
        }
    }
}
