//! The step of the search at a position where cost rules fire.

use super::candidates::{Span, WordTable};
use super::graph::{Graph, LANES};
use super::search::add_groups;
use super::{Node, Sentence};
use crate::Analyzer;
use crate::cost::{Hits, Matches, RuleSet, Site};
use crate::dictionary::Word;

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

    /// Like [`join`](Self::join) for positions taken in order, but quick where no rule can fire.
    #[inline(always)]
    pub fn try_join(
        &mut self,
        graph: &mut Graph,
        position: usize,
        start: usize,
        spans: &[Span],
    ) -> bool {
        start >= self.next_site && self.join(graph, position, start, spans)
    }

    /// Like [`join`](Self::join) for the end of the sentence, but quick where no rule can fire.
    pub fn join_at_end(&mut self, graph: &mut Graph, position: usize, eos: &[Span]) -> bool {
        self.next_site = self.rules.next_site(self.hits, position);
        self.try_join(graph, position, self.sentence.chars().len(), eos)
    }

    /// Adds the words of `spans`, which start at `start`, after those that end at `position`.
    /// Returns false, having done nothing, if the dictionary's costs are all that apply.
    #[inline(never)]
    pub fn join(
        &mut self,
        graph: &mut Graph,
        position: usize,
        start: usize,
        spans: &[Span],
    ) -> bool {
        self.next_site = self.rules.next_site(self.hits, position + 1);
        let site = Site::new(self.analyzer, self.rules, self.sentence, self.hits, position, start);
        let ([befores, afters], [left, right]) = (&mut self.nodes, &mut self.matches);
        let keeps_costs = self.rules.keeps_dictionary_costs;

        afters.clear();
        let len = self.sentence.chars().len() as u32;
        afters.extend(spans.iter().flat_map(|span| span.singles()).map(|it| Node {
            word: Word::BLANK,
            id: it.first_id,
            start: start as u32,
            end: it.end.min(len),
            total: 0,
            previous: 0,
        }));
        site.match_side(1, afters, right);
        if keeps_costs && right.is_blank() {
            return false;
        }
        befores.clear();
        for (index, group) in graph.ending_at(position) {
            let slot = |lane| index * LANES as u32 + lane as u32;
            befores.extend(
                group.lanes().map(|lane| Node { previous: slot(lane), ..group.node(lane) }),
            );
        }
        site.match_side(0, befores, left);
        if keeps_costs && !left.meet(right) {
            return false;
        }

        let connections = self.analyzer.dictionary.matrix.connections();
        let own = |cost: i32| if keeps_costs { cost } else { 0 };
        let (base, _) = graph.ends[position].leader();
        // Groups are added from the last word to the first.
        let mut first_row = afters.len();
        add_groups(
            graph,
            &WordTable::of(self.analyzer),
            start,
            spans,
            |group, words, extra_cost| {
                first_row -= group.lanes().len();
                group.fill(base, |lane| {
                    let (word, row) = (words[lane], right.row(first_row + lane));
                    let arrivals = befores.iter().enumerate().map(|(index, before)| {
                        let (arc, node) = site.costs(left.row(index), row);
                        let arc = arc.wrapping_add(own(
                            connections.cost(before.word.right_id, word.left_id)
                        ));
                        (before.total.wrapping_sub(base).wrapping_add(arc), before.previous, node)
                    });
                    let (arrival, slot, node) = arrivals.min_by_key(|it| it.0).unwrap_or_default();
                    let cost = match keeps_costs {
                        true => word.cost.wrapping_add(extra_cost),
                        false => self
                            .analyzer
                            .cost_without_dictionary(afters[first_row + lane].id, word.cost),
                    }
                    .wrapping_add(node);
                    (Word { cost, ..word }, (arrival, slot))
                })
            },
        );
        true
    }
}
