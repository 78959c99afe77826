//! The score of a tree: a weighted sum over its words, its pairs of phrases and its rules.

use super::checks::Check;
use super::classes::Axis;
use super::examples::Counts;
use super::forest::{Context, Edge, Forest, Item};
use super::model::Model;
use super::parser::Parser;
use super::text::{Key, key_of, mix};
use super::weights::Weights;
use super::words::{Origin, Word, between};

/// What joining two phrases without a rule costs.
const NO_RULE_BONUS: f32 = -3.0;
/// Keeps the squares of word counts near the size of the other features.
const COVERAGE_SCALE: f32 = 1.0 / 16.0;

/// More than any one word, pair or rule has.
const MAX_FLAGS: usize = 40;

/// A part of the score. The first eight are the paper's, and have one weight each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// The square of the number of words that a general rule covers.
    GeneralRule,
    /// The same for a rule that depends on particular words.
    LexicalRule,
    /// The same for a co-occurrence pattern.
    Pattern,
    /// How much a modifier and its head resemble an example.
    Similarity,
    /// An exception rule applies.
    Exception,
    /// A word is rare, or marked as not preferred.
    RareWord,
    /// The number and length of unknown words.
    UnknownWord,
    /// A phrase branches to the left.
    LeftBranch,
    /// A rule's own bonus and weight.
    Rule,
    /// The words, their tags and their lengths.
    Words,
    /// The classes of the words.
    Classes,
    /// The counts of word pairs.
    Counts,
    /// Whether the analyzer cut the text the same way.
    Split,
}

impl Term {
    pub(super) const OF_PAPER: [Self; 8] = [
        Self::GeneralRule,
        Self::LexicalRule,
        Self::Pattern,
        Self::Similarity,
        Self::Exception,
        Self::RareWord,
        Self::UnknownWord,
        Self::LeftBranch,
    ];

    /// What explanations and the file of weights call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::GeneralRule => "general-rule",
            Self::LexicalRule => "lexical-rule",
            Self::Pattern => "pattern",
            Self::Similarity => "similarity",
            Self::Exception => "exception",
            Self::RareWord => "rare-word",
            Self::UnknownWord => "unknown-word",
            Self::LeftBranch => "left-branch",
            Self::Rule => "rule",
            Self::Words => "words",
            Self::Classes => "classes",
            Self::Counts => "counts",
            Self::Split => "split",
        }
    }
}

/// A hash of what a weight is for.
pub(super) type Feature = u32;

/// The feature of one of the paper's terms, or of a rule.
pub(super) fn named_feature(name: &str) -> Feature {
    let term = Term::OF_PAPER.into_iter().find(|term| term.name() == name);
    term.map_or_else(|| key_of(name) as Feature, |term| term as Feature)
}

/// Receives the parts of a score.
pub(super) trait Sink {
    fn weighted(&mut self, term: Term, feature: Feature, value: f32);

    /// An amount that is not fitted.
    fn fixed(&mut self, term: Term, amount: f32);

    #[inline]
    fn term(&mut self, term: Term, value: f32) {
        if value != 0.0 {
            self.weighted(term, term as Feature, value);
        }
    }

    /// A feature that is there or not. `template` keeps it apart from others with the same keys.
    #[inline(always)]
    fn flag<const N: usize>(&mut self, term: Term, template: u64, keys: [Key; N]) {
        self.flagged(term, keys.into_iter().fold(mix(template, 0), mix) as Feature);
    }

    #[inline(always)]
    fn flagged(&mut self, term: Term, feature: Feature) {
        self.weighted(term, feature, 1.0);
    }
}

/// Adds up a score. Most flags' weights are cache misses, so all are asked for before any is read.
pub(super) struct Total<'a> {
    weights: &'a Weights,
    sum: f32,
    flags: [Feature; MAX_FLAGS],
    flag_count: usize,
}

impl<'a> Total<'a> {
    #[inline(always)]
    pub fn new(model: &'a Model) -> Self {
        Self { weights: &model.weights, sum: 0.0, flags: [0; MAX_FLAGS], flag_count: 0 }
    }

    #[inline(always)]
    pub fn sum(&self) -> f32 {
        self.sum + self.weights.sum(&self.flags[..self.flag_count])
    }
}

