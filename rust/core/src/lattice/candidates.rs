//! The words that may stand at a position: known, the user's, and unknown as `char.def` says.

mod plan;
mod trained;

use std::ops::Range;

use super::graph::LANES;
use super::pins::Limits;
use super::{FIRST_PINNED_WORD, Sentence};
use crate::dictionary::chars::CharInfo;
use crate::dictionary::lexicon::unpack;
use crate::dictionary::trie::Scan;
use crate::dictionary::{Word, WordId};
use crate::prefetch::prefetch;
use crate::{Analyzer, features};

/// Words with consecutive ids that end at the same position.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first_id: WordId,
    pub count: u32,
    pub end: u32,
    /// Added to the cost of each word.
    pub extra_cost: i32,
}

impl Span {
    pub fn single(id: WordId, end: usize) -> Self {
        Self { first_id: id, count: 1, end: end as u32, extra_cost: 0 }
    }

    /// From a trie's value, in a lexicon whose ids start at `id_offset`.
    #[inline(always)]
    fn unpack(packed: u32, id_offset: WordId, end: u32) -> Self {
        let words = unpack(packed);
        Self {
            first_id: id_offset + words.start as WordId,
            count: words.len() as u32,
            end,
            extra_cost: 0,
        }
    }

    /// Each of its words alone.
    pub fn singles(self) -> impl Iterator<Item = Self> {
        (0..self.count.max(1)).map(move |offset| Self {
            first_id: self.first_id + offset,
            count: 1,
            ..self
        })
    }
}

/// The words of an analyzer, borrowed for look-ups.
#[derive(Clone, Copy)]
pub(super) struct WordTable<'a> {
    system: &'a [Word],
    user: &'a [Word],
}

impl<'a> WordTable<'a> {
    pub fn of(analyzer: &'a Analyzer) -> Self {
        let user = analyzer.user.as_ref().map_or(&[][..], |user| &user.words);
        Self { system: &analyzer.dictionary.lexicon.words, user }
    }

    /// A group's worth of the dictionary's words, unless they run past its last.
    #[inline(always)]
    pub fn system_from(&self, first: WordId) -> Option<&'a [Word; LANES]> {
        self.system.get(first as usize..first as usize + LANES)?.try_into().ok()
    }

    /// A group's worth of words; blank ones for ids that the analyzer does not have.
    #[cold]
    pub fn any_from(&self, first: WordId) -> [Word; LANES] {
        std::array::from_fn(|lane| {
            let id = first as usize + lane;
            let added = || self.user.get(id - self.system.len());
            self.system.get(id).or_else(added).copied().unwrap_or(Word::BLANK)
        })
    }
}

/// Memory that is reused from sentence to sentence.
#[derive(Default)]
pub(super) struct Scratch {
    system: Scan,
    user: Scan,
    spans: Vec<Span>,
    plan: plan::Plan,
}

impl Scratch {
    /// Tells a trained model where rules may fire, so that it prunes no word that they name.
    pub fn note_rule_sites(&mut self, positions: impl Iterator<Item = u32>) {
        self.plan.rule_sites.clear();
        self.plan.rule_sites.extend(positions);
    }
}

/// Lists candidates from left to right. Without `LIMITED`, the checks of `limits` compile away.
pub(super) struct Candidates<'a, const LIMITED: bool> {
    analyzer: &'a Analyzer,
    sentence: &'a Sentence,
    limits: &'a Limits,
    scratch: &'a mut Scratch,
    words: WordTable<'a>,
    /// The last run of like characters. Remembering it keeps a long run linear.
    run: Range<usize>,
}

impl<'a, const LIMITED: bool> Candidates<'a, LIMITED> {
    pub fn new(
        analyzer: &'a Analyzer,
        sentence: &'a Sentence,
        limits: &'a Limits,
        scratch: &'a mut Scratch,
    ) -> Self {
        scratch.system.reset();
        scratch.user.reset();
        let words = WordTable::of(analyzer);
        let mut candidates = Self { analyzer, sentence, limits, scratch, words, run: 0..0 };
        if let Some(scorer) = &analyzer.dictionary.scorer {
            candidates.prepare(scorer);
        }
        candidates
    }

    /// Where the next word starts: at `position`, or after the white space there.
    #[inline(always)]
    pub fn skip_space(&mut self, position: usize) -> usize {
        let at_space = self.sentence.infos[position].overlaps(self.sentence.space);
        if at_space { self.run_end(position) } else { position }
    }

    /// The end of the run from `start` in which each character shares a category with the last.
    #[inline(always)]
    fn run_end(&mut self, start: usize) -> usize {
        if !self.run.contains(&start) {
            let pairs = self.sentence.infos[start..].windows(2);
            let links = pairs.take_while(|pair| pair[0].overlaps(pair[1])).count();
            self.run = start..start + links + 1;
        }
        self.run.end
    }

