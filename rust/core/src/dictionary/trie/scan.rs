//! Finds every key of a [`Trie`] in a text.
//!
//! Walking from one position at a time waits on a cache miss and a mispredicted branch at each
//! step. Here the walks from all positions advance together, one character a round and without
//! branches, so that their misses overlap.

use std::hint::select_unpredictable;

use super::{MAX_KEY_LEN_CHAR, ROOT, Trie};
use crate::prefetch::prefetch;

/// How many start positions are scanned together. It bounds the memory taken by a long line.
const BLOCK_LEN: usize = 2048;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Walk {
    offset: u32,
    node: u32,
    /// Where its child by the next character would be.
    slot: u32,
}

#[derive(Clone, Copy, Default)]
struct Hit {
    end: u32,
    value: u32,
    /// The next shorter hit with the same start.
    shorter: u32,
}

/// The keys found in one block of a text. Call [`Scan::reset`] between texts.
#[derive(Default)]
pub(crate) struct Scan {
    block_start: usize,
    /// The longest hit at each position of the block.
    longest: Vec<u32>,
    hits: Vec<Hit>,
    codes: Vec<u32>,
    walks: Vec<Walk>,
}

impl Scan {
    pub fn reset(&mut self) {
        self.longest.clear();
    }

    /// The end and value of each key that starts at `chars[start]`, longest first. `found` is
    /// shown each value well ahead of its turn.
    #[inline(always)]
    pub fn keys_at<F: Fn(u32)>(
        &mut self,
        trie: &Trie,
        chars: &[char],
        start: usize,
        found: F,
    ) -> impl Iterator<Item = (u32, u32)> + use<'_, F> {
        if start.wrapping_sub(self.block_start) >= self.longest.len() {
            let hit_count = self.scan_block(trie, chars, start);
            self.hits[..hit_count].iter().for_each(|hit| found(hit.value));
        }
        let mut next = self.longest[start - self.block_start];
        let hits = &*self.hits;
        std::iter::from_fn(move || {
            let hit = hits.get(next as usize)?;
            next = hit.shorter;
            Some((hit.end, hit.value))
        })
    }

    /// Calls `visit` with the start and value of each key in `chars`.
    pub fn all_keys(&mut self, trie: &Trie, chars: &[char], mut visit: impl FnMut(usize, u32)) {
        for block_start in (0..chars.len()).step_by(BLOCK_LEN) {
            if self.scan_block(trie, chars, block_start) == 0 {
                continue;
            }
            for (offset, mut next) in self.longest.iter().copied().enumerate() {
                while let Some(hit) = self.hits.get(next as usize) {
                    visit(block_start + offset, hit.value);
                    next = hit.shorter;
                }
            }
        }
    }

    /// Returns how many hits there are.
    #[inline(never)]
    fn scan_block(&mut self, trie: &Trie, chars: &[char], block_start: usize) -> usize {
        let (code_of, units) = (&*trie.codes, &*trie.units);
        let chars = &chars[block_start..];
        let block_len = chars.len().min(BLOCK_LEN);
        self.block_start = block_start;
        self.longest.clear();
        self.longest.resize(block_len, NONE);
        let Some(root) = units.first() else { return 0 };
        self.walks.clear();
        let walk = |offset: usize| Walk { offset: offset as u32, node: ROOT, slot: 0 };
        match &trie.filter {
            None => self.walks.extend((0..block_len).map(walk)),
            Some(filter) => {
                let pairs = chars.windows(2).take(block_len).enumerate();
                let likely = pairs.filter(|(_, pair)| filter.may_start(pair[0], pair[1]));
                likely.for_each(|(offset, _)| self.walks.push(walk(offset)));
                if chars.len() == block_len && filter.may_start(chars[block_len - 1], '\0') {
                    self.walks.push(walk(block_len - 1));
                }
            }
        }
        if self.walks.is_empty() {
            return 0;
        }
        let chars = &chars[..chars.len().min(BLOCK_LEN + MAX_KEY_LEN_CHAR)];
        let code = |it: &char| code_of.get(*it as usize).copied().unwrap_or(0);
        // Where walks are few, a code is looked up only when one comes to it.
        let is_sparse = trie.filter.is_some();
        self.codes.clear();
        if !is_sparse {
            self.codes.extend(chars.iter().map(code));
        }
        // No key has code 0, so the last of these ends every walk.
        self.codes.resize(chars.len() + 1, 0);
        for walk in &mut self.walks {
            let at = walk.offset as usize;
            walk.slot =
                root.base.wrapping_add(if is_sparse { code(&chars[at]) } else { self.codes[at] });
        }

        let (codes, longest, mut walks) = (&mut *self.codes, &mut *self.longest, &mut *self.walks);
        let mut hit_count = 0;
        for depth in 0..MAX_KEY_LEN_CHAR {
            if walks.is_empty() {
                break;
            }
            if self.hits.len() < hit_count + walks.len() {
                self.hits.resize(hit_count + walks.len(), Hit::default());
            }
            if is_sparse {
                for at in walks.iter().map(|walk| walk.offset as usize + depth + 1) {
                    codes[at] = chars.get(at).map_or(0, code);
                }
            }
            let (hits, next_codes) = (&mut *self.hits, &codes[depth + 1..]);
            let end_at_offset_zero = (block_start + depth + 1) as u32;
            let mut alive = 0;
            for index in 0..walks.len() {
                let Walk { offset, node, slot } = walks[index];
                let unit = units[(slot as usize).min(units.len() - 1)];
                let stepped = unit.parent == node;
                let code = next_codes[offset as usize];
                let goes_on = stepped & (code != 0) & (unit.child_bits >> (code % 32) & 1 != 0);
                let next_slot = unit.base.wrapping_add(code);
                prefetch(units, select_unpredictable(goes_on, next_slot, slot) as usize);
                walks[alive] = Walk { offset, node: slot, slot: next_slot };
                alive += usize::from(goes_on);

                let found = stepped & (unit.value != 0);
                let longest = &mut longest[offset as usize];
                let end = end_at_offset_zero + offset;
                hits[hit_count] = Hit { end, value: unit.value, shorter: *longest };
                *longest = select_unpredictable(found, hit_count as u32, *longest);
                hit_count += usize::from(found);
            }
            walks = &mut walks[..alive];
        }
        hit_count
    }
}
