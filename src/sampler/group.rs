//! The hyperparameters, and the priors that they give the stocks.

use super::ridge::Ridge;
use super::target::{IndexTarget, StockTarget, Target};
use crate::math::lanes::{self, IMPOSSIBLE, Lanes, Mask, ZERO, splat, square};

/// Only the parts that the model pools have a meaning.
#[derive(Debug, Clone)]
pub(super) struct Group {
    pub r: Pool,
    pub ln_k_mean: Lanes,
    pub k_cv: Lanes,
    /// ln of each stock's upper bound of K, in that stock's unit.
    pub ln_tops: Vec<Lanes>,
    pub ln_q_means: Vec<Lanes>,
    pub q_cv: Lanes,
}

impl Group {
    pub(super) fn take(&mut self, mask: Mask, new: &Self) {
        lanes::take(mask, &mut self.r.mean, new.r.mean);
        lanes::take(mask, &mut self.r.cv, new.r.cv);
        lanes::take(mask, &mut self.ln_k_mean, new.ln_k_mean);
        lanes::take(mask, &mut self.k_cv, new.k_cv);
        lanes::take(mask, &mut self.q_cv, new.q_cv);
        lanes::take_all(mask, &mut self.ln_tops, &new.ln_tops);
        lanes::take_all(mask, &mut self.ln_q_means, &new.ln_q_means);
    }
}

/// The stocks' r: Normal(mean, (cv mean)²), or a lognormal with this median and CV.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pool {
    pub mean: Lanes,
    pub cv: Lanes,
    pub is_lognormal: bool,
}

impl Pool {
    /// Not finite where a lognormal has no such value.
    #[inline(always)]
    pub(super) fn ln_kernel(self, value: Lanes) -> Lanes {
        if self.is_lognormal {
            -0.5 * square(lanes::ln(value / self.mean) / self.sd()) - lanes::ln(value)
        } else {
            -0.5 * square((value - self.mean) / self.sd())
        }
    }

    /// Of r, with the sign of its mean, or of ln r.
    #[inline(always)]
    fn sd(self) -> Lanes {
        if !self.is_lognormal {
            return self.cv * self.mean;
        }
        // 1 + cv² would lose a small CV's digits.
        let x = square(self.cv);
        x.simd_lt(0.02).bitselect(x * (1.0 - x * (0.5 - x * (1.0 / 3.0))), lanes::ln(1.0 + x)).sqrt()
    }

    pub(super) fn ln_sd(self) -> Lanes {
        lanes::ln(self.sd().abs())
    }

    /// r, or ln r, whichever is normal.
    #[inline(always)]
    pub(super) fn scaled(self, r: Lanes) -> Lanes {
        if self.is_lognormal { lanes::ln(r) } else { r }
    }

    /// r after a step on that scale, and the ln Jacobian.
    pub(super) fn shift(self, r: Lanes, step: Lanes) -> (Lanes, Lanes) {
        if self.is_lognormal { (r * lanes::exp(step), step) } else { (r + step, ZERO) }
    }

    /// Gives for a stock's r the value that has the same place under the new pool, were its likelihood the Gaussian of its
    /// ridge. So a stock that is poor in data goes all the way with the pool, and a rich one stays.
    /// With it comes the ln of the Jacobian times the ratio of the pools' normalising constants.
    pub(super) fn carrier(self, new: Self) -> impl Fn(Lanes, &Ridge) -> (Lanes, Lanes) {
        let pools = [self, new].map(|pool| (pool.scaled(pool.mean), pool.sd()));
        move |r, ridge| {
            let (centre, precision) = if self.is_lognormal {
                let centre = ridge.centre.fast_max(Lanes::splat(1e-3));
                (lanes::ln(centre), ridge.precision * square(centre))
            } else {
                (ridge.centre, ridge.precision)
            };
            let [(old_mean, old_sd), (new_mean, new_sd)] = pools;
            let (old_share, new_share) = (1.0 + precision * square(old_sd), 1.0 + precision * square(new_sd));
            let narrowing = (old_share / new_share).sqrt();
            let from = self.scaled(r);
            let offset = from - centre - (old_mean - centre) / old_share;
            let to = centre + (new_mean - centre) / new_share + offset * narrowing * (new_sd / old_sd);
            let ln_ratio = lanes::ln(narrowing);
            if self.is_lognormal { (lanes::exp(to), ln_ratio + to - from) } else { (to, ln_ratio) }
        }
    }
}

/// ln kernel of the logarithm of a value that is pooled as in `Pool`, from that of its ratio to the mean.
#[inline(always)]
pub(super) fn ln_pooled(ln_ratio: Lanes, cv: Lanes) -> Lanes {
    ln_ratio - 0.5 * square((lanes::exp(ln_ratio) - 1.0) / cv)
}

/// ln normalising constant of that kernel, the normal being truncated at `least` times its mean.
pub(super) fn ln_pooled_mass(least: Lanes, cv: Lanes) -> Lanes {
    lanes::ln(cv) + lanes::ln_normal_mass(IMPOSSIBLE, (1.0 - least) / cv)
}

/// ln density of a stock's ln top, which cannot lie under its largest catch.
pub(super) fn ln_top_density(ln_top: Lanes, stock: &StockTarget, ln_mean: Lanes, cv: Lanes) -> Lanes {
    let ln_least = splat(stock.ln_unit) - ln_mean;
    ln_pooled(ln_top + ln_least, cv) - ln_pooled_mass(lanes::exp(ln_least), cv)
}

/// The priors of one stock's parameters while the hyperparameters stand still; constants are left out.
#[derive(Clone, Copy)]
pub(super) struct StockPrior<'a> {
    pub target: &'a Target,
    pub group: &'a Group,
    pub stock: usize,
}

impl<'a> StockPrior<'a> {
    #[inline(always)]
    pub(super) fn own(self) -> &'a StockTarget {
        &self.target.stocks[self.stock]
    }

    #[inline(always)]
    pub(super) fn ln_r(self, r: Lanes) -> Lanes {
        if self.target.r_mean.is_some() { self.group.r.ln_kernel(r) } else { self.own().r.ln_kernel(r) }
    }

    #[inline(always)]
    pub(super) fn ln_k(self, ln_k: Lanes) -> Lanes {
        let prior = &self.own().k;
        prior.ln_kernel_below(
            ln_k,
            if self.target.k_mean.is_some() { self.group.ln_tops[self.stock] } else { prior.upper },
        )
    }

    /// `ln_q` leads from the stock's unit to the centred index.
    #[inline(always)]
    pub(super) fn ln_q(self, index: &IndexTarget, ln_q: Lanes) -> Lanes {
        let ln_q = ln_q + splat(index.ln_q_unit);
        match index.survey {
            Some(survey) => ln_pooled(ln_q - self.group.ln_q_means[survey], self.group.q_cv),
            None => self.target.q.ln_kernel(ln_q),
        }
    }
}
