//! The lattice as the search lays it out: homographs side by side, in groups of up to eight.
//!
//! A *slot* names one word of one group: the group's index times eight, plus the word's lane.

use super::{EDGE_WORD, NONE, Node};
use crate::dictionary::{Word, WordId};

pub(super) const LANES: usize = 8;

/// Words with consecutive ids between the same two positions.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct Group {
    /// The cost of the best path up to and including each word, modulo 2³².
    pub totals: [i32; LANES],
    /// The slot before each word on that path.
    pub previous: [u32; LANES],
    /// The left and right id of each word.
    pub ids: [[u16; 2]; LANES],
    pub costs: [i32; LANES],
    pub first_id: WordId,
    pub count: u32,
    pub start: u32,
    pub end: u32,
    /// The group that was added before it with the same end.
    pub next: u32,
}

impl Group {
    const BOS: Self = Self {
        totals: [0; LANES],
        previous: [NONE; LANES],
        ids: [[0; 2]; LANES],
        costs: [0; LANES],
        first_id: EDGE_WORD,
        count: 1,
        start: 0,
        end: 0,
        next: NONE,
    };

    #[inline(always)]
    pub fn lanes(&self) -> std::ops::Range<usize> {
        0..LANES.min(self.count as usize)
    }

    #[inline(always)]
    pub fn right_id(&self, lane: usize) -> u16 {
        self.ids[lane][1]
    }

    /// Sets each lane to a word, with the cost above `base` of arriving at it and the slot to
    /// arrive from. Returns the lane with the lowest total.
    #[inline(always)]
    pub fn fill(
        &mut self,
        base: i32,
        mut joined: impl FnMut(usize) -> (Word, (i32, u32)),
    ) -> usize {
        for lane in self.lanes() {
            let (word, (arrival, previous)) = joined(lane);
            (self.ids[lane], self.costs[lane]) = ([word.left_id, word.right_id], word.cost);
            self.totals[lane] = base.wrapping_add(arrival).wrapping_add(word.cost);
            self.previous[lane] = previous;
        }
        self.lanes().min_by_key(|&lane| self.totals[lane].wrapping_sub(base)).unwrap_or(0)
    }

    /// One of its words, with a slot for `previous`.
    #[inline(always)]
    pub fn node(&self, lane: usize) -> Node {
        let [left_id, right_id] = self.ids[lane];
        Node {
            word: Word { left_id, right_id, cost: self.costs[lane] },
            id: self.first_id.wrapping_add(lane as u32),
            start: self.start,
            end: self.end,
            total: self.totals[lane],
            previous: self.previous[lane],
        }
    }
}

/// The groups that end at one position.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// The latest of them.
    pub head: u32,
    /// The lowest total among their words, above that word's right id.
    leader: i64,
}

impl End {
    const EMPTY: Self = Self { head: NONE, leader: i64::MAX };

    #[inline(always)]
    pub fn add(&mut self, index: usize, group: &mut Group, lowest: usize) {
        group.next = std::mem::replace(&mut self.head, index as u32);
        let key = i64::from(group.totals[lowest]) << 32 | i64::from(group.right_id(lowest));
        self.leader = self.leader.min(key);
    }

    /// The total and the right id of the cheapest word.
    #[inline(always)]
    pub fn leader(&self) -> (i32, u16) {
        ((self.leader >> 32) as i32, self.leader as u16)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    /// Those from `len` on are spare, so that adding a group need not clear it.
    pub groups: Vec<Group>,
    pub len: usize,
    pub ends: Vec<End>,
    /// After [`all_nodes`](Self::all_nodes), the index of each group's first node.
    first_nodes: Vec<u32>,
}

impl Graph {
    /// Starts again with only the start of a sentence, and room for `positions` ends.
    pub fn reset(&mut self, positions: usize) {
        if self.groups.is_empty() {
            self.groups.push(Group::BOS);
        }
        self.len = 1;
        self.first_nodes.clear();
        self.ends.clear();
        self.ends.resize(positions, End::EMPTY);
        self.ends[0] = End { head: 0, leader: 0 };
    }

    #[cold]
    pub fn make_room(&mut self) {
        self.groups.resize(self.len + 256, Group::BOS);
    }

    /// The groups that end at `position`, with their indices, the latest first.
    #[inline(always)]
    pub fn ending_at(&self, position: usize) -> impl Iterator<Item = (u32, &Group)> {
        let (groups, mut next) = (&*self.groups, self.ends[position].head);
        std::iter::from_fn(move || {
            let group = groups.get(next as usize)?;
            Some((std::mem::replace(&mut next, group.next), group))
        })
    }

    /// Lists the nodes of the best path, from the start of the sentence to its end.
    pub fn best_nodes(&self, nodes: &mut Vec<Node>) {
        nodes.clear();
        let mut slot = (self.len - 1) * LANES;
        while let Some(group) = self.groups.get(slot / LANES) {
            let node = group.node(slot % LANES);
            slot = node.previous();
            nodes.push(node);
        }
        nodes.reverse();
        nodes
            .iter_mut()
            .zip(0u32..)
            .for_each(|(node, index)| node.previous = index.wrapping_sub(1));
    }

    /// Lists every node, group by group, and within a group the last word first.
    pub fn all_nodes(&mut self, nodes: &mut Vec<Node>) {
        nodes.clear();
        for index in 0..self.len {
            self.first_nodes.push(nodes.len() as u32);
            let group = &self.groups[index];
            nodes.extend(group.lanes().rev().map(|lane| Node {
                previous: self.node_index(group.previous[lane]),
                ..group.node(lane)
            }));
        }
    }

    /// Where [`all_nodes`](Self::all_nodes) put a slot.
    pub fn node_index(&self, slot: u32) -> u32 {
        let (index, lane) = (slot as usize / LANES, slot % LANES as u32);
        self.first_nodes
            .get(index)
            .map_or(NONE, |first| first + self.groups[index].count - 1 - lane)
    }

    /// Drops the groups that end before `position` and lie on the best path of no word that is
    /// still open. This keeps the memory taken by a long line close to that of its best path.
    #[cold]
    pub fn keep_live_paths(&mut self, position: usize) {
        let mut live_lanes = vec![0u8; self.len];
        for (index, group) in self.groups[..self.len].iter().enumerate().skip(1).rev() {
            let live = if group.end as usize >= position { u8::MAX } else { live_lanes[index] };
            live_lanes[index] = live;
            for lane in group.lanes().filter(|lane| live >> lane & 1 != 0) {
                let slot = group.previous[lane] as usize;
                live_lanes[slot / LANES] |= 1 << (slot % LANES);
            }
        }
        let mut new_indices = vec![NONE; self.len];
        (new_indices[0], self.len) = (0, 1);
        for index in (1..live_lanes.len()).filter(|&index| live_lanes[index] != 0) {
            let renumber = |index: u32| new_indices.get(index as usize).copied().unwrap_or(NONE);
            let (mut group, lanes) = (self.groups[index], LANES as u32);
            group.next = renumber(group.next);
            for slot in &mut group.previous {
                *slot = renumber(*slot / lanes).wrapping_mul(lanes) | (*slot % lanes);
            }
            // Groups move in order, so each end is left with its latest.
            self.ends[group.end as usize].head = self.len as u32;
            (self.groups[self.len], new_indices[index]) = (group, self.len as u32);
            self.len += 1;
        }
    }
}
