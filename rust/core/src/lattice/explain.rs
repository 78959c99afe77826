//! Reading a whole lattice for corrections: where each cost comes from, and which paths pins allow.

use super::pins::Limits;
use super::{Lattice, Pins};
use crate::cost::{Matches, Site};
use crate::{Analyzer, Result};

/// The cost of going from one node into the next, by source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// The dictionary's cost for the connection.
    pub connection_cost: i32,
    /// The dictionary's cost for the word.
    pub word_cost: i32,
    /// The indices of the rules that fire on the connection or the word.
    pub rules: Vec<usize>,
}

impl Lattice {
    /// The cost of going from node `before` to node `after`, without either's own cost.
    pub fn arc_cost(&self, analyzer: &Analyzer, before: usize, after: usize) -> i32 {
        let added =
            self.at_site(analyzer, before, after, |site, left, right| site.costs(left, right).0);
        self.connection_cost(analyzer, before, after).wrapping_add(added.unwrap_or(0))
    }

    /// What makes up the cost of going from node `before` into node `after`.
    pub fn step(&self, analyzer: &Analyzer, before: usize, after: usize) -> Step {
        let mut rules = Vec::new();
        let added = self.at_site(analyzer, before, after, |site, left, right| {
            site.fire(left, right, |index, _| rules.push(index));
            site.costs(left, right).1
        });
        Step {
            connection_cost: self.connection_cost(analyzer, before, after),
            word_cost: self.nodes[after].word.cost.wrapping_sub(added.unwrap_or(0)),
            rules,
        }
    }

    fn connection_cost(&self, analyzer: &Analyzer, before: usize, after: usize) -> i32 {
        if analyzer.rules.as_ref().is_some_and(|rules| !rules.keeps_dictionary_costs) {
            return 0;
        }
        let (before, after) = (self.nodes[before].word, self.nodes[after].word);
        analyzer.dictionary.matrix.connections().cost(before.right_id, after.left_id)
    }

    /// Shows `visit` how two nodes match the rules, unless none can fire between them.
    fn at_site<R>(
        &self,
        analyzer: &Analyzer,
        before: usize,
        after: usize,
        visit: impl FnOnce(&Site, &[u64], &[u64]) -> R,
    ) -> Option<R> {
        let (position, start) = (self.nodes[before].end as usize, self.nodes[after].start as usize);
        let rules =
            analyzer.rules.as_deref().filter(|it| it.next_site(&self.hits, position) <= start)?;
        let site = Site::new(analyzer, rules, &self.sentence, &self.hits, position, start);
        let (mut left, mut right) = (Matches::default(), Matches::default());
        site.match_side(0, &self.nodes[before..=before], &mut left);
        site.match_side(1, &self.nodes[after..=after], &mut right);
        Some(visit(&site, left.row(0), right.row(0)))
    }

    /// For each node, whether `pins` allow it.
    pub fn allowed_by(&self, analyzer: &Analyzer, pins: &Pins) -> Result<Vec<bool>> {
        let mut limits = Limits::default();
        limits.set(&self.sentence, pins)?;
        let mut allowed = vec![true; self.nodes.len()];
        for (index, node) in self.word_nodes() {
            allowed[index] = limits
                .allows(node.start as usize, node.end as usize, || self.features(analyzer, node));
        }
        Ok(allowed)
    }

    /// The cheapest path through the `allowed` nodes of a [whole](Self::build_whole) lattice.
    ///
    /// Unlike an analysis with pins, it makes up no word, so the costs alone can make it the best.
    pub fn best_path_among(&self, analyzer: &Analyzer, allowed: &[bool]) -> Option<Vec<usize>> {
        let mut best: Vec<Option<(i64, usize)>> = vec![None; self.nodes.len()];
        best[Self::BOS] = Some((0, Self::BOS));
        for index in (1..self.nodes.len()).filter(|&index| allowed.get(index) == Some(&true)) {
            let own = i64::from(self.nodes[index].word.cost);
            let arrivals = self.predecessors(index).filter_map(|before| {
                Some((
                    best[before]?.0 + i64::from(self.arc_cost(analyzer, before, index)) + own,
                    before,
                ))
            });
            best[index] = arrivals.min_by_key(|arrival| arrival.0);
        }
        let mut path = Vec::new();
        let mut index = best[self.eos()]?.1;
        while index != Self::BOS {
            path.push(index);
            index = best[index]?.1;
        }
        path.reverse();
        Some(path)
    }
}
