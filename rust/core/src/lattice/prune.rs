//! Keeps the memory taken by a long line close to that of its best path.

use super::{NO_NODE, Node};

/// Drops the nodes that end before `position` and lie on the best path of no node that is still
/// open, and renumbers the rest.
#[cold]
pub(super) fn keep_live_paths(nodes: &mut Vec<Node>, ends: &mut [u32], position: usize) {
    let is_open = |node: &Node| node.end as usize >= position;
    let mut live = vec![false; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        live[index] |= is_open(node);
        if live[index] && node.previous != NO_NODE {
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
        if ends[node.end as usize] == old_index {
            heads.push(node.end as usize);
        }
        node.previous = renumber(node.previous);
        node.next_with_same_end = renumber(node.next_with_same_end);
        old_index += 1;
        live[old_index as usize - 1]
    });
    for end in heads {
        ends[end] = renumber(ends[end]);
    }
}
