//! Finds context ids for a word that has only tags, from the dictionary's words with those tags.

use std::cmp::Reverse;

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::Entry;
use crate::features::fields;

/// The words that share their context ids and their coarsest tag.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TagClass {
    /// The index of one such word.
    pub example: u32,
    pub word_count: u32,
}

/// The classes of `entries`, sorted by the features of their examples.
pub(crate) fn classify(entries: &[Entry]) -> Vec<TagClass> {
    let mut classes = FxHashMap::default();
    for (entry, example) in entries.iter().zip(0..) {
        let coarsest = entry.features.split(',').next();
        let key = (entry.word.left_id, entry.word.right_id, entry.pos_id, coarsest);
        classes.entry(key).or_insert(TagClass { example, word_count: 0 }).word_count += 1;
    }
    let mut classes: Vec<TagClass> = classes.into_values().collect();
    classes.sort_by_cached_key(|class| {
        (fields(&entries[class.example as usize].features).collect::<Vec<_>>(), class.example)
    });
    classes
}

/// An example of the largest class among those that share most leading fields with `wanted`, and
/// how many fields that is. `None` if not even the first is shared.
pub(crate) fn closest<F: AsRef<str>>(
    mut classes: &[TagClass],
    features_of: impl Fn(usize) -> F,
    wanted: &str,
) -> Option<(usize, usize)> {
    let mut shared = 0;
    for (level, field) in fields(wanted).enumerate() {
        let order = |class: &TagClass| {
            fields(features_of(class.example as usize).as_ref())
                .nth(level)
                .as_deref()
                .cmp(&Some(&*field))
        };
        let from = &classes[classes.partition_point(|class| order(class).is_lt())..];
        let same = &from[..from.partition_point(|class| order(class).is_le())];
        if same.is_empty() {
            break;
        }
        (classes, shared) = (same, level + 1);
    }
    let largest = classes.iter().min_by_key(|class| Reverse(class.word_count))?;
    (shared > 0).then_some((largest.example as usize, shared))
}
