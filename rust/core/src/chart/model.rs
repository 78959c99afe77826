//! All that the parser knows, apart from the dictionary.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::classes::{Axis, Class};
use super::examples::Examples;
use super::grammar::Grammar;
use super::places::Places;
use super::weights::Weights;
use crate::{Error, Result};

static NEXT_ID: AtomicU64 = AtomicU64::new(1);

/// The texts that a [`Model`] is read from.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
    /// Files of classes, words and rules, each with its name, that the weights were fitted for.
    pub grammars: &'a [(String, String)],
    /// Further files of that kind.
    pub user_grammars: &'a [(String, String)],
    /// The table of places.
    pub places: &'a str,
    /// The counts of word pairs.
    pub examples: &'a str,
    /// Lines of `name TAB weight`, as [`Trainer::fit`](super::Trainer::fit) writes them.
    pub weights: &'a str,
}

/// The tags and marks that the parser itself acts on.
pub(super) struct Roles {
    pub word: Class,
    pub noun: Class,
    pub proper_noun: Class,
    pub adverbial: Class,
    pub numeral: Class,
    pub unknown: Class,
    pub prefix: Class,
    pub suffix: Class,
    pub marker: Class,
    pub joiner: Class,
    pub function_word: Class,
    pub other: Class,
    pub counter: Class,
    pub affix: Class,
    pub place_name: Class,
    pub splittable: Class,
    pub rare: Class,
    pub clinging: Class,
    pub here: Class,
    pub now: Class,
}

impl Roles {
    fn of(grammar: &Grammar) -> Result<Self> {
        let find = |axis: Axis, name| {
            let missing = || Error::Input(format!("the grammar lacks the {} {name}", axis.noun()));
            grammar.hierarchy.find(axis, name).ok_or_else(missing)
        };
        Ok(Self {
            word: find(Axis::Tag, "単語")?,
            noun: find(Axis::Tag, "名詞")?,
            proper_noun: find(Axis::Tag, "固有名詞")?,
            adverbial: find(Axis::Tag, "副詞的名詞")?,
            numeral: find(Axis::Tag, "数詞")?,
            unknown: find(Axis::Tag, "未知語")?,
            prefix: find(Axis::Tag, "接頭辞")?,
            suffix: find(Axis::Tag, "接尾辞")?,
            marker: find(Axis::Tag, "承接語")?,
            joiner: find(Axis::Tag, "中黒")?,
            function_word: find(Axis::Tag, "機能語")?,
            other: find(Axis::Tag, "その他")?,
            counter: find(Axis::Tag, "助数詞")?,
            affix: find(Axis::General, "接辞")?,
            place_name: find(Axis::Bare, "地名")?,
            splittable: find(Axis::Exception, "分割可")?,
            rare: find(Axis::Exception, "非優先")?,
            clinging: find(Axis::Exception, "連体")?,
            here: find(Axis::Place, "日本")?,
            now: find(Axis::Time, "現在")?,
        })
    }
}

/// A grammar with its places, examples and weights. It never changes.
pub struct Model {
    pub(super) grammar: Grammar,
    pub(super) roles: Roles,
    pub(super) places: Places,
    pub(super) examples: Examples,
    /// Tells it from every other model of the process.
    pub(super) id: u64,
    pub(super) weights: Weights,
}

impl Model {
    /// Reads a model. A fault in a grammar is reported with its file, line and column.
    pub fn read(sources: Sources) -> Result<Self> {
        let mut grammar = Grammar::default();
        for (files, fitted) in [(sources.grammars, true), (sources.user_grammars, false)] {
            files.iter().try_for_each(|(name, text)| grammar.read(name, text, fitted))?;
        }
        Ok(Self {
            roles: Roles::of(&grammar)?,
            places: Places::read(sources.places),
            examples: Examples::read(sources.examples, &grammar.lexicon)?,
            id: NEXT_ID.fetch_add(1, Relaxed),
            weights: Weights::read(sources.weights)?,
            grammar,
        })
    }
}
