//! Readers for MeCab's dictionaries, compiled and source.

mod binary;
mod char_def;
mod charset;
mod text;

use std::path::Path;

pub use binary::read_user_dic;

use super::Source;
use crate::{Error, Result};

/// Reads the dictionary in `folder`: the compiled files if it has them, or else the sources, which
/// are in `encoding` if one is given.
pub fn read_folder(folder: &Path, encoding: Option<&str>) -> Result<Source> {
    let mut source = if folder.join("sys.dic").exists() {
        binary::read(folder)?
    } else if folder.join("matrix.def").exists() {
        text::read(folder, encoding.map(charset::named).transpose()?)?
    } else {
        let cause = "not a MeCab dictionary: it has neither sys.dic nor matrix.def";
        return Err(Error::in_file(folder, cause));
    };
    let dicrc = folder.join("dicrc");
    if dicrc.exists() {
        source.config = charset::read_text(&dicrc, None)?.text;
    }
    Ok(source)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|cause| Error::in_file(path, cause))
}
