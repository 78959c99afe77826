//! The arithmetic of the search, on up to eight homographs at once.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;

use bytemuck::cast;
use wide::i32x8;

use super::graph::{Group, LANES};
use crate::dictionary::Word;
use crate::dictionary::matrix::{Connections, Leads, ROW_LEN, Row};

/// A joint with more contenders than this takes a slow way.
pub(super) const MAX_CONTENDERS: usize = if cfg!(test) { 12 } else { 120 };
/// There is room to write a whole group after the last contender.
const CAPACITY: usize = MAX_CONTENDERS + LANES;
/// This many contenders are tried even where there are fewer, which spares the processor a guess
/// at their number. Nine joints in ten have no more.
const FRONT_LEN: usize = 4;
/// Stands in for a contender, and loses to any.
const FAR_BEHIND: i32 = i32::MAX - (1 << 16);
const EACH_LANE: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7];

/// A word that may be the best predecessor of something.
#[derive(Clone, Copy)]
struct Contender<'a> {
    row: &'a Row,
    /// Totals wrap around on a long text, so they are compared as differences from the leader's.
    behind: i32,
    slot: u32,
}

/// The contenders of one joint, field by field.
pub(super) struct Contenders {
    right_ids: [u32; CAPACITY],
    behind: [i32; CAPACITY],
    slots: [u32; CAPACITY],
}

impl Default for Contenders {
    fn default() -> Self {
        Self { right_ids: [0; CAPACITY], behind: [0; CAPACITY], slots: [0; CAPACITY] }
    }
}

/// The place in [`Contenders`] for those of one group.
pub(super) struct Room<'a> {
    right_ids: &'a mut [u32],
    behind: &'a mut [i32],
    slots: &'a mut [u32],
}

impl Contenders {
    /// The room after the first `count`, which is at most [`MAX_CONTENDERS`].
    #[inline(always)]
    pub fn room(&mut self, count: usize) -> Room<'_> {
        Room {
            right_ids: &mut self.right_ids[count..][..LANES],
            behind: &mut self.behind[count..][..LANES],
            slots: &mut self.slots[count..][..LANES],
        }
    }
}

/// What the words that start at one joint may be joined to.
pub(super) struct Field<'a> {
    front_rows: [&'a Row; FRONT_LEN],
    contenders: &'a Contenders,
    count: usize,
    connections: Connections<'a>,
    /// The leader's total.
    base: i32,
}

impl<'a> Field<'a> {
    /// The first `count` of `contenders`.
    #[inline(always)]
    pub fn new(
        contenders: &'a mut Contenders,
        count: usize,
        connections: Connections<'a>,
        base: i32,
    ) -> Self {
        // The stand-ins read the first contender's row, which is loaded anyway.
        let first_right_id = contenders.right_ids[0];
        let stand_ins = contenders.room(count);
        stand_ins.right_ids[..FRONT_LEN].fill(first_right_id);
        stand_ins.behind[..FRONT_LEN].fill(FAR_BEHIND);
        let row = |index: usize| connections.row(contenders.right_ids[index] as u16);
        Self { front_rows: [row(0), row(1), row(2), row(3)], contenders, count, connections, base }
    }

    #[inline(always)]
    fn contender(&self, index: usize) -> Contender<'a> {
        let Contenders { right_ids, behind, slots } = self.contenders;
        let row = self.connections.row(right_ids[index] as u16);
        Contender { row, behind: behind[index], slot: slots[index] }
    }

    /// Shows `take` each contender in order, with its cells for `words`. If the left ids of the words
    /// that matter are a run, those are one load.
    #[inline(always)]
    fn offer(
        &self,
        words: &[Word; LANES],
        is_run: bool,
        mut take: impl FnMut(Contender, [i16; LANES]),
    ) {
        let first = usize::from(words[0].left_id);
        if is_run && first + LANES <= ROW_LEN {
            let cells = |row: &Row| row[first..].first_chunk().map_or([0; LANES], |it| *it);
            for (index, row) in self.front_rows.into_iter().enumerate() {
                take(Contender { row, ..self.contender(index) }, cells(row));
            }
            for index in FRONT_LEN..self.count {
                take(self.contender(index), cells(self.contender(index).row));
            }
        } else {
            // Left to itself, the compiler takes the ids out of a vector register, which is slower.
            let words = std::hint::black_box(words);
            for index in 0..self.count {
                let (contender, mut cells) = (self.contender(index), [0; LANES]);
                for (cell, word) in cells.iter_mut().zip(words) {
                    *cell = contender.row[usize::from(word.left_id)];
                }
                take(contender, cells);
            }
        }
    }
}

/// One way to do the two inner loops. All give the same totals.
pub(super) trait Lanes: Copy {
    /// Writes the words of a group that are not hopelessly behind a total of `base` to `room`, and
    /// returns how many they are. The group comes with its index.
    fn admit(self, group: (u32, &Group), leads: Leads, base: i32, room: Room) -> usize;

    /// Joins each word of `group` to the cheapest of `field`, or the first among equals. Returns a
    /// lane whose total is the lowest, or nearly.
    fn join(self, group: &mut Group, field: &Field) -> usize;
}

/// With the vector instructions that the build may take for granted, such as SSE2 or NEON.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn admit(self, (index, group): (u32, &Group), leads: Leads, base: i32, room: Room) -> usize {
        group.lanes().fold(0, |count, lane| {
            let (right_id, total) = (group.words[lane].right_id, group.totals[lane]);
            room.right_ids[count] = right_id.into();
            room.behind[count] = total.wrapping_sub(base);
            room.slots[count] = index * LANES as u32 + lane as u32;
            count + usize::from(leads.may_make_up(right_id, room.behind[count]))
        })
    }

    #[inline(always)]
    fn join(self, group: &mut Group, field: &Field) -> usize {
        let first = usize::from(group.words[0].left_id);
        let in_run = |lane: usize| usize::from(group.words[lane].left_id) == first + lane;
        let strays = (0..LANES).fold(0, |mask, lane| mask | u8::from(!in_run(lane)) << lane);
        let (mut best, mut previous) = (i32x8::splat(i32::MAX), i32x8::ZERO);
        field.offer(
            &group.words,
            strays & group.mask == 0,
            #[inline(always)]
            |contender, cells| {
                let arrival = i32x8::from_i16x8(cells.into()) + i32x8::splat(contender.behind);
                let better = best.simd_gt(arrival);
                previous = better.select(i32x8::splat(contender.slot as i32), previous);
                best = better.select(arrival, best);
            },
        );
        let steps = best + i32x8::from_array(group.words.map(|word| word.cost));
        (group.totals, group.previous) = (cast(steps + i32x8::splat(field.base)), cast(previous));
        // The lane rides in the low bits, which a rough answer can spare.
        let lanes = i32x8::from_array(EACH_LANE);
        let bits = i32x8::from_array(EACH_LANE.map(|lane| 1 << lane));
        let unused = (i32x8::splat(group.mask.into()) & bits).simd_eq(i32x8::ZERO);
        let keys = (steps >> 4) << 3 | lanes;
        unused.select(i32x8::splat(i32::MAX), keys).reduce_min() as usize % LANES
    }
}
