//! A compiled dictionary with some bytes changed.
#![no_main]

use std::sync::LazyLock;

use pykit_core::dictionary::{Dictionary, mecab};
use pykit_fuzz::{exercise, patch, toy_folder};

/// The toy dictionary, and the places in it that are not padding or a long run of one entry.
static TOY: LazyLock<(Vec<u8>, Vec<usize>)> = LazyLock::new(|| {
    let source = mecab::read_folder(&toy_folder(), None).unwrap();
    let bytes = source.compile().unwrap().as_bytes().to_vec();
    let varies = |&at: &usize| at < 32 || bytes[at - 32..=at].windows(5).any(|it| it[0] != it[4]);
    let places = (0..bytes.len()).filter(varies).collect();
    (bytes, places)
});

libfuzzer_sys::fuzz_target!(|edits: &[u8]| {
    let (mut bytes, places) = (TOY.0.clone(), &TOY.1);
    let mut chosen: Vec<u8> = places.iter().map(|&at| bytes[at]).collect();
    patch(&mut chosen, edits);
    places.iter().zip(chosen).for_each(|(&at, value)| bytes[at] = value);
    Dictionary::from_bytes(&bytes).into_iter().for_each(exercise);
});
