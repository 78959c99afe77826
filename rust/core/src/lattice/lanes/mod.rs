//! The arithmetic of the search, on up to eight homographs at once.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;

use super::graph::{Group, LANES};
use crate::dictionary::Word;
use crate::dictionary::matrix::{Leads, Row};

/// A node that may be the best predecessor of something.
#[derive(Clone, Copy)]
pub(super) struct Contender<'a> {
    pub row: &'a Row,
    /// Totals wrap around on a long text, so they are compared as differences from the leader's.
    pub behind: i32,
    pub slot: u32,
}

/// One way to do the two inner loops. All give the same results.
pub(super) trait Lanes: Copy {
    /// A bit for each word of `group` that is not hopelessly behind a total of `base`.
    fn contending(self, group: &Group, leads: Leads, base: i32) -> u32;

    /// Fills the lanes of `group` with `words`, each joined to the cheapest of `contenders`, or the
    /// first among equals. Returns the lane with the lowest total.
    fn join(
        self,
        group: &mut Group,
        words: &[Word; LANES],
        extra_cost: i32,
        contenders: &[Contender],
        base: i32,
    ) -> usize;
}

/// Plain loops, for any processor.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn contending(self, group: &Group, leads: Leads, base: i32) -> u32 {
        group.lanes().fold(0, |mask, lane| {
            let behind = group.totals[lane].wrapping_sub(base);
            mask | u32::from(leads.may_make_up(group.right_id(lane), behind)) << lane
        })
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
        group.fill(base, |lane| {
            let word = Word { cost: words[lane].cost.wrapping_add(extra_cost), ..words[lane] };
            let arrival =
                |it: &Contender| it.behind.wrapping_add(it.row[usize::from(word.left_id)].into());
            let best = contenders.iter().map(|it| (arrival(it), it.slot)).min_by_key(|it| it.0);
            (word, best.unwrap_or_default())
        })
    }
}
