//! The inner loop: gives each new node its cheapest predecessor.

use super::{NO_NODE, Node};
use crate::dictionary::matrix::Connections;

/// Predecessors are compared this many at a time, so that most positions take one turn of the loop.
const LANES: usize = 4;
/// With more predecessors than this, it pays to remember the answer for each left id.
const MEMO_THRESHOLD: usize = 8;
const MEMO_SLOTS: usize = 32;

/// A node that ends at the current position.
#[derive(Clone, Copy)]
struct Arrival {
    /// Its relative total above its rank, so that one comparison settles both cost and ties.
    key: i64,
    column: usize,
}

/// Pads the arrivals to a whole number of lanes, and never wins.
const NOBODY: Arrival = Arrival { key: i64::MAX / 2, column: 0 };

/// The nodes that end at one position, copied together from all over the lattice.
#[derive(Default)]
pub(super) struct Frontier {
    arrivals: Vec<Arrival>,
    nodes: Vec<u32>,
    /// Totals wrap around on a long text, so they are compared as differences from this one.
    base: i32,
}

impl Frontier {
    /// Collects the list of nodes that starts at `head`. Of equals, the earlier in the list wins.
    #[inline]
    pub fn gather(&mut self, nodes: &[Node], head: u32, connections: Connections) {
        self.arrivals.clear();
        self.nodes.clear();
        self.base = nodes[head as usize].total;
        let mut index = head;
        while let Some(node) = nodes.get(index as usize) {
            let relative = i64::from(node.total.wrapping_sub(self.base));
            let key = relative << 32 | self.nodes.len() as i64;
            self.arrivals.push(Arrival { key, column: connections.column(node.word.right_id) });
            self.nodes.push(index);
            index = node.next_with_same_end;
        }
        self.arrivals.extend([NOBODY; LANES - 1]);
    }

    /// Connects `nodes[first..]`, and enters each in the list of those that end where it does.
    #[inline]
    pub fn connect(&self, nodes: &mut [Node], first: usize, ends: &mut [u32], matrix: Connections) {
        let (groups, _) = self.arrivals.as_chunks::<LANES>();
        match groups {
            &[a] => self.link(nodes, first, ends, |node| cheapest(&[a], matrix, node)),
            &[a, b] => self.link(nodes, first, ends, |node| cheapest(&[a, b], matrix, node)),
            _ => {
                debug_assert!(self.nodes.len() > MEMO_THRESHOLD);
                let mut memo = [(NO_NODE, 0); MEMO_SLOTS];
                self.link(nodes, first, ends, |node| {
                    let left_id = node.word.left_id;
                    let (known_id, key) = &mut memo[usize::from(left_id) % MEMO_SLOTS];
                    if *known_id != u32::from(left_id) {
                        (*known_id, *key) = (left_id.into(), cheapest(groups, matrix, node));
                    }
                    *key
                });
            }
        }
    }

    #[inline(always)]
    fn link(
        &self,
        nodes: &mut [Node],
        first: usize,
        ends: &mut [u32],
        mut best_key: impl FnMut(&Node) -> i64,
    ) {
        // Backwards, which leaves the first of a position's nodes ahead in its list, as in MeCab.
        for (offset, node) in nodes[first..].iter_mut().enumerate().rev() {
            let key = best_key(node);
            node.previous = self.nodes[key as u32 as usize];
            node.total = self.base.wrapping_add((key >> 32) as i32).wrapping_add(node.word.cost);
            let head = &mut ends[node.end as usize];
            node.next_with_same_end = std::mem::replace(head, (first + offset) as u32);
        }
    }
}

#[inline(always)]
fn cheapest(groups: &[[Arrival; LANES]], matrix: Connections, node: &Node) -> i64 {
    let row = matrix.row(node.word.left_id);
    let mut best = i64::MAX;
    let key = |it: &Arrival| it.key.wrapping_add(i64::from(row[it.column]) << 32);
    for [a, b, c, d] in groups {
        best = best.min(key(a).min(key(b)).min(key(c).min(key(d))));
    }
    best
}
