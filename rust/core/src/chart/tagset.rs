//! Translates a dictionary's tags into the grammar's.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::classes::{Axis, Class, Classes};
use super::model::Model;
use super::pattern::{Names, Pattern};
use super::source::Cursor;
use super::text::{Key, key_of};
use crate::dictionary::WordId;
use crate::features::fields;
use crate::{Analyzer, Error, Result};

/// What the parser must be told of a dictionary.
#[derive(Clone, Debug, Default)]
pub struct TagsetSettings {
    /// Feature patterns, each with its description in the grammar's terms. The first that fits
    /// counts. A field that ends with `*` fits whatever starts with the rest of it.
    pub tags: Vec<(String, String)>,
    /// The field that holds the reading.
    pub reading_field: Option<usize>,
    /// A word that costs more than this is rare.
    pub rare_cost: i32,
    /// The characters that numerals are made of, besides digits.
    pub numerals: String,
    /// Added to the score for each character that stays in the word that the analyzer put it in.
    pub loyalty: f32,
}

pub(super) struct Row {
    pub pattern: String,
    pub tag: Class,
    pub classes: Classes,
    pub key: Key,
}

pub(super) struct Tagset {
    pub settings: TagsetSettings,
    numerals: Vec<char>,
    /// The last one fits every word.
    rows: Vec<Row>,
    /// For each word of the analyzer, one more than the index of its row; 0 until it is needed.
    memo: Vec<AtomicU8>,
}

impl Tagset {
    pub fn new(settings: TagsetSettings, model: &Model, analyzer: &Analyzer) -> Result<Self> {
        if settings.tags.len() >= usize::from(u8::MAX) {
            return Err(Error::Input(format!("a tagset has at most {} patterns", u8::MAX - 1)));
        }
        let hierarchy = &model.grammar.hierarchy;
        let names = Names { hierarchy, lexicon: &model.grammar.lexicon };
        let rest = (String::new(), hierarchy.name(model.roles.other).to_owned());
        let rows = settings.tags.iter().chain([&rest]).map(|(pattern, description)| {
            let read = Pattern::read(&mut Cursor::new(pattern, description), names)?;
            Ok(Row {
                pattern: pattern.clone(),
                tag: read.asked(Axis::Tag).next().unwrap_or(model.roles.other),
                classes: read.classes(hierarchy),
                key: key_of(description),
            })
        });
        let rows = rows.collect::<Result<_>>()?;
        let memo = (0..analyzer.word_id_limit()).map(|_| AtomicU8::new(0)).collect();
        Ok(Self { numerals: settings.numerals.chars().collect(), settings, rows, memo })
    }

    /// The row of a word of `analyzer`.
    #[inline]
    pub fn row(&self, analyzer: &Analyzer, id: WordId) -> &Row {
        let Some(memo) = self.memo.get(id as usize) else { return self.row_of_features("") };
        if memo.load(Relaxed) == 0 {
            memo.store(self.index_of(&analyzer.features(id)) as u8 + 1, Relaxed);
        }
        &self.rows[usize::from(memo.load(Relaxed)) - 1]
    }

    pub fn row_of_features(&self, features: &str) -> &Row {
        &self.rows[self.index_of(features)]
    }

    fn index_of(&self, features: &str) -> usize {
        let given: Vec<_> = fields(features).collect();
        let fits = |row: &Row| {
            row.pattern.split(',').enumerate().all(|(level, wanted)| {
                given.get(level).is_some_and(|field| match wanted.strip_suffix('*') {
                    Some(prefix) => field.starts_with(prefix),
                    None => field == wanted,
                })
            })
        };
        self.rows.iter().position(fits).unwrap_or(self.rows.len() - 1)
    }

    /// The first row that is just as `wanted`.
    pub fn find(&self, wanted: impl Fn(&Row) -> bool) -> Option<&Row> {
        self.rows.iter().find(|row| wanted(row))
    }

    pub fn is_numeral(&self, character: char) -> bool {
        matches!(character, '0'..='9' | '０'..='９') || self.numerals.contains(&character)
    }
}
