//! What stays whole however long it is: numbers, dates in figures, and words in letters.

use std::ops::Range;

use super::script::{Kind, Symbol};

/// Calls `found` with each atom of `symbols`, from left to right.
#[inline]
pub(super) fn find(symbols: &[Symbol], mut found: impl FnMut(Range<usize>)) {
    let opens = |symbol: &Symbol| symbol.is(Kind::Digit) | symbol.is(Kind::Letter);
    let mut end = 0;
    while let Some(skipped) = symbols[end..].iter().position(opens) {
        let start = end + skipped;
        let rest = &symbols[start..];
        end = start + if rest[0].is(Kind::Digit) { number_len(rest) } else { word_len(rest) };
        found(start..end);
    }
}

fn run_len(symbols: &[Symbol], kind: Kind) -> usize {
    symbols.iter().take_while(|symbol| symbol.is(kind)).count()
}

/// The length of the run of `kind` after the separator at `index`; 0 if that is not `separator`.
fn run_after(symbols: &[Symbol], index: usize, separator: u8, kind: Kind) -> usize {
    match symbols.get(index).and_then(|symbol| symbol.ascii()) {
        Some(found) if found == separator => run_len(&symbols[index + 1..], kind),
        _ => 0,
    }
}

/// Letters, with any apostrophes between them.
fn word_len(symbols: &[Symbol]) -> usize {
    let mut len = run_len(symbols, Kind::Letter);
    while let more @ 1.. = run_after(symbols, len, b'\'', Kind::Letter) {
        len += 1 + more;
    }
    len
}

/// Whether the `atom` of `symbols` is a word that the end of a clause follows, as in English.
pub(super) fn ends_clause(symbols: &[Symbol], atom: Range<usize>) -> bool {
    let stop = symbols.get(atom.end).and_then(|symbol| symbol.ascii());
    let goes_on = |symbol: &Symbol| symbol.is(Kind::Digit) || symbol.is(Kind::Letter);
    symbols[atom.start].is(Kind::Letter)
        && atom.len() > 1
        && stop.is_some_and(|stop| b".,:;!?".contains(&stop))
        && !symbols.get(atom.end + 1).is_some_and(goes_on)
}

/// Such as 2024-01-15, 12:30, 1,234,567.89 or 3.11.2.
fn number_len(symbols: &[Symbol]) -> usize {
    let digits_after = |index, separator| run_after(symbols, index, separator, Kind::Digit);
    let mut len = run_len(symbols, Kind::Digit);
    for separator in *b"-/" {
        if let (4, month @ 1..=2) = (len, digits_after(len, separator))
            && let day @ 1..=2 = digits_after(len + 1 + month, separator)
        {
            return len + month + day + 2;
        }
    }
    while !len.is_multiple_of(3) && len < 6 && digits_after(len, b':') == 2 {
        len += 3;
    }
    if len <= 3 {
        while digits_after(len, b',') == 3 {
            len += 4;
        }
    }
    while let more @ 1.. = digits_after(len, b'.') {
        len += 1 + more;
    }
    len
}

#[cfg(test)]
mod tests {
    use crate::model::script::{Alphabet, Script};

    #[test]
    fn finds_numbers_dates_and_words() {
        let script = Script::new(&Alphabet::default());
        let text = "在2024-1-15用1,234.50元1998,200个3-4天9:05:30起don't молоко.x1.";
        let chars: Vec<char> = text.chars().collect();
        let symbols: Vec<_> = script.symbols(text.chars()).collect();
        let mut atoms = Vec::new();
        super::find(&symbols, |atom| atoms.push(String::from_iter(&chars[atom])));
        assert_eq!(atoms.join(" "), "2024-1-15 1,234.50 1998 200 3 4 9:05:30 don't молоко x 1");
    }
}
