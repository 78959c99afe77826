//! What the fuzz targets share.

use std::path::PathBuf;
use std::sync::Arc;

use pykit_core::dictionary::UserWord;
use pykit_core::lattice::{Pin, Pins};
use pykit_core::{Analyzer, Dictionary, Lattice, Options};

const TEXT: &str = "そして累積債務を抱えた アイ x1か\u{3099}𩸽。";

/// The toy dictionary's sources.
pub fn toy_folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../pykit/dictionaries/toy")
}

/// Changes `bytes` by each five of `edits`: four for a place, and one for its new value. Random
/// bytes would seldom get past a header.
pub fn patch(bytes: &mut [u8], edits: &[u8]) {
    for &[a, b, c, d, value] in edits.as_chunks().0 {
        bytes[u32::from_le_bytes([a, b, c, d]) as usize % bytes.len()] = value;
    }
}

/// Uses a dictionary in each way that reads it. Errors are fine; only a panic is not.
pub fn exercise(dictionary: Dictionary) {
    dictionary.surfaces().take(50).for_each(drop);
    let plain = Analyzer::new(Arc::new(dictionary), Options::default());
    let word =
        UserWord {
            surface: "債務を".into(), features: "普通名詞".into(), ..Default::default()
        };
    let pinned =
        Pins { words: vec![Pin { start: 3, end: 7, pattern: "*".into() }], boundaries: vec![1] };
    let mut lattice = Lattice::default();
    for analyzer in plain.clone().with_words(&[word], "記号").into_iter().chain([plain]) {
        for pins in [&Pins::default(), &pinned] {
            let _ = lattice.build(&analyzer, TEXT, pins);
            if lattice.build_whole(&analyzer, TEXT, pins).is_ok() {
                let _ = lattice.nbest(&analyzer, 3);
                lattice.marginals(&analyzer, 0.001);
                lattice.word_nodes().for_each(|(_, node)| drop(lattice.features(&analyzer, node)));
            }
        }
    }
}
