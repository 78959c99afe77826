//! The Vibrato crate as a command: `build FOLDER` compiles UTF-8 sources, and `run FOLDER TEXT`
//! prints what MeCab would.

use std::error::Error;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write, stdout};

use vibrato::{Dictionary, SystemDictionaryBuilder, Tokenizer};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let path = |name: &str| format!("{}/{name}", arguments[2]);
    let open = |name: &str| File::open(path(name)).map(BufReader::new);
    if arguments[1] == "build" {
        let [lexicon, matrix, chars, unknown] =
            ["lex.csv", "matrix.def", "char.def", "unk.def"].map(open);
        let built = SystemDictionaryBuilder::from_readers(lexicon?, matrix?, chars?, unknown?)?;
        built.write(BufWriter::new(File::create(path("system.dic"))?))?;
        return Ok(());
    }
    let dictionary = Dictionary::read(open("system.dic")?)?;
    let tokenizer = Tokenizer::new(dictionary).ignore_space(true)?.max_grouping_len(24);
    let mut worker = tokenizer.new_worker();
    let mut out = BufWriter::with_capacity(1 << 16, stdout().lock());
    for line in BufReader::new(File::open(&arguments[3])?).lines() {
        worker.reset_sentence(line?);
        worker.tokenize();
        for token in worker.token_iter() {
            for piece in [token.surface(), "\t", token.feature(), "\n"] {
                out.write_all(piece.as_bytes())?;
            }
        }
        out.write_all(b"EOS\n")?;
    }
    Ok(out.flush()?)
}