impl Sink for Total<'_> {
    #[inline(always)]
    fn weighted(&mut self, _: Term, feature: Feature, value: f32) {
        self.sum += self.weights.get(feature) * value;
    }

    #[inline(always)]
    fn flagged(&mut self, _: Term, feature: Feature) {
        self.weights.prefetch(feature);
        self.flags[self.flag_count] = feature;
        self.flag_count += 1;
    }

    fn fixed(&mut self, _: Term, amount: f32) {
        self.sum += amount;
    }
}

pub(super) fn word(parser: &Parser, word: &Word, sink: &mut impl Sink) {
    let (len, origin) = ((word.end - word.start) as f32, word.origin as Key);
    sink.term(Term::RareWord, f32::from(word.rare));
    sink.term(Term::UnknownWord, f32::from(word.unknown) * (1.0 + len / 4.0));
    sink.flag(Term::Split, 1, [origin]);
    sink.flag(Term::Split, 2, [origin, word.shape]);
    sink.flag(Term::Split, 3, [origin, word.tag_key]);
    let seen = word.totals[0].joined.saturating_add(word.totals[1].joined);
    sink.flag(Term::Split, 4, [magnitude(seen), word.shape]);
    if word.origin == Origin::Path {
        sink.fixed(Term::Split, parser.tagset.settings.loyalty * len);
    }
}

/// All that one step adds.
pub(super) fn edge(context: &Context, forest: &Forest, edge: &Edge, sink: &mut impl Sink) {
    let left = forest.item(edge.left);
    pair(context, left, forest.item(edge.right), sink);
    if forest.item(edge.item).parts_so_far == 0 {
        let count = usize::from(left.parts_so_far.max(1)) + 1;
        rule(context, edge.rule, &forest.parts([edge.left, edge.right])[..count], sink);
    }
}

/// What does not depend on the rule. `a` is the modifier, `h` its head, and `b` the word after `a`.
pub(super) fn pair(context: &Context, left: &Item, right: &Item, sink: &mut impl Sink) {
    let (stretch, examples) = (context.stretch, &context.model.examples);
    let [first, a, b, h] =
        [left.first, left.last, right.first, right.last].map(|it| &context.words[usize::from(it)]);
    let spans_units = stretch.units >> left.end & 1 != 0;
    let size = |item: &Item| match spans_units {
        true => Key::from((stretch.units & between(item.start, item.end)).count_ones() + 1),
        false => Key::from(item.size),
    };
    let (left_size, right_size) = (size(left).min(3), size(right).min(3));
    let (long_left, far) = (Key::from(left_size > 1), Key::from(right_size > 1));
    let form = 2 * long_left + far;
    let is_last = Key::from(right.end == stretch.chars.len());
    sink.term(Term::LeftBranch, f32::from(long_left > far));
    let counts = examples.pair(a.lexeme, h.lexeme);
    sink.term(Term::Similarity, examples.similarity(counts, a, h));

    let last_char = |word: &Word| Key::from(stretch.chars[word.end - 1]);
    let next_char = stretch.chars.get(right.end).map_or(0, |&it| Key::from(it));
    let len = |item: &Item| (item.end - item.start).min(6) as Key;
    let mut flag = |template, keys: [Key; 3]| sink.flag(Term::Words, template, keys);
    flag(10, [4 * left_size + right_size, spans_units.into(), is_last]);
    flag(11, [a.lexeme, far, 0]);
    flag(12, [h.lexeme, form, 0]);
    flag(13, [a.lexeme, long_left, 0]);
    flag(14, [a.lexeme, h.lexeme, 0]);
    flag(15, [a.tag_key, h.tag_key, form]);
    flag(18, [a.shape, h.shape, form]);
    flag(19, [last_char(a), far, 0]);
    flag(20, [last_char(h), form, 0]);
    flag(21, [len(left), len(right), form]);
    flag(22, [next_char, form, 0]);
    flag(23, [mix(left.text, right.text), 0, 0]);
    if far == 1 {
        flag(24, [b.lexeme, 0, 0]);
        flag(25, [a.tag_key, b.tag_key, 0]);
        flag(26, [a.tag_key, b.tag_key, h.tag_key]);
        flag(27, [a.shape, b.shape, h.shape]);
        flag(28, [a.lexeme, b.lexeme, 0]);
        flag(29, [right.text, 0, 0]);
        flag(30, [last_char(b), 0, 0]);
    }
    // Given units may cut a word that the dictionary or the grammar has whole.
    let listed = |start: usize, end: usize| {
        let in_dictionary =
            context.parser.analyzer.homographs(stretch.slice(start, end)).next().is_some();
        Key::from(in_dictionary)
            + 2 * Key::from(context.model.grammar.lexicon.get(stretch.key(start, end)).is_some())
    };
    if spans_units {
        flag(33, [listed(a.start, b.end), far, 0]);
    }
    if long_left == 1 {
        flag(31, [first.lexeme, 0, 0]);
        flag(32, [first.tag_key, a.tag_key, h.tag_key]);
    }

    sink.flag(Term::Classes, 40, [a.kind, h.kind]);
    sink.flag(Term::Classes, 41, [a.kind, form]);
    sink.flag(Term::Classes, 42, [h.kind, form]);
    sink.flag(Term::Classes, 44, [a.tag_key, h.kind, far]);
    if far == 1 {
        sink.flag(Term::Classes, 45, [b.kind]);
    }

    sink.flag(Term::Counts, 50, [magnitude(counts.joined), form]);
    sink.flag(Term::Counts, 51, [magnitude(counts.phrasal), far]);
    sink.flag(Term::Counts, 52, [leaning(a.totals[0]), far]);
    sink.flag(Term::Counts, 53, [balance(a), long_left]);
    sink.flag(Term::Counts, 54, [balance(h), form]);
    if far == 1 {
        let neighbours = examples.pair(a.lexeme, b.lexeme);
        sink.flag(Term::Counts, 55, [magnitude(neighbours.joined), magnitude(neighbours.apart)]);
        // The rival reading's pair against this one's.
        sink.flag(Term::Counts, 58, [ratio(counts.joined, neighbours.joined)]);
        sink.flag(Term::Counts, 56, [leaning(b.totals[1])]);
        sink.flag(Term::Counts, 57, [balance(b)]);
    }
}

