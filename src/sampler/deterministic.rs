//! Paths without process error.
//!
//! Their posterior lies on a thin ridge in (r, K, p), because a depleted stock's last abundance hangs on all
//! three. So the sampler moves r, p and the last abundance, and solves for K, which takes double precision.

use std::array::from_fn;

use super::dynamics::{Jump, Parameters};
use super::path::{Point, Shape};
use super::target::StockTarget;
use crate::math::lanes::{self, LANES, Lanes, ZERO};
use crate::model::{Curve, StockModel};

type Doubles = [f64; LANES];

/// N/K in each year of the last run. Empty under process error.
#[derive(Debug, Clone)]
pub(super) struct Trajectories(Vec<Doubles>);

/// What fixes a path, K apart.
#[derive(Clone, Copy)]
struct Ends<'a> {
    r: Doubles,
    /// Absent where the shape is not estimated.
    curves: Option<[Curve; LANES]>,
    /// In the stock's unit.
    catch: &'a [Lanes],
    first_depletion: Doubles,
    last_n: Doubles,
}

/// ln(N[1]/K), given what the lanes make of it.
pub(super) fn exact_start(model: &StockModel, rounded: f64) -> f64 {
    if model.p.is_fixed() { model.p.log_moments.0 } else { rounded }
}

pub(super) fn point(shape: &Shape, target: &StockTarget, parameters: Parameters) -> Point {
    let start = shape.start(&parameters);
    let ln_start = lanes::from_fn(|lane| target.model.p.ln_start_kernel(lanes::get(start, lane), 0.0));
    let ln_density = ln_start - shape.penalty(target, &parameters, 0..target.states());
    Point { parameters, squares: ZERO, ln_start, ln_density }
}

impl Trajectories {
    pub(super) fn new(model: &StockModel) -> Self {
        Self(vec![[0.0; LANES]; if model.is_deterministic() { model.states() } else { 0 }])
    }

    /// Makes `to` the path after the jump, and gives the ln Jacobian, or NaN if there is no such path.
    /// `jump.level` moves the last abundance, and what `jump.ln_k` leaves of it moves the start.
    #[inline(never)]
    pub(super) fn jump(
        &mut self,
        target: &StockTarget,
        from: (&Point, &Shape),
        jump: Jump,
        to: (&mut Point, &mut Shape),
    ) -> Lanes {
        let model = &target.model;
        let old = from.0.parameters;
        let mut new = from.0.parameters.after(jump);
        let absolute = |ln_value: Lanes| from_fn(|lane| (lanes::get(ln_value, lane) + target.ln_unit).exp());
        let ends = |parameters: &Parameters, catch| Ends {
            curves: target.m.map(|_| from_fn(|lane| Curve::with_shape(lanes::get(parameters.ln_m, lane).exp()))),
            catch,
            r: from_fn(|lane| lanes::get(parameters.r, lane)),
            first_depletion: from_fn(|lane| exact_start(model, lanes::get(from.1.start(parameters), lane)).exp()),
            last_n: absolute(parameters.level + from.1.ln_last()),
        };
        let old_ends = ends(&old, &from.1.catch);
        let new_ends = ends(&new, &to.1.catch);
        let old_k = absolute(old.ln_k);
        let (k, elasticity) = self.solve(model, new_ends, old_k);
        let ln_k = k.map(|k| k.ln() - target.ln_unit);
        new.ln_k = lanes::from_fn(|lane| ln_k[lane]);
        for (ln_n, depletion) in to.1.ln_n.iter_mut().zip(&self.0) {
            *ln_n = lanes::ln(lanes::from_fn(|lane| depletion[lane])) + new.ln_capacity();
        }
        let last = to.1.n.len() - 1;
        to.1.n[last] = lanes::exp(to.1.ln_n[last]);
        *to.0 = point(to.1, target, new);
        // Where a high r gives several solutions, the move counts only if its reverse leads back.
        let (back, old_elasticity) = self.solve(model, old_ends, k);
        lanes::from_fn(|lane| match (back[lane] / old_k[lane] - 1.0).abs() < 1e-4 {
            true => (old_elasticity[lane] / elasticity[lane]).abs().ln(),
            false => f64::NAN,
        })
    }

    /// Newton's method, kept in a bracket, for the K that joins the ends. Gives that
    /// and d ln N[last] / d ln K there, or NaN where it finds none.
    fn solve(&mut self, model: &StockModel, ends: Ends, mut k: Doubles) -> (Doubles, Doubles) {
        let mut too_small = [0.0; LANES];
        let mut too_large = [f64::INFINITY; LANES];
        let mut elasticity = [f64::NAN; LANES];
        let mut open = k.map(f64::is_finite);
        for _ in 0..80 {
            if !open.contains(&true) {
                break;
            }
            let (last_depletion, slope) = self.run_forward(model, ends, k);
            for lane in 0..LANES {
                let excess = last_depletion[lane] * k[lane] - ends.last_n[lane];
                if excess.abs() < 1e-8 * ends.last_n[lane] {
                    (open[lane], elasticity[lane]) = (false, slope[lane] / last_depletion[lane]);
                    continue;
                }
                // A collapse calls for a larger K too.
                *(if excess > 0.0 { &mut too_large[lane] } else { &mut too_small[lane] }) = k[lane];
                let lower = too_small[lane];
                let upper = too_large[lane];
                let next = k[lane] - excess / slope[lane];
                let fallback = if upper.is_finite() { 0.5 * (lower + upper) } else { 1.5 * lower };
                k[lane] = if next > lower && next < upper { next } else { fallback };
            }
        }
        (from_fn(|lane| if elasticity[lane].is_nan() { f64::NAN } else { k[lane] }), elasticity)
    }

    /// Gives the last N/K, NaN after a collapse, and d N[last] / dK.
    fn run_forward(&mut self, model: &StockModel, ends: Ends, k: Doubles) -> (Doubles, Doubles) {
        let mut depletion = ends.first_depletion;
        let mut sensitivity = [0.0; LANES];
        let per_k = k.map(f64::recip);
        self.0[0] = depletion;
        let curves = ends.curves.unwrap_or([model.curve; LANES]);
        let unit = model.k.lower.exp();
        for ((next, recorded), catch) in self.0[1..].iter_mut().zip(&model.catch).zip(ends.catch) {
            let growth = match ends.curves {
                Some(curves) => from_fn(|lane| curves[lane].growth(depletion[lane])),
                None => model.curve.growths(depletion),
            };
            let catch: Doubles = if model.catch_error.is_on() {
                from_fn(|lane| unit * lanes::get(*catch, lane))
            } else {
                [*recorded; LANES]
            };
            for lane in 0..LANES {
                let r = ends.r[lane];
                let taken = catch[lane] * per_k[lane];
                sensitivity[lane] = curves[lane].slope(r, growth[lane]) * sensitivity[lane] + taken;
                let left = depletion[lane] * (1.0 + r * growth[lane]) - taken;
                depletion[lane] = if (left > 0.0) & (left < 1e30) { left } else { f64::NAN };
            }
            *next = depletion;
        }
        (depletion, from_fn(|lane| depletion[lane] + sensitivity[lane]))
    }
}
