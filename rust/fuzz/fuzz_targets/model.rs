//! The reader of a trained model, uncompressed and without its header: on the input itself, and on
//! a model that the input changes.
#![no_main]

use std::sync::LazyLock;

use pykit_core::model::Model;
use pykit_fuzz::{Specimen, toy_model};

static TOY: LazyLock<Specimen> = LazyLock::new(|| Specimen::new(&toy_model().to_bytes()));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = (Model::from_bytes(data), Model::from_bytes(&TOY.patched(data)));
});
