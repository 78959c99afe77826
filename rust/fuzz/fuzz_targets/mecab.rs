//! MeCab's files: the input is read as a compiled `.dic`, and as the end of one source file.
#![no_main]

use std::fs;
use std::sync::LazyLock;

use pykit_core::dictionary::{Dictionary, Source, mecab};
use pykit_fuzz::{exercise, toy_folder};

const SOURCES: [&str; 4] = ["words.csv", "matrix.def", "char.def", "unk.def"];

static TOY: LazyLock<Dictionary> =
    LazyLock::new(|| mecab::read_folder(&toy_folder(), None).unwrap().compile().unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = std::env::temp_dir().join(format!("pykit-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();

    // The first word must be the masked length of the file.
    let masked_len = (data.len() as u32 + 4) ^ 0xEF71_8F77;
    fs::write(folder.join("user.dic"), [&masked_len.to_le_bytes(), data].concat()).unwrap();
    let _ = mecab::read_user_dic(&folder.join("user.dic"), &TOY);

    let Some((&choice, junk)) = data.split_first() else { return };
    for (index, name) in SOURCES.iter().enumerate() {
        let added = if usize::from(choice) % SOURCES.len() == index { junk } else { &[] };
        let intact = fs::read(toy_folder().join(name)).unwrap();
        fs::write(folder.join(name), [&intact, added].concat()).unwrap();
    }
    mecab::read_folder(&folder, None).and_then(Source::compile).into_iter().for_each(exercise);
});
