//! A trained model with some bytes changed, expanded and used. This manages only a few runs a second.
#![no_main]

use std::sync::LazyLock;

use pykit_core::model::Model;
use pykit_fuzz::{Specimen, exercise, toy_model};

static TOY: LazyLock<Specimen> = LazyLock::new(|| Specimen::new(&toy_model().to_bytes()));

libfuzzer_sys::fuzz_target!(|edits: &[u8]| {
    let model = Model::from_bytes(&TOY.patched(edits));
    model.and_then(|model| model.expand(None)).into_iter().for_each(exercise);
});
