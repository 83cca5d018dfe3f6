//! Moves of the path alone. It is cut into blocks with one year standing still between two,
//! so that one pass over the years evaluates them all and each still has its own verdict.

use std::ops::Range;

use super::path::{Jump, Path};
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
}

impl BlockMoves {
    pub(super) fn new() -> Self {
        Self { boldness: Step::boldness(), tents: [1.0; TENT_SCALES].map(Step::new), blocks: Vec::new() }
    }

    pub(super) fn tune(&mut self) {
        self.tents.iter_mut().chain([&mut self.boldness]).for_each(Step::tune);
    }

    /// Redraws each block from its Gaussian approximation.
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
        judge(&self.blocks, state, model, &mut self.boldness, random);
    }

    /// Lifts or lowers each block by a tent. Being blind to the density, this gets out of
    /// the places where the approximation is poor, such as an overshoot of K and its crash.
    pub(super) fn tilt(&mut self, state: &mut StockState, model: &StockModel, random: &mut Random) {
        let (scale, years) = (random.below(TENT_SCALES), model.years());
        let (step, spacing) = (&self.tents[scale].clone(), 2 << scale);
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
        judge(&self.blocks, state, model, &mut self.tents[scale], random);
    }

    fn cut(&mut self, years: usize, spacing: usize, random: &mut Random) {
        self.blocks.clear();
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
    state: &mut StockState,
    model: &StockModel,
    step: &mut Step,
    random: &mut Random,
) {
    let StockState { path, candidate, indices, .. } = state;
    for (block, ln_proposal_ratio) in blocks {
        let ln_target = |path: &Path| {
            path.ln_density_in(model, block.clone()) + indices.evidence.ln_likelihood(&path.ln_n, 0.0, block.clone())
        };
        if step.accepts(ln_target(candidate) - ln_target(path) + ln_proposal_ratio, random) {
            path.copy_years(candidate, block.clone());
        }
    }
    path.total(model);
}
