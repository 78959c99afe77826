//! Scores each gap between characters from the character and script n-grams around it.
//!
//! A model that labels each character S, B, I or E has only two degrees of freedom a character:
//! the cost of a cut before it, and what is added if it is a word alone. An n-gram is looked up
//! once, and its row holds both for each of the positions that it bears on.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

use super::atoms;
use super::features::mix;
use super::script::{Symbol, Text};
use crate::dictionary::container::Table;
use crate::prefetch::prefetch;

/// The unit of [`Gap`]s and of the rows that add up to them.
pub(crate) const STEPS_PER_NAT: f32 = 10.0;
/// How many n-grams are centred on a character.
pub(crate) const NGRAMS: usize = 4;
/// A row starts this many positions before the character that its n-gram is centred on.
pub(crate) const REACH: usize = 2;
const POSITIONS: usize = 2 * REACH + 2;
/// The cost of a cut inside an atom: out of any beam, yet finite for pins and forced words.
const ATOM_CUT: i16 = 600;
/// The cost of a cut between a word in letters and a full stop, which corpora seldom show.
const CLAUSE_CUT: i16 = -60;
const BUCKET_LEN: usize = 4;

/// For each of six positions, the cost of a cut and of a word of one character.
pub(crate) type Row = [i8; 2 * POSITIONS];

/// The costs at the position before a character.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Gap {
    /// Of a word starting here.
    pub cut: i16,
    /// Added if that word has one character.
    pub alone: i16,
}

impl Gap {
    pub fn is_in_atom(self) -> bool {
        self.cut == ATOM_CUT
    }

    /// The cost of a word of `len` characters that starts here.
    #[inline(always)]
    pub fn word(self, len: usize) -> i32 {
        i32::from(self.cut) + if len == 1 { self.alone.into() } else { 0 }
    }
}

/// The keys of the unigram, bigram, trigram and script trigram centred on a character.
#[inline(always)]
pub(crate) fn keys([before, own, after]: [Symbol; 3]) -> [u32; NGRAMS] {
    let pair = u64::from(own.0) << 32 | u64::from(after.0);
    let repeats = u32::from(before == own) | u32::from(own == after) << 1;
    let repeats = repeats | u32::from(before == after) << 2;
    let kinds = before.kind() << 12 | own.kind() << 8 | after.kind() << 4 | repeats;
    let trigram = mix(u64::from(before.0) << 8, pair);
    [mix(1, own.0.into()), mix(2, pair), trigram, mix(3, kinds.into())].map(|key| key as u32)
}

/// The n-grams that share a cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Bucket {
    keys: [u32; BUCKET_LEN],
    rows: [Row; BUCKET_LEN],
}

impl Bucket {
    /// The row of `key` as an integer; zero if there is none.
    #[inline(always)]
    fn row(&self, key: u32) -> u128 {
        let [first, second, third, fourth] = self.keys.map(|it| usize::from(it == key));
        let mut bytes = [0; 16];
        let row = &self.rows[(second + 2 * third + 3 * fourth) % BUCKET_LEN];
        bytes[..size_of::<Row>()].copy_from_slice(bytemuck::cast_slice(row));
        select_unpredictable(first | second | third | fourth != 0, u128::from_le_bytes(bytes), 0)
    }
}

/// A hash table of n-grams in which a look-up reads one cache line.
pub(crate) struct Ngrams(pub Table<Bucket>);

impl Ngrams {
    /// Where a bucket overflows, as one in forty does, its weakest rows are left out.
    pub fn new(rows: &[(u32, Row)]) -> Self {
        let mut rows = rows.to_vec();
        let strength = |row: &Row| row.iter().map(|&it| i32::from(it).abs()).sum::<i32>();
        rows.sort_by_cached_key(|(_, row)| Reverse(strength(row)));
        let mut buckets = vec![Bucket::zeroed(); rows.len() * 5 / 8 + 256];
        let mut lens = vec![0; buckets.len()];
        for (key, row) in rows {
            let index = bucket_of(key, buckets.len());
            if lens[index] < BUCKET_LEN {
                (buckets[index].keys[lens[index]], buckets[index].rows[lens[index]]) = (key, row);
                lens[index] += 1;
            }
        }
        Self(buckets.into())
    }

    /// Fills `gaps` with one for each character of `text`.
    pub fn score(&self, text: &Text, gaps: &mut Vec<Gap>) {
        // The weights are added as unsigned bytes in 16-bit lanes of one wide integer.
        const LOW_BYTES: u128 = 0x00FF_00FF_00FF_00FF_00FF_00FF;
        const SIGNS: u128 = 0x8080_8080_8080_8080_8080_8080;
        const BIAS: i16 = (0x80 * NGRAMS * POSITIONS) as i16;
        /// What blank rows before the text would have left in the lanes.
        const BLANK: u128 = 0x0200_0400_0600_0800_0A00;
        /// How many characters' rows are on their way from memory at once.
        const AHEAD: usize = 8;

        let (buckets, len) = (&*self.0, text.len());
        let (mut cuts, mut alones) = (BLANK, BLANK);
        let mut pending = [[0; NGRAMS]; AHEAD];
        let mut trigrams = text.trigrams();
        gaps.clear();
        gaps.resize(len, Gap::default());
        for step in 0..len + REACH + AHEAD {
            let slot = &mut pending[step % AHEAD];
            let due = std::mem::replace(slot, trigrams.next().map_or([0; NGRAMS], keys));
            slot.iter().for_each(|&key| prefetch(buckets, bucket_of(key, buckets.len())));
            if step < AHEAD {
                continue;
            }
            for key in due {
                let bucket = buckets.get(bucket_of(key, buckets.len()));
                let row = bucket.map_or(0, |bucket| bucket.row(key)) ^ SIGNS;
                cuts += row & LOW_BYTES;
                alones += row >> 8 & LOW_BYTES;
            }
            if let Some(gap) = gaps.get_mut(step.wrapping_sub(AHEAD + REACH)) {
                *gap = Gap { cut: cuts as i16 - BIAS, alone: alones as i16 - BIAS };
            }
            (cuts, alones) = (cuts >> 16, alones >> 16);
        }
        if let Some(first) = gaps.first_mut() {
            first.cut = 0;
        }
        atoms::find(text.symbols(), |atom| {
            gaps[atom.start + 1..atom.end].iter_mut().for_each(|gap| gap.cut = ATOM_CUT);
            if atoms::ends_clause(text.symbols(), atom.clone()) {
                gaps[atom.end].cut = gaps[atom.end].cut.min(CLAUSE_CUT);
            }
        });
    }
}

#[inline(always)]
fn bucket_of(key: u32, count: usize) -> usize {
    ((u64::from(key) * count as u64) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::script::{Alphabet, Script};

    #[test]
    fn adds_each_row_at_its_place() {
        let mut text = Text::default();
        text.read(&Script::new(&Alphabet::default()), &['甲', '乙', '丙', '丁'], &[]);
        let keys: Vec<_> = text.trigrams().map(keys).collect();
        let unigram = (keys[0][0], [9, 9, 9, 9, 9, 1, 2, 3, -128, 127, 4, 5]);
        let bigram = (keys[3][1], [10, 20, 0, 0, -7, -8, 9, 9, 9, 9, 9, 9]);
        let mut gaps = Vec::new();
        Ngrams::new(&[unigram, bigram]).score(&text, &mut gaps);
        let expected = [(0, 1), (2 + 10, 3 + 20), (-128, 127), (4 - 7, 5 - 8)];
        assert_eq!(gaps, expected.map(|(cut, alone)| Gap { cut, alone }));
    }
}
