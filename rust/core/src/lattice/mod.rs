//! The lattice: every analysis of a text, with their common parts shared.
//!
//! It is built in one pass from left to right. Wherever a word ends, `candidates` lists the words
//! that may follow, within the limits that `pins` set, and `connect` gives each its cheapest
//! predecessor. The best path is then read backwards; `nbest` and `marginals` read the rest.

mod candidates;
mod connect;
mod marginals;
mod nbest;
mod pins;
mod prune;
mod sentence;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use candidates::{Candidates, Scratch, Span, WordTable};
use connect::{Graph, Key, Tables};
pub use marginals::Marginal;
pub use nbest::{MAX_NBEST, Path};
use pins::Limits;
pub use pins::{Pin, Pins};
pub use sentence::Sentence;

use crate::dictionary::{Word, WordId, lexicon};
use crate::{Analyzer, Error, Result};

/// The longest text whose best path can be found, in bytes.
pub const MAX_TEXT_LEN_BYTE: usize = 256 << 20;
/// The longest text whose whole lattice can be kept, in bytes.
pub const MAX_WHOLE_TEXT_LEN_BYTE: usize = 16 << 20;

const NO_NODE: u32 = u32::MAX;
/// The id of the nodes for the start and the end of the sentence.
const EDGE_WORD: WordId = WordId::MAX;
/// Ids from here on stand for pins that no word fits.
const FIRST_PINNED_WORD: WordId = 1 << 31;
/// When only the best path is wanted, nodes that cannot be on it are dropped past this many.
const PRUNE_THRESHOLD: usize = if cfg!(test) { 64 } else { 1 << 15 };

/// A word at a place in the text.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Its context ids and cost.
    pub word: Word,
    /// Which word it is.
    pub id: WordId,
    /// The position of its first character, after any white space.
    pub start: u32,
    /// The position after its last character.
    pub end: u32,
    /// The cost of the best path up to and including it, modulo 2³², and the node before it there.
    best: Key,
    next_with_same_end: u32,
}

impl Node {
    const BOS: Self = Self {
        word: Word::BLANK,
        id: EDGE_WORD,
        start: 0,
        end: 0,
        best: connect::key(0, NO_NODE),
        next_with_same_end: NO_NODE,
    };

    /// The node before it on its best path.
    #[inline]
    pub fn previous(&self) -> usize {
        connect::index_of(self.best) as usize
    }

    #[inline(always)]
    fn total(&self) -> i32 {
        connect::cost_of(self.best)
    }
}

/// One thread's workspace. It holds the analysis of the last text, and reuses its memory.
///
/// Nodes are named by their index, and each comes after all that can precede it. Methods that take
/// an [`Analyzer`] must be given the one that built the lattice.
#[derive(Default)]
pub struct Lattice {
    sentence: Sentence,
    limits: Limits,
    graph: Graph,
    best_path: Vec<usize>,
    scratch: Scratch,
}

impl Lattice {
    /// The node for the start of the sentence.
    pub const BOS: usize = 0;

    /// Finds the best path through `text`. Other nodes may be dropped, to bound the memory taken.
    #[inline]
    pub fn build(&mut self, analyzer: &Analyzer, text: &str, pins: &Pins) -> Result<()> {
        check_len(text, MAX_TEXT_LEN_BYTE, "")?;
        self.build_pruning_at(analyzer, text, pins, PRUNE_THRESHOLD)
    }

    /// Like [`build`](Self::build), but keeps every node, as the N best and marginals need.
    pub fn build_whole(&mut self, analyzer: &Analyzer, text: &str, pins: &Pins) -> Result<()> {
        check_len(text, MAX_WHOLE_TEXT_LEN_BYTE, " for N best, marginals or all nodes")?;
        self.build_pruning_at(analyzer, text, pins, usize::MAX)
    }

    fn build_pruning_at(
        &mut self,
        analyzer: &Analyzer,
        text: &str,
        pins: &Pins,
        node_limit: usize,
    ) -> Result<()> {
        self.sentence.read(analyzer, text);
        if pins.is_empty() && self.sentence.joints.is_empty() {
            self.search::<false>(analyzer, node_limit);
        } else {
            self.limits.set(&self.sentence, pins)?;
            self.search::<true>(analyzer, node_limit);
        }
        self.best_path.clear();
        let mut index = self.nodes()[self.eos()].previous();
        while index != Self::BOS {
            self.best_path.push(index);
            index = self.nodes()[index].previous();
        }
        self.best_path.reverse();
        Ok(())
    }

