//! Moves of the path alone. It is cut into blocks with one year standing still between two,
//! so that one pass over the years evaluates them all and each still has its own verdict.

use std::ops::Range;

use super::path::Jump;
use super::stock::StockState;
use super::tuning::Step;
use crate::math::Random;
use crate::model::StockModel;

/// Longer blocks of a noisy path are too far from Gaussian to be accepted often.
const NOISY_SPACING: usize = 12;
const TENT_SCALES: usize = 4;

#[derive(Debug, Clone)]
pub(super) struct BlockMoves {
    boldness: Step,
    tents: [Step; TENT_SCALES],
    /// The blocks under way, each with the ln density of its proposal.
    blocks: Vec<(Range<usize>, f64)>,
    gains: Vec<f64>,
}

impl BlockMoves {
    pub(super) fn new() -> Self {
        Self {
            boldness: Step::boldness(),
            tents: [1.0; TENT_SCALES].map(Step::new),
            blocks: Vec::new(),
            gains: Vec::new(),
        }
    }

    pub(super) fn tune(&mut self) {
        self.tents.iter_mut().chain([&mut self.boldness]).for_each(Step::tune);
    }

    /// Redraws each block from its Gaussian approximation.
    #[inline(never)]
    pub(super) fn redraw(&mut self, state: &mut StockState, model: &StockModel, random: &mut Random) {
        self.cut(model.years(), if state.smooth { 4 * NOISY_SPACING } else { NOISY_SPACING }, random);
        let StockState { path, candidate, approximation, indices, .. } = state;
        let boldness = self.boldness.size;
        candidate.jump_from(path, Jump::default());
        approximation.expand(model, path, &indices.evidence, 0.0);
        for (block, forward) in &mut self.blocks {
            *forward = approximation.propose(&mut candidate.ln_n, block.clone(), boldness, random);
        }
        candidate.exponentiate();
        candidate.predict(model);
        approximation.expand(model, candidate, &indices.evidence, 0.0);
        for (block, ln_ratio) in &mut self.blocks {
            *ln_ratio = approximation.ln_proposal(&candidate.ln_n, &path.ln_n, block.clone(), boldness) - *ln_ratio;
        }
        judge(&self.blocks, &mut self.gains, state, model, &mut self.boldness, random);
    }

    /// Lifts or lowers each block by a tent. Being blind to the density, this gets out of
    /// the places where the approximation is poor, such as an overshoot of K and its crash.
    pub(super) fn tilt(&mut self, state: &mut StockState, model: &StockModel, random: &mut Random) {
        let (scale, years) = (random.below(TENT_SCALES), model.years());
        let (step, spacing) = (self.tents[scale].clone(), 2 << scale);
        self.cut(years, spacing, random);
        let StockState { path, candidate, .. } = state;
        candidate.jump_from(path, Jump::default());
        let unit = 2.0 * path.variance.sqrt() / spacing as f64;
        for (block, _) in &self.blocks {
            let slope = unit * step.draw(random);
            for year in block.clone() {
                // Nothing holds down the ends of the path.
                let left = if block.start == 0 { spacing / 2 } else { year + 1 - block.start };
                let right = if block.end == years { spacing / 2 } else { block.end - year };
                candidate.ln_n[year] += slope * left.min(right) as f64;
            }
        }
        candidate.exponentiate();
        candidate.predict(model);
        judge(&self.blocks, &mut self.gains, state, model, &mut self.tents[scale], random);
    }

    fn cut(&mut self, years: usize, spacing: usize, random: &mut Random) {
        self.blocks.clear();
        self.gains.resize(years, 0.0);
        let mut block = 0..random.below(spacing).min(years);
        while block.start < years {
            if !block.is_empty() {
                self.blocks.push((block.clone(), 0.0));
            }
            block = block.end + 1..(block.end + spacing).min(years);
        }
    }
}

/// Takes or refuses each block of the candidate, given the ln ratio of its proposal densities.
fn judge(
    blocks: &[(Range<usize>, f64)],
    gains: &mut [f64],
    state: &mut StockState,
    model: &StockModel,
    step: &mut Step,
    random: &mut Random,
) {
    let StockState { path, candidate, indices, .. } = state;
    // Each year gains from its indices and from the step into it.
    let (old, new) = (indices.evidence.misfits(&path.ln_n, 0.0), indices.evidence.misfits(&candidate.ln_n, 0.0));
    gains.iter_mut().zip(old.zip(new)).for_each(|(gain, (old, new))| *gain = 0.5 * (old - new));
    let (squares, weight) = (path.squared_innovations().zip(candidate.squared_innovations()), 0.5 / path.variance);
    gains[1..].iter_mut().zip(squares).for_each(|(gain, (old, new))| *gain += weight * (old - new));
    if blocks.first().is_some_and(|(block, _)| block.start == 0) {
        candidate.ln_start = model.p.ln_start_kernel(candidate.start(), candidate.variance);
        gains[0] += candidate.ln_start - path.ln_start;
    }
    for (block, ln_proposal_ratio) in blocks {
        // The step into the year after a block depends on the block too.
        let gain: f64 = gains[block.start..gains.len().min(block.end + 1)].iter().sum();
        let penalty = candidate.penalty(model, block.clone()) - path.penalty(model, block.clone());
        if step.accepts(gain - penalty + ln_proposal_ratio, random) {
            path.copy_years(candidate, block.clone());
        }
    }
    path.total(model);
}
