//! A trained model, uncompressed and without its header. Seed it with a very small one.
#![no_main]

use pykit_core::model::Model;
use pykit_fuzz::exercise;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Model::from_bytes(data).and_then(|model| model.expand(None)).into_iter().for_each(exercise);
});
