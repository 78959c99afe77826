//! MeCab's input for partial analysis: one pinned word or free stretch a line.

use crate::lattice::{Pin, Pins};

/// Takes one sentence from `lines`, up to `EOS`, an empty line or their end.
pub(super) fn read<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Option<(String, Pins)> {
    let mut lines = lines.peekable();
    lines.peek()?;
    let (mut text, mut pins) = (String::new(), Pins::default());
    let mut start = 0;
    for line in lines.take_while(|line| !matches!(*line, "" | "EOS")) {
        let (surface, pattern) = line.split_once('\t').unwrap_or((line, ""));
        let end = start + surface.chars().count();
        text.push_str(surface);
        pins.boundaries.push(end);
        if !pattern.is_empty() && start < end {
            pins.words.push(Pin { start, end, pattern: pattern.into() });
        }
        start = end;
    }
    Some((text, pins))
}
