//! How a stock's whole state has gone with the group's r in the chains' past.
//!
//! A smooth path holds its r, and so the group's. Shifted along these regressions, the path keeps its own noise, which
//! a fresh one would not. Were the posterior Gaussian, r_mean would then move as if the stocks were integrated out.

use super::dynamics::Jump;
use super::group::Pool;
use super::stock::StockState;
use super::target::StockTarget;
use crate::math::lanes::{self, LANES, Lanes, ONE, ZERO, splat};

/// r on the pool's scale, ln K, the level and the ln process variance come before the years.
const PARAMETERS: usize = 4;

#[derive(Debug, Clone)]
pub(super) struct Drift {
    /// Sums over the past of each coordinate, and of its product with the pool's centre. The last two are 1 and that centre.
    sums: Vec<[Lanes; 2]>,
    slopes: Vec<Lanes>,
}

impl Drift {
    pub(super) fn new(target: &StockTarget) -> Self {
        let count = PARAMETERS + target.states();
        Self { sums: vec![[ZERO; 2]; count + 2], slopes: vec![ZERO; count] }
    }

    pub(super) fn observe(&mut self, state: &StockState, pool: Pool) {
        let (own, centre) = (&state.point.parameters, pool.scaled(pool.mean));
        // The indices pin the shape's height, so a change of that belongs to the level.
        let height = state.indices.height(&state.shape.ln_n);
        let parameters = [pool.scaled(own.r), own.ln_k, own.level + height, own.ln_variance];
        let years = state.shape.ln_n.iter().map(|ln_n| *ln_n - height);
        for (value, [sum, products]) in parameters.into_iter().chain(years).chain([ONE, centre]).zip(&mut self.sums) {
            *sum += value;
            *products += value * centre;
        }
    }

    /// Learns the slopes, and lets the past count for this share of what it did.
    pub(super) fn tune(&mut self, kept: f32) {
        let total = |sums: [Lanes; 2]| sums.map(|sum| (0..LANES).map(|lane| lanes::get(sum, lane)).sum::<f64>());
        let [count, centres] = total(self.sums[self.slopes.len()]);
        let scatter = |sums| {
            let [sum, products] = total(sums);
            products - sum * centres / count
        };
        let of_centre = scatter(self.sums[self.slopes.len() + 1]);
        if of_centre > 0.0 {
            self.slopes.iter_mut().zip(&self.sums).for_each(|(slope, sums)| *slope = splat(scatter(*sums) / of_centre));
        }
        self.sums.iter_mut().flatten().for_each(|sum| *sum *= Lanes::splat(kept));
    }

    /// Proposes what goes with this change of the pool's centre. Gives the ln ratio of all but the parameters' priors.
    #[inline(never)]
    pub(super) fn stage(&self, state: &mut StockState, target: &StockTarget, pool: Pool, change: Lanes) -> Lanes {
        let [scaled, ln_k, level, ln_variance] = std::array::from_fn(|at| self.slopes[at] * change);
        let (r, ln_jacobian) = pool.shift(state.point.parameters.r, scaled);
        let ln_variance = target.process_variance.and(Some(ln_variance));
        let jump = Jump { r: r - state.point.parameters.r, ln_k, level, ln_m: ZERO, ln_variance };
        state.stage_shifted(target, jump, self.slopes[PARAMETERS..].iter().map(|slope| *slope * change)) + ln_jacobian
    }
}

#[cfg(test)]
mod tests {
    use super::super::group_chains::GroupChains;
    use super::super::tuning::{Spread, Step};
    use crate::model::settings::{RPooling, RPrior};
    use crate::model::{Assessment, Pooled, Quantity};
    use crate::{Dataset, Model, Settings};

    #[test]
    fn drifting_leaves_the_group_s_r_its_prior_where_the_data_say_nothing() {
        let row = |at: i32| format!("S{},{},1,1,3\n", at / 4, 2000 + at % 4);
        let table = format!("stock,year,catch,index,se\n{}", (0..12).map(row).collect::<String>());
        let data = Dataset::from_csv("vague", &table).unwrap();
        let (median, variance) = (0.2, 0.09);
        for pooling in [RPooling::Normal, RPooling::Lognormal] {
            let mut settings = Settings::new(Model::M2);
            (settings.priors.r, settings.priors.r_pooling) = (RPrior::Lognormal { median, variance }, pooling);
            settings.priors.k.median.value = 500.0;
            let mut chains = GroupChains::new(&Assessment::new(&data, &settings).unwrap(), 0).unwrap();
            let (prior, mut step, mut seen) = (chains.target.r_mean.unwrap(), Step::new(0.1), Spread::new([1.0]));
            for round in 1..=1500 {
                chains.sweep();
                chains.observe(true);
                if round % 100 == 0 {
                    chains.tune();
                }
                // So many that a fault of theirs would outweigh the other moves.
                (0..30).for_each(|_| chains.group_moves().0.drift(&prior, &mut step));
                (0..4).for_each(|lane| seen.observe([chains.value(Quantity::Group(0, Pooled::RMean), lane).ln()]));
            }
            // Four errors of 3,000 independent draws, which is half as many as there are.
            let error = 4.0 / 3000_f64.sqrt();
            assert!((seen.mean()[0] - median.ln()).abs() < error * variance.sqrt(), "{pooling:?} {seen:?}");
            assert!((seen.variances()[0] / variance - 1.0).abs() < 1.6 * error, "{pooling:?} {seen:?}");
        }
    }
}
