//! CoNLL-U, without the dependency columns.

use super::{Analysis, push_number};
use crate::Lattice;
use crate::features::Layout;

pub(super) fn write(of: &Analysis, layout: &Layout, path: &[usize], out: &mut Vec<u8>) {
    // The format has no way to write a sentence without words.
    if path.is_empty() {
        return;
    }
    let (lattice, sentence) = (of.lattice, of.lattice.sentence());
    out.extend_from_slice(b"# sent_id = ");
    push_number(out, of.number);
    if let Some((rank, _)) = of.rank_and_cost {
        out.push(b'-');
        push_number(out, rank);
    }
    out.extend_from_slice(b"\n# text = ");
    out.extend(sentence.text().bytes().map(|byte| if byte == b'\r' { b' ' } else { byte }));
    out.push(b'\n');
    for (place, &index) in path.iter().enumerate() {
        let node = lattice.node(index);
        let (surface, features) = (lattice.surface(node), of.features(index));
        push_number(out, place + 1);
        push_cell(out, surface);
        push_cell(out, layout.lemma(&features).as_deref().unwrap_or(surface));
        push_cell(out, layout.universal_tag(&features).unwrap_or("X"));
        push_cell(out, &layout.tags(&features).join("-"));
        out.extend_from_slice(b"\t_\t_\t_\t_");

        let next = lattice.node(path.get(place + 1).copied().unwrap_or(lattice.eos()));
        let mut notes = Vec::new();
        let before = place.checked_sub(1).map_or(Lattice::BOS, |place| path[place]);
        if let Some(opens) = of.opens_bunsetsu(before, index) {
            notes.push(format!("BunsetuBILabel={}", if opens { 'B' } else { 'I' }));
        }
        if let Some(mark) = of.compound_mark(index) {
            notes.push(format!("Compound={}", mark.column()));
        }
        if let Some(reading) = layout.reading(&features).filter(|it| !it.contains('|')) {
            notes.push(format!("Reading={reading}"));
        }
        if next.start == node.end {
            notes.push("SpaceAfter=No".into());
        }
        push_cell(out, &notes.join("|"));
        out.push(b'\n');
    }
    out.push(b'\n');
}

fn push_cell(out: &mut Vec<u8>, cell: &str) {
    out.push(b'\t');
    let cell = if cell.is_empty() { "_" } else { cell };
    out.extend(cell.bytes().map(|byte| if b"\t\r".contains(&byte) { b' ' } else { byte }));
}
