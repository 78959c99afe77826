//! Marks the structure of compound nouns on the words of an analysis.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::chart::{Parser, Tree, Workspace};
use crate::lattice::Pins;
use crate::{Lattice, Result};

/// Finds the compounds that a [`Printer`](super::Printer) marks.
pub struct Compounds {
    parser: Arc<Parser>,
    flat_count: AtomicUsize,
}

impl Compounds {
    /// `parser` must have the printer's analyzer.
    pub fn new(parser: Arc<Parser>) -> Self {
        Self { parser, flat_count: AtomicUsize::new(0) }
    }

    /// How many compounds have been too long to parse.
    pub fn flat_count(&self) -> usize {
        self.flat_count.load(Relaxed)
    }

    pub(super) fn find(
        &self,
        lattice: &mut Lattice,
        workspace: &mut Workspace,
        text: &str,
        pins: &Pins,
    ) -> Result<Found> {
        let trees = self.parser.find(lattice, workspace, text, pins, false)?;
        self.flat_count.fetch_add(trees.iter().filter(|tree| tree.flat).count(), Relaxed);
        let words = trees.iter().flat_map(|tree| tree.words(0));
        let marks =
            words.map(|(word, opened, closed)| Mark { start: word.chars.start, opened, closed });
        Ok(Found { marks: marks.collect(), trees })
    }
}

/// The compounds of one sentence.
pub(super) struct Found {
    pub trees: Vec<Tree>,
    marks: Vec<Mark>,
}

impl Found {
    /// The mark of node `index`, if it is in a compound.
    pub fn mark(&self, lattice: &Lattice, index: usize) -> Option<Mark> {
        let start = lattice.sentence().offset_char(lattice.node(index).start);
        self.marks.binary_search_by_key(&start, |mark| mark.start).ok().map(|at| self.marks[at])
    }
}

/// How many brackets open before a word and close after it.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    start: u32,
    opened: usize,
    closed: usize,
}

impl Mark {
    /// Such as `[[*` or `*]`, where the star stands for the word.
    pub fn column(self) -> String {
        format!("{}*{}", "[".repeat(self.opened), "]".repeat(self.closed))
    }

    /// Marks the word that was printed at `out[from..]`: a whole line gets one more column, and
    /// anything else is put in the brackets.
    pub fn apply(self, out: &mut Vec<u8>, from: usize) {
        if out[from..].ends_with(b"\n") {
            let end = out.len() - 1;
            out.splice(end..end, format!("\t{}", self.column()).bytes());
        } else {
            let end = from + out[from..].trim_ascii_end().len();
            out.splice(end..end, std::iter::repeat_n(b']', self.closed));
            out.splice(from..from, std::iter::repeat_n(b'[', self.opened));
        }
    }
}