/// What depends on the rule that joins `parts`.
pub(super) fn rule(context: &Context, rule: Option<u32>, parts: &[&Item], sink: &mut impl Sink) {
    let Some(rule) = rule.map(|it| context.rule(it)) else {
        return sink.fixed(Term::Rule, NO_RULE_BONUS);
    };
    let words: f32 = parts.iter().map(|part| f32::from(part.size)).sum();
    sink.term(rule.term, words * words * COVERAGE_SCALE);
    sink.term(Term::Exception, f32::from(rule.is_exception));
    // An unknown word fits every class, so its fit says little unless the rule asks for one.
    let is_guess = parts.iter().zip(&rule.parts).any(|(part, pattern)| {
        context.subject(part).unknown
            && (rule.checks.iter().any(Check::is_lexical) || pattern.asks_for_class())
            && !pattern.asked(Axis::Tag).any(|tag| tag == context.model.roles.unknown)
    });
    if is_guess {
        sink.flag(Term::Rule, 60, [rule.key]);
        return;
    }
    sink.fixed(Term::Rule, rule.bonus);
    sink.weighted(Term::Rule, rule.key as Feature, 1.0);
    let (first, last) = (parts[0], parts[parts.len() - 1]);
    sink.flag(Term::Rule, 61, [rule.key, (first.size > 1).into(), (last.size > 1).into()]);
    sink.flag(Term::Rule, 62, [rule.key, context.head(first).tag_key]);
}

/// 0, 1, 2 to 3, 4 to 7 and so on, up to 32 and more.
fn magnitude(count: u32) -> Key {
    Key::from((u32::BITS - count.leading_zeros()).min(6))
}

/// The order of magnitude of a ratio, and whether there is much to go by.
fn ratio(a: u32, b: u32) -> Key {
    let evidence = magnitude(a.saturating_add(b)).div_ceil(2);
    let order = (a.saturating_add(1).ilog2() + 4).saturating_sub(b.saturating_add(1).ilog2());
    4 * Key::from(order.min(9)) + evidence
}

/// How much a word tends to join its neighbour.
fn leaning(counts: Counts) -> Key {
    ratio(counts.joined, counts.apart)
}

/// How much a word tends to be a modifier rather than a head.
fn balance(word: &Word) -> Key {
    ratio(word.totals[0].joined, word.totals[1].joined)
}
