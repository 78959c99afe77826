//! A sentence's lattice with real-valued costs, and the share of each node and arc in its paths.

use std::ops::Range;

const NO_NODE: u32 = u32::MAX;

/// A word at a place, as a [`Graph`] sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub left_id: u16,
    pub right_id: u16,
    pub cost: f32,
    /// Whether it is on a right path.
    pub right: bool,
}

/// Which paths count, and how.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    /// Only the right ones.
    pub right_only: bool,
    /// Only the cheapest of them, rather than all by their probability.
    pub best_only: bool,
    /// Taken off the cost of each wrong node.
    pub margin: f32,
}

struct Vertex {
    node: Node,
    arcs: Range<u32>,
    next_with_same_end: u32,
    /// The soft or hard minimum of the costs of the paths up to and including it.
    total: f64,
    mass: f32,
    sum: f32,
}

struct Arc {
    from: u32,
    cost: f32,
    /// Its share of the paths that arrive at its node.
    share: f32,
    sum: f32,
}

/// Nodes are added from left to right; the first is the start of the sentence, the last its end.
#[derive(Default)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    arcs: Vec<Arc>,
    ends: Vec<u32>,
}

impl Graph {
    /// Starts a sentence of `len` characters whose first word starts at `first`.
    pub fn reset(&mut self, first: usize, len: usize) {
        self.vertices.clear();
        self.arcs.clear();
        self.ends.clear();
        self.ends.resize(len + 2, NO_NODE);
        self.add(len + 1..first, Node { right: true, ..Node::default() }, |_| 0.0);
    }

    /// Adds a node, with an arc from each that ends where it starts, priced by its right id.
    #[inline]
    pub fn add(&mut self, span: Range<usize>, node: Node, arc_cost: impl Fn(u16) -> f32) {
        let (first, mut from) = (self.arcs.len() as u32, self.ends[span.start]);
        while let Some(before) = self.vertices.get(from as usize) {
            let cost = arc_cost(before.node.right_id);
            self.arcs.push(Arc { from, cost, share: 0.0, sum: 0.0 });
            from = before.next_with_same_end;
        }
        let index = self.vertices.len() as u32;
        let next_with_same_end = std::mem::replace(&mut self.ends[span.end], index);
        let arcs = first..self.arcs.len() as u32;
        let (total, mass, sum) = (0.0, 0.0, 0.0);
        self.vertices.push(Vertex { node, arcs, next_with_same_end, total, mass, sum });
    }

    /// Adds `sign` times each node's and arc's share of the paths to its sum, and returns the cost
    /// of those paths together.
    pub fn weigh(&mut self, pass: Pass, sign: f32) -> f64 {
        for index in 1..self.vertices.len() {
            let (earlier, later) = self.vertices.split_at_mut(index);
            let vertex = &mut later[0];
            (vertex.total, vertex.mass) = (f64::INFINITY, 0.0);
            if pass.right_only && !vertex.node.right {
                continue;
            }
            let arcs = &mut self.arcs[vertex.arcs.start as usize..vertex.arcs.end as usize];
            let arrival = |arc: &Arc| earlier[arc.from as usize].total + f64::from(arc.cost);
            let least = arcs.iter().map(arrival).fold(f64::INFINITY, f64::min);
            if least == f64::INFINITY {
                continue;
            }
            let mut weight = 0.0;
            for arc in arcs.iter_mut() {
                let behind = (arrival(arc) - least) as f32;
                arc.share = match pass.best_only {
                    true => f32::from(behind == 0.0 && weight == 0.0),
                    false if behind > 12.0 => 0.0,
                    false => (-behind).exp(),
                };
                weight += arc.share;
            }
            arcs.iter_mut().for_each(|arc| arc.share /= weight);
            let margin = if vertex.node.right { 0.0 } else { pass.margin };
            vertex.total = least + f64::from(vertex.node.cost - margin - weight.ln());
        }
        let last = self.vertices.len() - 1;
        self.vertices[last].mass = f32::from(self.vertices[last].total.is_finite());
        for index in (1..=last).rev() {
            let Vertex { mass, ref arcs, .. } = self.vertices[index];
            if mass < 1e-6 {
                continue;
            }
            for arc in &mut self.arcs[arcs.start as usize..arcs.end as usize] {
                self.vertices[arc.from as usize].mass += mass * arc.share;
                arc.sum += sign * mass * arc.share;
            }
            self.vertices[index].sum += sign * mass;
        }
        self.vertices[last].total
    }

    /// The sum of each node between the start and the end, in the order in which they were added.
    pub fn node_sums(&self) -> impl Iterator<Item = f32> {
        self.vertices[1..self.vertices.len() - 1].iter().map(|vertex| vertex.sum)
    }

    /// The right id, the left id and the sum of each arc.
    pub fn arc_sums(&self) -> impl Iterator<Item = (u16, u16, f32)> {
        self.vertices.iter().flat_map(move |after| {
            self.arcs[after.arcs.start as usize..after.arcs.end as usize].iter().map(move |arc| {
                (self.vertices[arc.from as usize].node.right_id, after.node.left_id, arc.sum)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two paths: a right word that costs 1, and two wrong ones that cost 0.5 with their arc.
    fn weighed(pass: Pass) -> (f64, Vec<f32>) {
        let mut graph = Graph::default();
        graph.reset(0, 2);
        let node = |right_id, cost, right| Node { left_id: 0, right_id, cost, right };
        graph.add(0..2, node(0, 1.0, true), |_| 0.0);
        graph.add(0..1, node(1, 0.25, false), |_| 0.0);
        graph.add(1..2, node(0, 0.0, false), |right_id| f32::from(right_id) * 0.25);
        graph.add(2..3, node(0, 0.0, true), |_| 0.0);
        (graph.weigh(pass, 1.0), graph.node_sums().collect())
    }

    #[test]
    fn shares_paths_by_their_cost() {
        let all = Pass { right_only: false, best_only: false, margin: 0.0 };
        let (total, sums) = weighed(all);
        let (right, wrong) = (f64::exp(-1.0), f64::exp(-0.5));
        assert!((total + (right + wrong).ln()).abs() < 1e-6);
        assert!((f64::from(sums[0]) - right / (right + wrong)).abs() < 1e-6);
        assert_eq!(weighed(Pass { right_only: true, ..all }), (1.0, vec![1.0, 0.0, 0.0]));
        let best = Pass { best_only: true, margin: 1.0, ..all };
        assert_eq!(weighed(best), (-1.5, vec![0.0, 1.0, 1.0]));
    }
}
