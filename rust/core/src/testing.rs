//! A tiny dictionary whose costs can be added up by hand, and other help for tests.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::dictionary::chars::{CharInfo, TABLE_LEN};
use crate::dictionary::{Entry, Source, SourceMatrix, Word};
use crate::{Analyzer, Lattice, Options};

/// Makes a property test try the same cases on every run.
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A word with the same context id on both sides.
pub fn entry(surface: &str, id: u16, cost: i32, features: &str) -> Entry {
    let word = Word { left_id: id, right_id: id, cost };
    Entry { surface: surface.into(), word, pos_id: id, features: features.into() }
}

/// Nouns have id 1 and suffixes id 2. Katakana groups; other unknown words are one character.
pub fn source() -> Source {
    let categories = ["DEFAULT", "SPACE", "KATAKANA"];
    let mut chars = vec![CharInfo::new(0, false, false, 0); TABLE_LEN];
    chars[' ' as usize] = CharInfo::new(1, false, true, 0);
    chars['ァ' as usize..='ー' as usize].fill(CharInfo::new(2, true, true, 2));
    #[rustfmt::skip]
    let cells = vec![
        // From: the start, a noun, a suffix.
        0, 0, 0, // To the end.
        0, 50, 10, // To a noun.
        900, -30, 40, // To a suffix.
    ];
    Source {
        words: vec![
            entry("東", 1, 300, "名詞,一般"),
            entry("東京", 1, 100, "名詞,地名"),
            entry("京都", 1, 100, "名詞,地名"),
            entry("京", 1, 400, "名詞,一般"),
            entry("都", 1, 200, "名詞,一般"),
            entry("都", 2, 200, "接尾辞,地名"),
        ],
        unknown_words: categories.map(|name| entry(name, 1, 1000, "未知語")).into(),
        matrix: SourceMatrix { right_count: 3, left_count: 3, cells },
        categories: categories.map(String::from).into(),
        chars,
        ..Source::default()
    }
}

pub fn analyzer_of(source: Source) -> Analyzer {
    Analyzer::new(Arc::new(source.compile().unwrap()), Options::default())
}

pub fn analyzer() -> Analyzer {
    static ANALYZER: std::sync::LazyLock<Analyzer> =
        std::sync::LazyLock::new(|| analyzer_of(source()));
    ANALYZER.clone()
}

/// The surfaces of `path`, joined by slashes.
pub fn cut(lattice: &Lattice, path: &[usize]) -> String {
    path.iter().map(|&index| lattice.surface(lattice.node(index))).collect::<Vec<_>>().join("/")
}
