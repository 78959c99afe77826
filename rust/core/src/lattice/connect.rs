//! The inner loop: gives each new node its cheapest predecessor.

use std::hint::select_unpredictable;

use super::candidates::{Span, WordTable};
use super::{NO_NODE, Node};
use crate::dictionary::Word;
use crate::dictionary::matrix::Connections;

/// Predecessors are compared this many at a time. Nine positions in ten have no more contenders.
const LANES: usize = 4;

/// A cost above a node's inverted index, so that one comparison finds the cheapest node and, among
/// equals, the latest. With a position's candidates added last to first, that is MeCab's rule.
pub(super) type Key = i64;

#[inline(always)]
pub(super) const fn key(cost: i32, index: u32) -> Key {
    (cost as i64) << 32 | !index as i64
}

#[inline(always)]
pub(super) fn cost_of(key: Key) -> i32 {
    (key >> 32) as i32
}

#[inline(always)]
pub(super) fn index_of(key: Key) -> u32 {
    !(key as u32)
}

/// The nodes that end at one position.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// The latest of them. The others follow by `next_with_same_end`.
    pub head: u32,
    /// The one with the lowest total.
    pub leader: Key,
}

impl End {
    pub const EMPTY: Self = Self { head: NO_NODE, leader: Key::MAX };
}

/// The costs that a search reads, borrowed for the length of a sentence.
pub(super) struct Tables<'a> {
    pub words: WordTable<'a>,
    pub connections: Connections<'a>,
}

/// A node that may be the best predecessor of something.
#[derive(Clone, Copy)]
struct Contender {
    /// Totals wrap around on a long text, so this holds the difference from the leader's.
    key: Key,
    right_id: u16,
}

/// The nodes of a lattice under construction.
#[derive(Default)]
pub(super) struct Graph {
    /// Kept longer than `len`, so that adding a node is a plain write.
    slots: Vec<Node>,
    len: usize,
    /// For each position, the nodes that end there.
    pub ends: Vec<End>,
    crowd: Vec<Contender>,
}

impl Graph {
    /// Starts again with only the start of a sentence, and room for `positions` ends.
    pub fn reset(&mut self, positions: usize) {
        if self.slots.is_empty() {
            self.slots.push(Node::BOS);
        }
        self.len = 1;
        self.ends.clear();
        self.ends.resize(positions, End::EMPTY);
        self.ends[0] = End { head: 0, leader: key(0, 0) };
    }

    #[inline(always)]
    pub fn nodes(&self) -> &[Node] {
        &self.slots[..self.len]
    }

    /// Lets `edit` change and remove nodes.
    pub fn rewrite(&mut self, edit: impl FnOnce(&mut Vec<Node>, &mut [End])) {
        self.slots.truncate(self.len);
        edit(&mut self.slots, &mut self.ends);
        self.len = self.slots.len();
    }

    pub fn last_mut(&mut self) -> &mut Node {
        &mut self.slots[self.len - 1]
    }

    /// Adds a node for each word of `spans`, which start at `start`, and joins it to the cheapest
    /// that ends at `position`.
    ///
    /// Two in three of those are too far behind the leader for any connection to make up, and are
    /// passed over. That never changes the result.
    #[inline(never)]
    pub fn connect(&mut self, position: usize, start: usize, spans: &[Span], tables: &Tables) {
        let End { head, leader } = self.ends[position];
        let (nodes, base, leader) = (&*self.slots, cost_of(leader), index_of(leader));
        let connections = &tables.connections;
        let leader_right_id = nodes[leader as usize].word.right_id;
        let leads = connections.leads_over(leader_right_id);
        let behind = |node: &Node| node.total().wrapping_sub(base);
        let contends = |node: &Node| leads.may_make_up(node.word.right_id, behind(node));
        let contender = |index: u32| {
            let node = &nodes[index as usize];
            Contender { key: key(behind(node), index), right_id: node.word.right_id }
        };

        // The last four contenders are shifted through a register. Storing them would make each
        // store's address wait on a cache miss.
        let mut latest = u128::from(leader) * 0x1_0000_0001_0000_0001_0000_0001;
        let (mut index, mut count) = (head, 0);
        while let Some(node) = nodes.get(index as usize) {
            latest = select_unpredictable(contends(node), latest << 32 | u128::from(index), latest);
            count += usize::from(contends(node));
            index = node.next_with_same_end;
        }
        let lane = |lane: u32| {
            let Contender { key, right_id } = contender((latest >> (32 * lane)) as u32);
            (key, connections.row(right_id))
        };
        let arrive = |(key, row): (Key, &[i16]), word: &Word| {
            add(key, row.get(usize::from(word.left_id)).copied().unwrap_or(0).into())
        };
        if count <= 1 {
            let only = (key(0, leader), connections.row(leader_right_id));
            self.link(start, spans, base, tables, |word| arrive(only, word));
        } else if count <= LANES {
            let [a, b, c, d] = [lane(0), lane(1), lane(2), lane(3)];
            self.link(start, spans, base, tables, |word| {
                if usize::from(word.left_id) >= a.1.len() {
                    return a.0;
                }
                arrive(a, word).min(arrive(b, word)).min(arrive(c, word)).min(arrive(d, word))
            });
        } else {
            let mut crowd = std::mem::take(&mut self.crowd);
            crowd.clear();
            let all = ending_with(nodes, head);
            crowd.extend(all.filter(|&index| contends(&nodes[index as usize])).map(contender));
            self.link(start, spans, base, tables, |word| {
                let arrival =
                    |it: &Contender| add(it.key, connections.cost(it.right_id, word.left_id));
                crowd.iter().map(arrival).fold(Key::MAX, Key::min)
            });
            self.crowd = crowd;
        }
    }

    /// Appends the nodes of `spans`, last first. `arrival` gives a word's best predecessor, with
    /// the cost of arriving from it counted from `base`.
    #[inline(always)]
    fn link(
        &mut self,
        start: usize,
        spans: &[Span],
        base: i32,
        tables: &Tables,
        arrival: impl Fn(&Word) -> Key,
    ) {
        let start = start as u32;
        for span in spans.iter().rev() {
            let (words, first, end) = (tables.words.get(span), self.len, span.end);
            self.len += words.len();
            if self.len > self.slots.len() {
                make_room(&mut self.slots, self.len);
            }
            let slots = &mut self.slots[first..][..words.len()];
            let End { head, mut leader } = self.ends[end as usize];
            let mut id = span.first_id.wrapping_add(words.len() as u32);
            let mut before = first as u32 - 1;
            for (slot, &word) in slots.iter_mut().zip(words.iter().rev()) {
                let word = Word { cost: word.cost.wrapping_add(span.extra_cost), ..word };
                let best = add(arrival(&word), base.wrapping_add(word.cost));
                id = id.wrapping_sub(1);
                *slot = Node { word, id, start, end, best, next_with_same_end: before };
                before += 1;
                leader = leader.min(key(cost_of(best), before));
            }
            slots[0].next_with_same_end = head;
            self.ends[end as usize] = End { head: before, leader };
        }
    }
}

/// The list of nodes that starts at `head`.
#[inline(always)]
pub(super) fn ending_with(nodes: &[Node], mut head: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let next = nodes.get(head as usize)?.next_with_same_end;
        Some(std::mem::replace(&mut head, next))
    })
}

#[cold]
fn make_room(slots: &mut Vec<Node>, len: usize) {
    slots.resize(len + 1024, Node::BOS);
}

#[inline(always)]
fn add(key: Key, cost: i32) -> Key {
    key.wrapping_add(i64::from(cost) << 32)
}
