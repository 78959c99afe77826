//! The candidates of a trained model, each with what its place in the text adds to its cost.

use super::plan::{Plan, Planned};
use super::{Candidates, Scratch, Span};
use crate::dictionary::lexicon::unpack;
use crate::dictionary::{Word, WordId};
use crate::lattice::FIRST_PINNED_WORD;
use crate::model::beam::Choice;
use crate::model::{COST_PER_STEP, Method, Scorer, cheapest_tags};

/// An unknown word is tried with up to this many tags.
const GUESSES: usize = 3;

/// The tables that price words, borrowed for look-ups.
#[derive(Clone, Copy)]
struct Prices<'a> {
    scorer: &'a Scorer,
    weights: &'a [i8],
    tags: &'a [u8],
    words: &'a [Word],
}

impl<'a, const LIMITED: bool> Candidates<'a, LIMITED> {
    #[inline(always)]
    fn prices(&self, scorer: &'a Scorer) -> Prices<'a> {
        Prices { scorer, weights: &scorer.weights, tags: &scorer.tags, words: self.words.system }
    }

    /// Lists the words that start at `start`.
    #[inline(never)]
    pub(super) fn list_trained(&mut self, scorer: &'a Scorer, start: usize) {
        if start >= self.scratch.plan.frontier {
            self.plan_stretch(scorer, start);
        }
        self.scratch.spans.clear();
        if self.analyzer.user.is_some() {
            self.add_user_words(scorer, start);
        }
        if LIMITED && !self.limits.pins_at(start).is_empty() {
            return self.list_pinned(scorer, start);
        }
        let prices = self.prices(scorer);
        let Scratch { plan, spans, .. } = self.scratch;
        let every_tag = scorer.method != Method::Lattice;
        let width = if every_tag || plan.is_thorough(start) {
            i32::MAX
        } else {
            scorer.effort.reading_width
        };
        while plan.planned.get(plan.cursor).is_some_and(|it| (it.choice.start as usize) < start) {
            plan.cursor += 1;
        }
        for index in plan.cursor..plan.planned.len() {
            let planned = plan.planned[index];
            if planned.choice.start as usize != start {
                break;
            }
            prices.add_known(plan, planned, width, spans);
            if planned.choice.guessed {
                prices.add_unknown(plan, planned, (!every_tag).then_some(width), spans);
            }
        }
        if spans.is_empty() {
            // Only a damaged file comes to this.
            self.add_last_resort(start);
        }
    }

    /// The user's words pay for the cut before them, and nothing for the gaps inside them.
    fn add_user_words(&mut self, scorer: &Scorer, start: usize) {
        let Scratch { plan, user, spans, .. } = self.scratch;
        let Some(lexicon) = &self.analyzer.user else { return };
        if plan.user_starts.binary_search(&(start as u32)).is_err() {
            return;
        }
        let extra_cost = scorer.boundary_cost(plan.gaps[start].cut.max(0).into()) as i32;
        let first_id = self.words.system.len() as WordId;
        let hits = user.keys_at(&lexicon.trie, self.sentence.chars(), start, drop);
        spans.extend(hits.map(|(end, it)| Span { extra_cost, ..Span::unpack(it, first_id, end) }));
        self.drop_excluded(start, 0);
    }

    /// For each pin, the known words that fit it; or else the unknown ones; or else a blank word.
    #[cold]
    fn list_pinned(&mut self, scorer: &'a Scorer, start: usize) {
        let (prices, planned) = (self.prices(scorer), &self.scratch.plan.planned);
        let [first, last] = [start, start + 1]
            .map(|position| planned.partition_point(|it| (it.choice.start as usize) < position));
        for index in first..last {
            let Scratch { plan, spans, .. } = self.scratch;
            let (planned, from) = (plan.planned[index], spans.len());
            prices.add_known(plan, planned, i32::MAX, spans);
            self.drop_excluded(start, from);
            let Scratch { plan, spans, .. } = self.scratch;
            if planned.choice.guessed || spans.iter().all(|it| it.end != planned.choice.end) {
                let from = spans.len();
                prices.add_unknown(plan, planned, None, spans);
                self.drop_excluded(start, from);
            }
        }
        let Scratch { plan, spans, .. } = self.scratch;
        for index in self.limits.pins_at(start) {
            let end = self.limits.words[index].end;
            if spans.iter().all(|span| span.end as usize != end) {
                let extra_cost = plan.span_cost(scorer, &Choice::new(start, end, &[]));
                let id = FIRST_PINNED_WORD + index as WordId;
                spans.push(Span { extra_cost, ..Span::single(id, end) });
            }
        }
    }
}

impl Prices<'_> {
    /// Adds the known words of a span that are within `width` of its cheapest.
    #[inline(always)]
    fn add_known(self, plan: &mut Plan, planned: Planned, width: i32, spans: &mut Vec<Span>) {
        let Planned { choice, rows: [first, last, _] } = planned;
        let (ids, rows) = (unpack(choice.words), &plan.rows[first as usize..last as usize]);
        let (Some(words), Some(tags)) = (self.words.get(ids.clone()), self.tags.get(ids.clone()))
        else {
            return;
        };
        let span_cost = plan.span_cost(self.scorer, &choice);
        let extra_cost = |&tag: &u8| {
            let weight = |&row: &u32| i32::from(self.weights[row as usize + usize::from(tag)]);
            span_cost + rows.iter().map(weight).sum::<i32>() * COST_PER_STEP
        };
        let span =
            |id, extra_cost| Span { extra_cost, ..Span::single(id as WordId, choice.end as _) };
        if let [only] = tags {
            return spans.push(span(ids.start, extra_cost(only)));
        }
        let extras = &mut plan.tag_costs;
        extras.clear();
        extras.extend(tags.iter().map(extra_cost));
        let costs =
            || extras.iter().zip(words).map(|(extra, word)| extra.saturating_add(word.cost));
        let limit = costs().min().unwrap_or(0).saturating_add(width);
        let mut kept_tag = None;
        for (((cost, &extra), id), &tag) in costs().zip(&*extras).zip(ids).zip(tags) {
            let is_kept = cost <= limit || width == i32::MAX;
            match spans.last_mut() {
                // Neighbours with one tag have one extra cost, so the search can take them at once.
                Some(last) if is_kept && kept_tag == Some(tag) => last.count += 1,
                _ if is_kept => spans.push(span(id, extra)),
                _ => {}
            }
            kept_tag = is_kept.then_some(tag);
        }
    }

