//! The forward pass: from left to right, joins each candidate to its cheapest predecessor.
//!
//! Among equals the latest group wins, and within a group the first word. With a position's
//! candidates added last to first, that is MeCab's rule.

use super::candidates::{Candidates, Span, WordTable};
use super::graph::{Graph, Group, LANES};
use super::lanes::{Contender, Lanes, Portable};
use super::ruled::RuledJoiner;
use super::{EDGE_WORD, Lattice, NONE};
use crate::Analyzer;
use crate::dictionary::Word;
use crate::dictionary::matrix::Connections;

impl Lattice {
    /// Fills the graph for the sentence, and prunes it whenever it passes `group_limit`.
    pub(super) fn search<const LIMITED: bool>(&mut self, analyzer: &Analyzer, group_limit: usize) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = super::lanes::avx2::Avx2::detect().filter(|_| !self.portable) {
            return avx2.run(
                #[inline(always)]
                || self.search_with::<LIMITED>(avx2, analyzer, group_limit),
            );
        }
        self.search_with::<LIMITED>(Portable, analyzer, group_limit);
    }

    #[inline(always)]
    fn search_with<const LIMITED: bool>(
        &mut self,
        lanes: impl Lanes,
        analyzer: &Analyzer,
        mut group_limit: usize,
    ) {
        let Self { sentence, limits, graph, scratch, hits, .. } = self;
        let len = sentence.chars().len();
        let mut candidates = Candidates::<LIMITED>::new(analyzer, sentence, limits, scratch);
        let mut joiner = Joiner::new(analyzer);
        let mut ruled = analyzer
            .rules
            .as_deref()
            .map(|rules| RuledJoiner::new(analyzer, rules, sentence, hits));
        graph.reset(len + 2);
        let (mut last_position, mut last_start) = (0, 0);
        for position in 0..len {
            if graph.ends[position].head == NONE {
                let Some(bridge) = candidates.bridge(last_start, position) else { continue };
                joiner.join_rarely(ruled.as_mut(), graph, last_position, last_start, bridge);
            }
            let start = candidates.skip_space(position);
            if start == len {
                continue;
            }
            if graph.len > group_limit {
                graph.keep_live_paths(position);
                group_limit = group_limit.max(2 * graph.len);
            }
            (last_position, last_start) = (position, start);
            let spans = candidates.at(start);
            if !ruled.as_mut().is_some_and(|it| it.try_join(graph, position, start, spans)) {
                joiner.join(lanes, graph, position, start, spans);
            }
        }
        // The end of the sentence is listed one past the last position, among no word's rivals.
        let last = graph.ends.iter().rposition(|end| end.head != NONE).unwrap_or(0);
        let eos = [Span::single(EDGE_WORD, len + 1)];
        if !ruled.is_some_and(|mut it| it.join_at_end(graph, last, &eos)) {
            joiner.join(lanes, graph, last, len, &eos);
        }
        graph.groups[graph.len - 1].end = len as u32;
    }
}

/// What the search reads, borrowed for the length of a sentence.
struct Joiner<'a> {
    words: WordTable<'a>,
    connections: Connections<'a>,
    contenders: Vec<Contender<'a>>,
}

impl<'a> Joiner<'a> {
    fn new(analyzer: &'a Analyzer) -> Self {
        let connections = analyzer.dictionary.matrix.connections();
        Self { words: WordTable::of(analyzer), connections, contenders: Vec::with_capacity(32) }
    }

    /// Like [`join`](Self::join), with the rules, for a span that is added out of turn.
    #[cold]
    fn join_rarely(
        &mut self,
        ruled: Option<&mut RuledJoiner>,
        graph: &mut Graph,
        position: usize,
        start: usize,
        span: Span,
    ) {
        if !ruled.is_some_and(|it| it.join(graph, position, start, &[span])) {
            self.join(Portable, graph, position, start, &[span]);
        }
    }

    /// Adds the words of `spans`, which start at `start`, after those that end at `position`.
    ///
    /// Two in three of those are too far behind the leader for any connection to make up, and are
    /// passed over. That never changes the result.
    #[inline(always)]
    fn join(
        &mut self,
        lanes: impl Lanes,
        graph: &mut Graph,
        position: usize,
        start: usize,
        spans: &[Span],
    ) {
        let (base, leader_right_id) = graph.ends[position].leader();
        let leads = self.connections.leads_over(leader_right_id);
        self.contenders.clear();
        for (index, group) in graph.ending_at(position) {
            let mut contending = lanes.contending(group, leads, base);
            while contending != 0 {
                let lane = contending.trailing_zeros() as usize % LANES;
                contending &= contending - 1;
                self.contenders.push(Contender {
                    row: self.connections.row(group.right_id(lane)),
                    behind: group.totals[lane].wrapping_sub(base),
                    slot: index * LANES as u32 + lane as u32,
                });
            }
        }
        let contenders = &*self.contenders;
        add_groups(
            graph,
            &self.words,
            start,
            spans,
            #[inline(always)]
            |group, words, extra_cost| lanes.join(group, words, extra_cost, contenders, base),
        );
    }
}

/// Adds groups for `spans`, the last first. `fill` sets the lanes of each from its words and their
/// extra cost, and returns the lowest.
#[inline(always)]
pub(super) fn add_groups(
    graph: &mut Graph,
    words: &WordTable,
    start: usize,
    spans: &[Span],
    mut fill: impl FnMut(&mut Group, &[Word; LANES], i32) -> usize,
) {
    for span in spans.iter().rev() {
        let mut left = span.count.max(1);
        while left > 0 {
            let count = left.min(LANES as u32);
            left -= count;
            if graph.len >= graph.groups.len() {
                graph.make_room();
            }
            let group = &mut graph.groups[graph.len];
            (group.first_id, group.count) = (span.first_id.wrapping_add(left), count);
            (group.start, group.end) = (start as u32, span.end);
            let spare;
            let words = match words.system_from(group.first_id) {
                Some(words) => words,
                None => {
                    spare = words.any_from(group.first_id);
                    &spare
                }
            };
            let lowest = fill(group, words, span.extra_cost);
            graph.ends[span.end as usize].add(graph.len, group, lowest);
            graph.len += 1;
        }
    }
}
