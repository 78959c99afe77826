//! What its place in the text adds to the cost of a trained model's word.

use wide::i32x8;

use super::plan::{Plan, Planned};
use super::{Span, WordTable};
use crate::dictionary::WordId;
use crate::dictionary::lexicon::unpack;
use crate::lattice::graph::{Graph, LANES, Place};
use crate::model::features::{CONTEXT_LEN, KNOWN_ROWS, MAX_TAGS, ROW_COUNT};
use crate::model::{COST_PER_STEP, Scorer, cheapest_tags};

/// An unknown word is tried with up to this many tags.
const GUESSES: usize = 3;

/// The tables that price words, borrowed for look-ups.
pub(super) struct Prices<'a> {
    pub scorer: &'a Scorer,
    weights: &'a [i8; CONTEXT_LEN],
    tags: &'a [u8],
    words: WordTable<'a>,
}

impl<'a> Prices<'a> {
    #[inline]
    pub fn new(scorer: &'a Scorer, words: WordTable<'a>) -> Self {
        let weights = scorer.weights.first_chunk().expect("loading checks the length");
        Self { scorer, weights, tags: &scorer.tags, words }
    }

    /// The weight of each tag in a row.
    #[inline(always)]
    fn row(&self, row: u32) -> &'a [i8] {
        &self.weights[row as usize % ROW_COUNT..][..=MAX_TAGS]
    }

    /// Known word `id`, with the weights of `rows` and `span_cost`.
    #[inline(always)]
    fn known(&self, id: usize, end: u32, rows: &[u32], span_cost: i32) -> Span {
        let tag = usize::from(self.tags.get(id).copied().unwrap_or(0));
        let steps: i32 = rows.iter().map(|&row| i32::from(self.row(row)[tag])).sum();
        Span { extra_cost: span_cost + steps * COST_PER_STEP, ..Span::single(id as _, end as _) }
    }

    /// Lists each known word of a span.
    pub fn list_known(&self, plan: &Plan, planned: Planned, spans: &mut Vec<Span>) {
        let (choice, rows) = (planned.choice, plan.known_rows(planned));
        let span_cost = plan.span_cost(self.scorer, &choice);
        spans.extend(unpack(choice.words).map(|id| self.known(id, choice.end, rows, span_cost)));
    }

    /// Adds the known words of a span that are within `width` of its cheapest.
    #[inline(always)]
    pub fn add_known(
        &self,
        plan: &mut Plan,
        planned: Planned,
        width: i32,
        graph: &mut Graph,
        place: Place,
    ) {
        let (choice, rows) = (planned.choice, plan.known_rows(planned));
        let (ids, span_cost) = (unpack(choice.words), plan.span_cost(self.scorer, &choice));
        let (Some(rows), Some(words), Some(tags)) = (
            rows.first_chunk::<KNOWN_ROWS>(),
            self.words.system.get(ids.clone()),
            self.tags.get(ids.clone()),
        ) else {
            // A word with one reading has fewer rows.
            return self.words.add(
                graph,
                place,
                self.known(ids.start, choice.end, rows, span_cost),
            );
        };
        let rows: [_; KNOWN_ROWS] = std::array::from_fn(|index| self.row(rows[index]));
        let (costs, mut least) = (&mut plan.tag_costs.0, i32::MAX);
        for ((cost, word), &tag) in costs.iter_mut().zip(words).zip(tags) {
            let steps: i32 = rows.iter().map(|row| i32::from(row[usize::from(tag)])).sum();
            *cost = word.cost.wrapping_add(span_cost + steps * COST_PER_STEP);
            least = least.min(*cost);
        }
        let limit = if width == i32::MAX { width } else { least.saturating_add(width) };
        let groups = &costs.as_chunks::<LANES>().0[..words.len().div_ceil(LANES)];
        for (index, costs) in groups.iter().enumerate().rev() {
            let kept = !i32x8::from_array(*costs).simd_gt(i32x8::splat(limit)).to_bitmask() as u8;
            let mask = kept & u8::MAX >> ((index + 1) * LANES).saturating_sub(words.len());
            if mask != 0 {
                let first_id = (ids.start + index * LANES) as WordId;
                let added = graph.add(place, choice.end, first_id, mask);
                self.words.copy_from(first_id, added);
                added.iter_mut().zip(costs).for_each(|(word, &cost)| word.cost = cost);
            }
        }
    }

    /// Prices a span as an unknown word. Returns what each tag adds, and the word with a given tag.
    #[inline(always)]
    fn unknown<'p>(
        &self,
        plan: &'p mut Plan,
        planned: Planned,
    ) -> (&'p [i32], impl Fn(usize) -> Span + use<'p>) {
        let Planned { choice, rows: [_, first, last] } = planned;
        let span_cost =
            plan.span_cost(self.scorer, &choice) + self.scorer.unknown_cost(&plan.text, &choice);
        let rows = &plan.rows[first as usize..last as usize];
        let costs = self.scorer.tag_costs(rows, &mut plan.tag_costs);
        (costs, move |tag| Span {
            extra_cost: span_cost + costs[tag],
            ..Span::single(tag as WordId, choice.end as usize)
        })
    }

    /// Lists an unknown word with each tag that no word just listed for its span has.
    pub fn list_unknown(&self, plan: &mut Plan, planned: Planned, spans: &mut Vec<Span>) {
        let mut is_taken = [false; MAX_TAGS + 1];
        for span in spans.iter().rev().take_while(|span| span.end == planned.choice.end) {
            if let Some(&tag) = self.tags.get(span.first_id as usize) {
                is_taken[usize::from(tag)] = true;
            }
        }
        let (costs, word) = self.unknown(plan, planned);
        spans.extend((0..costs.len()).filter(|&tag| !is_taken[tag]).map(word));
    }

    /// Lists an unknown word with the likeliest few tags that are within `width` of the first.
    #[inline(never)]
    pub fn list_likely_unknown(
        &self,
        plan: &mut Plan,
        planned: Planned,
        width: i32,
        spans: &mut Vec<Span>,
    ) {
        let ((costs, word), mut least) = (self.unknown(plan, planned), None);
        let tags = cheapest_tags::<GUESSES>(costs);
        let near = tags.take_while(|&tag| costs[tag] - *least.get_or_insert(costs[tag]) <= width);
        near.for_each(|tag| spans.push(word(tag)));
    }
}
