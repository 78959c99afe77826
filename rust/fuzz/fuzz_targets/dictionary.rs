//! A compiled dictionary with some bytes changed: a plain one, or an expanded model.
#![no_main]

use std::sync::LazyLock;

use pykit_core::dictionary::{Dictionary, mecab};
use pykit_fuzz::{Specimen, exercise, toy_folder, toy_model};

static TOYS: LazyLock<[Specimen; 2]> = LazyLock::new(|| {
    let plain = mecab::read_folder(&toy_folder(), None).unwrap().compile().unwrap();
    [plain, toy_model().expand(None).unwrap()].map(|it| Specimen::new(it.as_bytes()))
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, edits)) = data.split_first() else { return };
    let bytes = TOYS[usize::from(choice) % TOYS.len()].patched(edits);
    Dictionary::from_bytes(&bytes).into_iter().for_each(exercise);
});