    fn search<const LIMITED: bool>(&mut self, analyzer: &Analyzer, mut node_limit: usize) {
        let Self { sentence, limits, graph, scratch, .. } = self;
        let len = sentence.chars().len();
        let tables = Tables {
            words: WordTable::of(analyzer),
            connections: analyzer.dictionary.matrix.connections(),
        };
        let mut candidates = Candidates::<LIMITED>::new(analyzer, sentence, limits, scratch);
        graph.reset(len + 2);
        for position in 0..len {
            if graph.ends[position].head == NO_NODE {
                continue;
            }
            let start = candidates.skip_space(position);
            if start == len {
                continue;
            }
            if graph.nodes().len() > node_limit {
                graph.rewrite(|nodes, ends| prune::keep_live_paths(nodes, ends, position));
                node_limit = node_limit.max(2 * graph.nodes().len());
            }
            graph.connect(position, start, candidates.at(start), &tables);
        }
        // The end of the sentence is listed one past the last position, among no node's rivals.
        let last = graph.ends.iter().rposition(|end| end.head != NO_NODE).unwrap_or(0);
        graph.connect(last, len, &[Span::single(EDGE_WORD, len + 1)], &tables);
        graph.last_mut().end = len as u32;
    }

    /// The text that was analysed.
    #[inline]
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }

    /// The words of the cheapest analysis, in order.
    #[inline]
    pub fn best_path(&self) -> &[usize] {
        &self.best_path
    }

    /// All the nodes, from [`BOS`](Self::BOS) to [`eos`](Self::eos).
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        self.graph.nodes()
    }

    /// One node.
    #[inline]
    pub fn node(&self, index: usize) -> &Node {
        &self.nodes()[index]
    }

    /// The node for the end of the sentence.
    #[inline]
    pub fn eos(&self) -> usize {
        self.nodes().len().saturating_sub(1)
    }

    /// The nodes that are words, with their indices.
    pub fn word_nodes(&self) -> impl DoubleEndedIterator<Item = (usize, &Node)> {
        self.nodes()[..self.eos()].iter().enumerate().skip(1)
    }

    /// The position at which a node joins its predecessors: before any white space.
    #[inline]
    pub fn joint(&self, index: usize) -> u32 {
        self.nodes().get(self.nodes()[index].previous()).map_or(0, |previous| previous.end)
    }

    /// The nodes that can come just before node `index`, which is not [`BOS`](Self::BOS).
    pub fn predecessors(&self, index: usize) -> impl Iterator<Item = usize> {
        let head = self.graph.ends[self.joint(index) as usize].head;
        connect::ending_with(self.nodes(), head).map(|index| index as usize)
    }

    /// The cost of going from node `before` to node `after`, without either's own cost.
    pub fn arc_cost(&self, analyzer: &Analyzer, before: usize, after: usize) -> i32 {
        let (before, after) = (&self.nodes()[before], &self.nodes()[after]);
        analyzer.dictionary.matrix.connections().cost(before.word.right_id, after.word.left_id)
    }

    /// For each node, the cost of the best path up to and including it.
    pub fn totals(&self) -> Vec<i64> {
        let mut totals = vec![0; self.nodes().len()];
        for (index, node) in self.nodes().iter().enumerate().skip(1) {
            let step = node.total().wrapping_sub(self.nodes()[node.previous()].total());
            totals[index] = totals[node.previous()] + i64::from(step);
        }
        totals
    }

    /// A word as the text writes it.
    #[inline]
    pub fn surface(&self, node: &Node) -> &str {
        self.sentence.slice(node.start..node.end)
    }

    /// Whether a node is a word of the dictionary or the user's.
    #[inline]
    pub fn is_known(&self, analyzer: &Analyzer, node: &Node) -> bool {
        !analyzer.dictionary.is_unknown(node.id) && node.id < FIRST_PINNED_WORD
    }

    /// The comma-separated features of a word.
    pub fn features<'a>(&'a self, analyzer: &'a Analyzer, node: &Node) -> Cow<'a, str> {
        lexicon::text_of(self.feature_bytes(analyzer, node))
    }

    #[inline]
    pub(crate) fn feature_bytes<'a>(&'a self, analyzer: &'a Analyzer, node: &Node) -> &'a [u8] {
        match node.id.checked_sub(FIRST_PINNED_WORD) {
            None => analyzer.feature_bytes(node.id),
            Some(pin) => {
                self.limits.words.get(pin as usize).map_or(&[], |it| it.pattern.as_bytes())
            }
        }
    }
}

#[inline]
fn check_len(text: &str, limit: usize, purpose: &str) -> Result<()> {
    if text.len() <= limit {
        return Ok(());
    }
    let (len, limit) = (text.len(), limit >> 20);
    Err(Error::Input(format!(
        "a line of {len} bytes is over the limit of {limit} MB{purpose}; split it into sentences"
    )))
}
