//! Keeps the memory taken by a long line close to that of its best path.

use super::connect::{End, index_of, key};
use super::{NO_NODE, Node};

/// Drops the nodes that end before `position` and lie on the best path of no node that is still
/// open, and renumbers the rest.
#[cold]
pub(super) fn keep_live_paths(nodes: &mut Vec<Node>, ends: &mut [End], position: usize) {
    let is_open = |node: &Node| node.end as usize >= position;
    let mut live = vec![false; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        live[index] |= is_open(node);
        if live[index] && index > 0 {
            live[node.previous()] = true;
        }
    }
    let mut kept = 0;
    let mut number = |&is_live: &bool| {
        kept += u32::from(is_live);
        if is_live { kept - 1 } else { NO_NODE }
    };
    let new_indices: Vec<u32> = live.iter().map(&mut number).collect();
    let renumber = |index: u32| new_indices.get(index as usize).copied().unwrap_or(NO_NODE);

    let mut heads = Vec::new();
    let mut old_index = 0;
    nodes.retain_mut(|node| {
        if ends[node.end as usize].head == old_index {
            heads.push(node.end as usize);
        }
        node.best = key(node.total(), renumber(index_of(node.best)));
        node.next_with_same_end = renumber(node.next_with_same_end);
        old_index += 1;
        live[old_index as usize - 1]
    });
    for end in heads {
        let End { head, leader } = ends[end];
        let leader = renumber(index_of(leader));
        let total = nodes.get(leader as usize).map_or(0, Node::total);
        ends[end] = End { head: renumber(head), leader: key(total, leader) };
    }
}
