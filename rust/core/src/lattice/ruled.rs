//! The step of the search at a position where cost rules fire.

use super::graph::{Graph, Group};
use super::{Node, Sentence};
use crate::Analyzer;
use crate::cost::{Hits, Matches, RuleSet, Site};

pub(super) struct RuledJoiner<'a> {
    analyzer: &'a Analyzer,
    rules: &'a RuleSet,
    sentence: &'a Sentence,
    hits: &'a Hits,
    next_site: usize,
    /// The words that end here, each with its own slot for `previous`; then those that start here.
    nodes: [Vec<Node>; 2],
    matches: [Matches; 2],
}

impl<'a> RuledJoiner<'a> {
    pub fn new(
        analyzer: &'a Analyzer,
        rules: &'a RuleSet,
        sentence: &'a Sentence,
        hits: &'a Hits,
    ) -> Self {
        let (nodes, matches) = Default::default();
        Self {
            analyzer,
            rules,
            sentence,
            hits,
            next_site: rules.next_site(hits, 0),
            nodes,
            matches,
        }
    }

    /// No rule fires before a word that starts earlier than this, at a joint yet to be joined.
    pub fn next_site(&self) -> usize {
        self.next_site
    }

    /// Joins the groups of one joint, from `first` on, and returns the index after them. Returns
    /// `None`, having done nothing, if the dictionary's costs are all that apply.
    pub fn join(&mut self, graph: &mut Graph, first: usize) -> Option<usize> {
        let Group { joint, start, .. } = graph.groups[first];
        let (joint, start) = (joint as usize, start as usize);
        if start < self.next_site {
            return None;
        }
        self.next_site = self.rules.next_site(self.hits, joint + 1);
        let site = Site::new(self.analyzer, self.rules, self.sentence, self.hits, joint, start);
        let ([befores, afters], [left, right]) = (&mut self.nodes, &mut self.matches);
        let keeps_costs = self.rules.keeps_dictionary_costs;

        afters.clear();
        let len = self.sentence.chars().len() as u32;
        for group in graph.starting_with(first) {
            let end = group.end.min(len);
            afters.extend(group.lanes().map(|lane| Node { end, ..group.node(lane) }));
        }
        site.match_side(1, afters, right);
        if keeps_costs && right.is_blank() {
            return None;
        }
        befores.clear();
        graph.nodes_ending_at(joint).for_each(|node| befores.push(node));
        site.match_side(0, befores, left);
        if keeps_costs && !left.meet(right) {
            return None;
        }

        let connections = self.analyzer.dictionary.matrix.connections();
        Some(graph.join_each(first, befores, |before, after, word| {
            let (arc, node) = site.costs(left.row(before), right.row(after));
            let (own_arc, own) = match keeps_costs {
                true => (connections.cost(befores[before].word.right_id, word.left_id), word.cost),
                false => (0, self.analyzer.cost_without_dictionary(afters[after].id)),
            };
            (arc.wrapping_add(own_arc), node.wrapping_add(own))
        }))
    }
}
