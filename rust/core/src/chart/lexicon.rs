//! What the grammar knows of words, whichever dictionary they come from.

use rustc_hash::FxHashMap;

use super::classes::{Axis, Classes, Hierarchy};
use super::pattern::{Names, Pattern};
use super::source::Cursor;
use super::text::{Key, key_of};
use crate::Result;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub classes: Classes,
    /// For a marker: the classes of the names that come before it.
    pub before: Classes,
    /// For a marker: the classes of the names that come after it.
    pub after: Classes,
    /// Stands for its general classes together; 0 if it has none.
    pub kind: Key,
}

#[derive(Default)]
pub(super) struct Lexicon {
    /// Many words share each entry.
    entries: Vec<Entry>,
    words: FxHashMap<Key, u32>,
}

impl Lexicon {
    /// Reads a line such as `承接語.p:%政党.f:*政党 = 党 新党`, adding to what the words have.
    pub fn read_line(&mut self, cursor: &mut Cursor, hierarchy: &Hierarchy) -> Result<()> {
        let pattern = Pattern::read(cursor, Names { hierarchy, lexicon: self })?;
        cursor.skip().expect('=')?;
        let mut successors = FxHashMap::default();
        for key in cursor.rest_of_line().map(key_of) {
            let old = self.words.get(&key).copied();
            let new = *successors.entry(old).or_insert_with(|| {
                let mut entry = old.map_or_else(Entry::default, |it| self.entries[it as usize]);
                entry.classes |= pattern.classes(hierarchy);
                entry.before |= pattern.before;
                entry.after |= pattern.after;
                entry.kind = hierarchy.key(entry.classes & hierarchy.axis(Axis::General));
                self.entries.push(entry);
                self.entries.len() as u32 - 1
            });
            self.words.insert(key, new);
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, word: Key) -> Option<&Entry> {
        self.words.get(&word).map(|&index| &self.entries[index as usize])
    }
}
