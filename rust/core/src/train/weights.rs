//! The weights of the second stage, as costs in nats, with AdaGrad's state.

use bytemuck::{Pod, Zeroable};

use crate::model::features::CONTEXT_LEN;
use crate::model::fixed::FIXED_LEN;
use crate::model::{COST_PER_NAT, COST_PER_STEP, Model, Scales};
use crate::prefetch::prefetch;

/// Where the weights of [`fixed`](crate::model::fixed) features start; context rows come first.
pub(super) const FIXED: u32 = CONTEXT_LEN as u32;
/// The indices of the [`Scales`].
pub(super) const BOUNDARIES: u32 = FIXED + FIXED_LEN as u32;
pub(super) const BASE_WORDS: u32 = BOUNDARIES + 1;
pub(super) const BASE_CONNECTIONS: u32 = BOUNDARIES + 2;
const LEN: usize = BASE_CONNECTIONS as usize + 1;
const NATS_PER_STEP: f32 = COST_PER_STEP as f32 / COST_PER_NAT;

/// Indices of weights, each with a term of the gradient of the loss.
pub(super) type Gradient = Vec<(u32, f32)>;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Weight {
    cost: f32,
    squared_gradients: f32,
}

pub(super) struct Weights {
    cells: Vec<Weight>,
    /// The mean of the costs at the ends of the epochs so far, later ones counting more.
    means: Vec<f32>,
    epochs: usize,
    rate: f32,
}

impl Weights {
    /// Starts from those of `model`. `rate` is the most that one step can move a weight.
    pub fn new(model: &Model, rate: f32) -> Self {
        let mut cells = vec![Weight::zeroed(); LEN];
        let context = model.context.iter().map(|&steps| i16::from(steps));
        for (cell, steps) in cells.iter_mut().zip(context.chain(model.fixed.iter().copied())) {
            cell.cost = f32::from(steps) * NATS_PER_STEP;
        }
        let Scales { boundaries, base_words, base_connections } = model.scales;
        let scales = cells[BOUNDARIES as usize..].iter_mut();
        for (cell, cost) in scales.zip([boundaries, base_words, base_connections]) {
            // A scale touches every word, so its first steps must be short.
            *cell = Weight { cost, squared_gradients: 1e4 };
        }
        Self { cells, means: vec![0.0; LEN], epochs: 0, rate }
    }

    #[inline(always)]
    pub fn cost(&self, index: u32) -> f32 {
        self.cells[index as usize].cost
    }

    #[inline(always)]
    pub fn sum(&self, indices: &[u32]) -> f32 {
        indices.iter().map(|&index| self.cost(index)).sum()
    }

    /// Adds the weights of a context row to the `costs` of the tags.
    #[inline]
    pub fn add_row(&self, row: u32, costs: &mut [f32]) {
        let cells = &self.cells[row as usize..];
        costs.iter_mut().zip(cells).for_each(|(cost, cell)| *cost += cell.cost);
    }

    #[inline(always)]
    pub fn prefetch(&self, index: u32) {
        prefetch(&self.cells, index as usize);
    }

    pub fn step(&mut self, gradient: &[(u32, f32)]) {
        const AHEAD: usize = 16;
        for (at, &(index, term)) in gradient.iter().enumerate() {
            self.prefetch(gradient.get(at + AHEAD).map_or(0, |later| later.0));
            let cell = &mut self.cells[index as usize];
            cell.squared_gradients += term * term;
            cell.cost -= self.rate * term / (cell.squared_gradients + 1.0).sqrt();
        }
    }

    pub fn end_epoch(&mut self) {
        self.epochs += 1;
        let share = 2.0 / (self.epochs + 1) as f32;
        let pairs = self.means.iter_mut().zip(&self.cells);
        pairs.for_each(|(mean, cell)| *mean += share * (cell.cost - *mean));
    }

    /// Runs `work` with the means in place of the costs.
    pub fn with_means<R>(&mut self, work: impl FnOnce(&Self) -> R) -> R {
        let swap = |weights: &mut Self| {
            let pairs = weights.means.iter_mut().zip(&mut weights.cells);
            pairs.for_each(|(mean, cell)| std::mem::swap(mean, &mut cell.cost));
        };
        swap(self);
        let result = work(self);
        swap(self);
        result
    }

    /// Quantises the means into `model`.
    pub fn store(&self, model: &mut Model) {
        let steps = |cost: &f32| (cost / NATS_PER_STEP).round();
        let (context, rest) = self.means.split_at(CONTEXT_LEN);
        let (fixed, scales) = rest.split_at(FIXED_LEN);
        model.context = context.iter().map(|cost| steps(cost) as i8).collect();
        model.fixed = fixed.iter().map(|cost| steps(cost) as i16).collect();
        // Boundary scores must count for something, or atoms would not hold.
        let boundaries = scales[0].max(0.1);
        model.scales = Scales { boundaries, base_words: scales[1], base_connections: scales[2] };
    }
}