    /// Adds an unknown word with the tags that the span has no known word for: all of them, or the
    /// likeliest few that are within `width` of the first.
    fn add_unknown(
        self,
        plan: &mut Plan,
        planned: Planned,
        width: Option<i32>,
        spans: &mut Vec<Span>,
    ) {
        const TAKEN: i32 = i32::MAX;
        let Planned { choice, rows: [_, first, last] } = planned;
        let span_cost =
            plan.span_cost(self.scorer, &choice) + self.scorer.unknown_cost(&plan.text, &choice);
        let costs = &mut plan.tag_costs;
        self.scorer.tag_costs(&plan.rows[first as usize..last as usize], costs);
        for span in spans.iter().rev().take_while(|span| span.end == choice.end) {
            let tag = self.tags.get(span.first_id as usize);
            if let Some(cost) = tag.and_then(|&tag| costs.get_mut(usize::from(tag))) {
                *cost = TAKEN;
            }
        }
        let is_free = |&tag: &usize| costs[tag] != TAKEN;
        let span = |tag: usize| Span {
            extra_cost: span_cost + costs[tag],
            ..Span::single(tag as WordId, choice.end as usize)
        };
        let Some(width) = width else {
            return spans.extend((0..costs.len()).filter(is_free).map(span));
        };
        let mut least = None;
        let tags = cheapest_tags::<GUESSES>(costs).filter(is_free);
        let near = tags.take_while(|&tag| costs[tag] - *least.get_or_insert(costs[tag]) <= width);
        spans.extend(near.map(span));
    }
}
