//! Moves of the path alone. It is cut into blocks with one year standing still between two,
//! so that one pass over the years evaluates them all and each still has its own verdict.

use std::ops::Range;

use super::newton::Around;
use super::path::Point;
use super::stock::StockState;
use super::target::StockTarget;
use super::tuning::Step;
use crate::math::RandomLanes;
use crate::math::lanes::{self, Lanes, ZERO, square};

/// Longer blocks of a noisy path are too far from Gaussian to be accepted often.
const NOISY_SPACING: usize = 12;
const TENT_SCALES: usize = 4;
const OVER_THE_BRINK: Lanes = Lanes::splat(1e12);

#[derive(Debug, Clone)]
pub(super) struct BlockMoves {
    boldness: Step,
    tents: [Step; TENT_SCALES],
    /// The blocks under way, each with the ln density of its proposal.
    blocks: Vec<(Range<usize>, Lanes)>,
    gains: Vec<Lanes>,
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

    /// Redraws each block from its Gaussian approximation, and leaves the state's innovations up to date.
    #[inline(never)]
    pub(super) fn redraw(&mut self, state: &mut StockState, target: &StockTarget, random: &mut RandomLanes) {
        self.cut(target.states(), if state.smooth { 4 * NOISY_SPACING } else { NOISY_SPACING }, random);
        let StockState { point, shape, prediction, staged, approximation, indices, .. } = state;
        let boldness = self.boldness.size as f32;
        let parameters = &point.parameters;
        let evidence = &indices.evidence;
        prediction.make(shape, &shape.catch, target, parameters);
        staged.shape.ln_n.copy_from_slice(&shape.ln_n);
        let around = Around { target, parameters, shape, prediction, evidence };
        for (block, forward) in &mut self.blocks {
            *forward = approximation.propose(around, &mut staged.shape.ln_n, block.clone(), boldness, random);
        }
        staged.shape.exponentiate();
        staged.prediction.make(&staged.shape, &shape.catch, target, parameters);
        let around = Around { shape: &staged.shape, prediction: &staged.prediction, ..around };
        for (block, ln_ratio) in &mut self.blocks {
            *ln_ratio = approximation.ln_proposal(around, &shape.ln_n, block.clone(), boldness) - *ln_ratio;
        }
        judge(&self.blocks, &mut self.gains, state, target, &mut self.boldness, random);
    }

    /// Lifts or lowers each block by a tent. Being blind to the density, this gets out of the places where the
    /// approximation is poor, such as an overshoot of K and its crash. It needs the innovations up to date.
    #[inline(never)]
    pub(super) fn tilt(&mut self, state: &mut StockState, target: &StockTarget, random: &mut RandomLanes) {
        let scale = random.below(TENT_SCALES);
        let years = target.states();
        let step = self.tents[scale].clone();
        let spacing = 2 << scale;
        self.cut(years, spacing, random);
        let StockState { point, shape, staged, .. } = state;
        staged.shape.ln_n.copy_from_slice(&shape.ln_n);
        let unit = point.parameters.variance.sqrt() * (2.0 / spacing as f32);
        for (block, _) in &self.blocks {
            let slope = unit * step.strides(random);
            for year in block.clone() {
                // Nothing holds down the ends of the path.
                let left = if block.start == 0 { spacing / 2 } else { year + 1 - block.start };
                let right = if block.end == years { spacing / 2 } else { block.end - year };
                staged.shape.ln_n[year] += slope * left.min(right) as i32 as f32;
            }
        }
        staged.shape.exponentiate();
        staged.prediction.make(&staged.shape, &shape.catch, target, &point.parameters);
        judge(&self.blocks, &mut self.gains, state, target, &mut self.tents[scale], random);
    }

    fn cut(&mut self, years: usize, spacing: usize, random: &mut RandomLanes) {
        self.blocks.clear();
        self.gains.resize(years, ZERO);
        let mut block = 0..random.below(spacing).min(years);
        while block.start < years {
            if !block.is_empty() {
                self.blocks.push((block.clone(), ZERO));
            }
            block = block.end + 1..(block.end + spacing).min(years);
        }
    }
}

/// Takes or refuses each block of the staged shape, given the ln ratio of its proposal densities.
#[inline(never)]
fn judge(
    blocks: &[(Range<usize>, Lanes)],
    gains: &mut [Lanes],
    state: &mut StockState,
    target: &StockTarget,
    step: &mut Step,
    random: &mut RandomLanes,
) {
    let StockState { point, shape, prediction, staged, indices, .. } = state;
    let (parameters, mut ln_start) = (point.parameters, point.ln_start);
    // Each year gains from its indices and from the step into it.
    let steps = prediction.innovations.iter().zip(&staged.prediction.innovations);
    let weight = 0.5 / parameters.variance;
    for ((gain, seen), (&old, &new)) in
        gains.iter_mut().zip(indices.evidence.gains(&shape.ln_n, &staged.shape.ln_n)).zip(steps)
    {
        // Rounding can tip a year that stands at the brink of collapse over it. Any way back is then taken.
        *gain = seen + weight * (old.is_nan().bitselect(OVER_THE_BRINK, square(old)) - square(new));
    }
    let timed = indices.evidence.step_gains(&shape.ln_n, &staged.shape.ln_n);
    gains[1..].iter_mut().zip(timed).for_each(|(gain, more)| *gain += more);
    for (block, ln_proposal_ratio) in blocks {
        // The step into the year after a block depends on the block too.
        let reach = block.start..gains.len().min(block.end + 1);
        let new_start = if block.start == 0 { staged.shape.ln_start(target, &parameters) } else { ln_start };
        let gain = lanes::sum(gains[reach.clone()].iter().copied()) + (new_start - ln_start);
        let penalty = staged.shape.penalty(target, &parameters, block.clone())
            - shape.penalty(target, &parameters, block.clone());
        let accepted = step.verdicts(gain - penalty + *ln_proposal_ratio, random);
        shape.take(accepted, &staged.shape, block.clone());
        lanes::take_all(accepted, &mut prediction.innovations[reach.clone()], &staged.prediction.innovations[reach]);
        lanes::take(accepted, &mut ln_start, new_start);
    }
    *point = Point::new(shape, target, parameters, prediction.squares(), ln_start);
}