    /// The words that start at `start`; there is always one. Those with the same end are in the
    /// order in which MeCab finds them.
    #[inline(always)]
    pub fn at(&mut self, start: usize) -> &[Span] {
        if let Some(scorer) = &self.analyzer.dictionary.scorer {
            self.list_trained(scorer, start);
            return &self.scratch.spans;
        }
        let (chars, words) = (self.sentence.chars(), self.words.system);
        let Scratch { system, user, spans, .. } = self.scratch;
        spans.clear();
        let trie = &self.analyzer.dictionary.lexicon.trie;
        let warm = |packed| {
            prefetch(words, unpack(packed).start);
            prefetch(words, unpack(packed).start + LANES - 1);
        };
        for (end, packed) in system.keys_at(trie, chars, start, warm) {
            spans.push(Span::unpack(packed, 0, end));
        }
        if let Some(lexicon) = &self.analyzer.user {
            for (end, packed) in user.keys_at(&lexicon.trie, chars, start, drop) {
                spans.push(Span::unpack(packed, words.len() as WordId, end));
            }
        }
        self.drop_excluded(start, 0);
        let info = self.sentence.infos[start];
        if self.scratch.spans.is_empty() || info.invokes() {
            self.add_unknown(start, info);
        }
        &self.scratch.spans
    }

    #[inline(always)]
    fn add_unknown(&mut self, start: usize, info: CharInfo) {
        let infos = &self.sentence.infos;
        let reach = if LIMITED { self.limits.reach(start) } else { infos.len() };
        let known_count = self.scratch.spans.len();
        let group_end = info.groups().then(|| self.run_end(start).min(reach));
        if let Some(end) = group_end
            && end - start - 1 <= self.analyzer.options.max_grouping_size
        {
            self.push_unknown(info, end);
        }
        for end in start + 1..reach.min(start + info.length()) + 1 {
            if Some(end) == group_end || (end > start + 1 && !info.overlaps(infos[end - 1])) {
                break;
            }
            self.push_unknown(info, end);
        }
        self.drop_excluded(start, known_count);
        if self.scratch.spans.is_empty() {
            self.add_last_resort(start);
        }
    }

    /// Unknown words from `start` to `end`, where no word ends, if a user's word would start there.
    ///
    /// Without them, a word such as `[偷笑]` could never follow a symbol. A word with a cost of its
    /// own gets none, since it must behave as it does in MeCab.
    #[inline(always)]
    pub fn bridge(&mut self, start: usize, end: usize) -> Option<Span> {
        let Analyzer { dictionary, user, priced_here, .. } = self.analyzer;
        if priced_here.is_empty() || dictionary.scorer.is_some() || start >= end {
            return None;
        }
        let mut hits =
            self.scratch.user.keys_at(&user.as_ref()?.trie, self.sentence.chars(), end, drop);
        let wanted = hits.any(|(_, packed)| priced_here[unpack(packed)].contains(&true));
        let limits = self.limits;
        let allowed =
            || limits.pins_at(start).is_empty() && limits.allows(start, end, Default::default);
        let packed = dictionary.unknown_words[self.sentence.infos[start].category()];
        (wanted && (!LIMITED || allowed())).then(|| Span::unpack(packed, 0, end as u32))
    }

    /// One character; or, where the limits forbid that, the shortest word that they allow.
    #[cold]
    fn add_last_resort(&mut self, start: usize) {
        let (infos, limits) = (&self.sentence.infos, self.limits);
        if LIMITED {
            // MeCab first tries one character more than the longest prefix.
            let (info, end) = (infos[start], start + infos[start].length() + 1);
            if end <= limits.reach(start) && infos[start..end].iter().all(|it| it.overlaps(info)) {
                self.push_unknown(info, end);
                self.drop_excluded(start, 0);
            }
            if !self.scratch.spans.is_empty() {
                return;
            }
        }
        let pins = if LIMITED { limits.pins_at(start) } else { 0..0 };
        if pins.is_empty() {
            let allowed = |&end: &usize| !LIMITED || limits.may_end_at(end);
            let end = (start + 1..infos.len()).find(allowed).unwrap_or(infos.len());
            return self.push_unknown(infos[start], end);
        }
        for pin in &limits.words[pins.clone()] {
            // MeCab goes by the last character here.
            self.push_unknown(infos[pin.end - 1], pin.end);
        }
        self.drop_excluded(start, 0);
        if self.scratch.spans.is_empty() {
            self.scratch.spans.extend(pins.map(|index| {
                Span::single(FIRST_PINNED_WORD + index as WordId, limits.words[index].end)
            }));
        }
    }

    #[inline(always)]
    fn push_unknown(&mut self, info: CharInfo, end: usize) {
        let packed = self.analyzer.dictionary.unknown_words[info.category()];
        self.scratch.spans.push(Span::unpack(packed, 0, end as u32));
    }

    /// Removes those words of `spans[from..]` that the limits rule out.
    #[inline(always)]
    fn drop_excluded(&mut self, start: usize, from: usize) {
        if !LIMITED {
            return;
        }
        let (limits, analyzer) = (self.limits, self.analyzer);
        let pins = &limits.words[limits.pins_at(start)];
        if pins.is_empty() {
            let allowed = |end: usize| end <= limits.reach(start) && limits.may_end_at(end);
            return self
                .scratch
                .spans
                .extract_if(from.., |it| !allowed(it.end as usize))
                .for_each(drop);
        }
        let fits = |word: &Span| {
            let mut same_end = pins.iter().filter(|pin| pin.end == word.end as usize);
            same_end.any(|pin| {
                features::matches_bytes(&pin.pattern, analyzer.feature_bytes(word.first_id))
            })
        };
        let listed = self.scratch.spans.len();
        for index in from..listed {
            self.scratch.spans.extend(self.scratch.spans[index].singles().filter(fits));
        }
        self.scratch.spans.drain(from..listed);
    }
}
