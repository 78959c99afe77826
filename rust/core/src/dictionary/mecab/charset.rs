//! The encodings that MeCab's dictionaries come in.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, UTF_8};

use crate::{Error, Result};

pub(super) type Charset = &'static Encoding;

/// Looks up a name as MeCab, Python or the web would spell it.
pub(super) fn named(name: &str) -> Result<Charset> {
    let plain = name.trim().to_ascii_lowercase().replace(['-', '_'], "");
    match plain.as_str() {
        "euc" | "eucjp" => Some(EUC_JP),
        "cp932" | "shiftjis" => Some(SHIFT_JIS),
        _ => Encoding::for_label(name.as_bytes()),
    }
    .ok_or_else(|| {
        Error::Dictionary(format!("unknown charset {name:?}; use utf-8, euc-jp or shift_jis"))
    })
}

/// `bytes` as text, or `None` if they are not valid in `charset`.
pub(super) fn decode(bytes: &[u8], charset: Charset) -> Option<Cow<'_, str>> {
    let text = charset.decode_without_bom_handling_and_without_replacement(bytes)?;
    if charset == EUC_JP && text.chars().any(|character| jis_form(character) != character) {
        return Some(text.chars().map(jis_form).collect());
    }
    Some(text)
}

/// Web browsers, and so `encoding_rs`, decode six characters as Windows does. MeCab's iconv follows
/// JIS, and so do the UTF-8 builds of the dictionaries.
fn jis_form(character: char) -> char {
    match character {
        '\u{FF5E}' => '\u{301C}',
        '\u{2225}' => '\u{2016}',
        '\u{FF0D}' => '\u{2212}',
        '\u{FFE0}' => '\u{A2}',
        '\u{FFE1}' => '\u{A3}',
        '\u{FFE2}' => '\u{AC}',
        other => other,
    }
}

pub(super) struct TextFile {
    pub text: String,
    pub charset: Charset,
    /// The lines that could not be decoded, and are empty in `text`.
    pub bad_lines: Vec<usize>,
}

/// Reads a source file, in the encoding that its byte-order mark, the user or its bytes name.
pub(super) fn read_text(path: &Path, given: Option<Charset>) -> Result<TextFile> {
    let mut file = decode_file(path, given)?;
    // Excel on a Mac has ended lines with CR alone.
    if !file.text.contains('\n') {
        file.text = file.text.replace('\r', "\n");
    }
    Ok(file)
}

fn decode_file(path: &Path, given: Option<Charset>) -> Result<TextFile> {
    let bytes = super::read_bytes(path)?;
    let (given, bytes) = match Encoding::for_bom(&bytes) {
        Some((marked, mark_len)) => (Some(marked), &bytes[mark_len..]),
        None => (given, &bytes[..]),
    };
    // EUC-JP is often valid Shift_JIS too, but seldom the other way round.
    let candidates = given.map_or(vec![UTF_8, EUC_JP, SHIFT_JIS], |charset| vec![charset]);
    let mut closest: Option<TextFile> = None;
    for charset in candidates {
        if let Some(text) = decode(bytes, charset) {
            return Ok(TextFile { text: text.into_owned(), charset, bad_lines: Vec::new() });
        }
        let mut file = TextFile { text: String::new(), charset, bad_lines: Vec::new() };
        let mut telling_lines = 0;
        for (line, number) in bytes.split(|&byte| byte == b'\n').zip(1..) {
            telling_lines += usize::from(!line.is_ascii());
            match decode(line, charset) {
                Some(text) => file.text.push_str(&text),
                None => file.bad_lines.push(number),
            }
            file.text.push('\n');
        }
        // Published dictionaries have a few broken rows, which must not make them unusable.
        if charset.is_ascii_compatible() && file.bad_lines.len() * 20 <= telling_lines {
            return Ok(file);
        }
        if closest.as_ref().is_none_or(|other| file.bad_lines.len() < other.bad_lines.len()) {
            closest = Some(file);
        }
    }
    let line = closest.and_then(|file| file.bad_lines.first().copied()).unwrap_or(1);
    let tried = given.map_or("UTF-8, EUC-JP or Shift_JIS", Encoding::name);
    let remedy = "save the file as UTF-8, or name its encoding with `pykit dict build --encoding`";
    Err(Error::at_line(path, line, format!("not valid {tried}; {remedy}")))
}
