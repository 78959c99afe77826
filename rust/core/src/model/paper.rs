//! The candidates of Hou et al.'s model.

use super::beam::{Beam, Choice};
use super::script::{Kind, Text};

/// Every string of up to this many characters is a candidate.
const MAX_UNKNOWN_LEN: usize = 5;

/// Appends the `known` words at `start` and the short strings there, each to be tried with every
/// tag. Punctuation is never part of a longer unknown word.
pub(crate) fn choose(
    text: &Text,
    beam: &mut Beam,
    start: usize,
    known: &[(u32, u32)],
    choices: &mut Vec<Choice>,
) {
    let (first, symbols) = (choices.len(), text.symbols());
    let mut last = start;
    for end in (start + 1..=text.len()).filter(|&end| !beam.is_closed(end)) {
        if last > start && end - start > MAX_UNKNOWN_LEN {
            break;
        }
        last = end;
        choices.push(Choice { guessed: true, ..Choice::new(start, end, known) });
        if beam.is_wall(end) || symbols[start].is(Kind::Mark) || symbols[end].is(Kind::Mark) {
            break;
        }
    }
    let longer = known.iter().map(|hit| hit.0 as usize).filter(|&end| end > last);
    choices.extend(longer.map(|end| Choice { guessed: true, ..Choice::new(start, end, known) }));
    choices[first..].iter().for_each(|choice| beam.reach(choice.end as usize));
}
