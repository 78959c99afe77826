//! The words that may stand at a position: known, the user's, and unknown as `char.def` says.

use std::ops::Range;

use super::pins::Limits;
use super::{FIRST_PINNED_WORD, Node, Sentence};
use crate::dictionary::chars::CharInfo;
use crate::dictionary::lexicon::unpack;
use crate::dictionary::trie::{Scan, Trie};
use crate::dictionary::{Word, WordId};
use crate::{Analyzer, features};

/// The trie look-ups of one sentence.
#[derive(Default)]
pub(super) struct Scans {
    system: Scan,
    user: Scan,
}

/// Words with consecutive ids.
#[derive(Clone, Copy)]
struct Words<'a> {
    first_id: WordId,
    all: &'a [Word],
}

/// Lists candidates from left to right. Without `LIMITED`, the checks of `limits` compile away.
pub(super) struct Candidates<'a, const LIMITED: bool> {
    analyzer: &'a Analyzer,
    sentence: &'a Sentence,
    limits: &'a Limits,
    scans: &'a mut Scans,
    system: Words<'a>,
    user: Option<(&'a Trie, Words<'a>)>,
    /// The last run of like characters. Remembering it keeps a long run linear.
    run: Range<usize>,
}

impl<'a, const LIMITED: bool> Candidates<'a, LIMITED> {
    pub fn new(
        analyzer: &'a Analyzer,
        sentence: &'a Sentence,
        limits: &'a Limits,
        scans: &'a mut Scans,
    ) -> Self {
        scans.system.reset();
        scans.user.reset();
        let system = Words { first_id: 0, all: &analyzer.dictionary.lexicon.words };
        let user = analyzer.user.as_deref().map(|user| {
            (&user.trie, Words { first_id: analyzer.first_user_word(), all: &user.words })
        });
        Self { analyzer, sentence, limits, scans, system, user, run: 0..0 }
    }

    /// Where the next word starts: at `position`, or after the white space there.
    #[inline]
    pub fn skip_space(&mut self, position: usize) -> usize {
        let at_space = self.sentence.infos[position].overlaps(self.sentence.space);
        if at_space { self.run_end(position) } else { position }
    }

    /// The end of the run from `start` in which each character shares a category with the last.
    #[inline]
    fn run_end(&mut self, start: usize) -> usize {
        if !self.run.contains(&start) {
            let pairs = self.sentence.infos[start..].windows(2);
            let links = pairs.take_while(|pair| pair[0].overlaps(pair[1])).count();
            self.run = start..start + links + 1;
        }
        self.run.end
    }

    /// Appends a node for each word that starts at `start`. There is always at least one.
    #[inline]
    pub fn add(&mut self, start: usize, nodes: &mut Vec<Node>) {
        let first = nodes.len();
        let chars = self.sentence.chars();
        let trie = &self.analyzer.dictionary.lexicon.trie;
        for (end, packed) in self.scans.system.keys_at(trie, chars, start) {
            push(nodes, self.system, packed, start, end as usize);
        }
        if let Some((trie, words)) = self.user {
            for (end, packed) in self.scans.user.keys_at(trie, chars, start) {
                push(nodes, words, packed, start, end as usize);
            }
        }
        self.drop_excluded(start, nodes, first);

        let info = self.sentence.infos[start];
        if nodes.len() == first || info.invokes() {
            self.add_unknown(start, info, nodes, first);
        }
    }

    #[inline]
    fn add_unknown(&mut self, start: usize, info: CharInfo, nodes: &mut Vec<Node>, first: usize) {
        let infos = &self.sentence.infos;
        let reach = if LIMITED { self.limits.reach(start) } else { infos.len() };
        let known_end = nodes.len();
        let group_end = info.groups().then(|| self.run_end(start).min(reach));
        if let Some(end) = group_end
            && end - start - 1 <= self.analyzer.options.max_grouping_size
        {
            self.push_unknown(nodes, info, start, end);
        }
        for end in start + 1..=reach.min(start + info.length()) {
            if Some(end) == group_end || (end > start + 1 && !info.overlaps(infos[end - 1])) {
                break;
            }
            self.push_unknown(nodes, info, start, end);
        }
        self.drop_excluded(start, nodes, known_end);
        if nodes.len() == first {
            self.add_last_resort(start, nodes);
        }
    }

    /// One character; or, where the limits forbid that, the shortest word that they allow.
    #[cold]
    fn add_last_resort(&self, start: usize, nodes: &mut Vec<Node>) {
        let infos = &self.sentence.infos;
        let first = nodes.len();
        let pins = if LIMITED { self.limits.pins_at(start) } else { 0..0 };
        if pins.is_empty() {
            let allowed = |&end: &usize| !LIMITED || self.limits.may_end_at(end);
            let end = (start + 1..infos.len()).find(allowed).unwrap_or(infos.len());
            return self.push_unknown(nodes, infos[start], start, end);
        }
        let pinned = || pins.clone().map(|index| (index, self.limits.words[index].end));
        for (_, end) in pinned() {
            // MeCab goes by the last character here.
            self.push_unknown(nodes, infos[end - 1], start, end);
        }
        self.drop_excluded(start, nodes, first);
        if nodes.len() == first {
            nodes.extend(pinned().map(|(index, end)| {
                Node::new(FIRST_PINNED_WORD + index as WordId, Word::default(), start, end)
            }));
        }
    }

    #[inline]
    fn push_unknown(&self, nodes: &mut Vec<Node>, info: CharInfo, start: usize, end: usize) {
        let packed = self.analyzer.dictionary.unknown_words[info.category()];
        push(nodes, self.system, packed, start, end);
    }

    /// Removes those of `nodes[from..]` that the limits rule out.
    #[inline]
    fn drop_excluded(&self, start: usize, nodes: &mut Vec<Node>, from: usize) {
        if !LIMITED {
            return;
        }
        let limits = self.limits;
        let pins = &limits.words[limits.pins_at(start)];
        let allowed = |node: &Node| {
            let end = node.end as usize;
            if pins.is_empty() {
                return end <= limits.reach(start) && limits.may_end_at(end);
            }
            pins.iter().any(|pin| {
                pin.end == end && features::matches(&pin.pattern, &self.analyzer.features(node.id))
            })
        };
        nodes.extract_if(from.., |node| !allowed(node)).for_each(drop);
    }
}

#[inline]
fn push(nodes: &mut Vec<Node>, words: Words, packed: u32, start: usize, end: usize) {
    let range = unpack(packed);
    let first_id = words.first_id + range.start as WordId;
    let homographs = words.all.get(range).unwrap_or_default().iter().enumerate();
    nodes.extend(
        homographs.map(|(index, &word)| Node::new(first_id + index as WordId, word, start, end)),
    );
}
