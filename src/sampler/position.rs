//! Where one chain stands, in double precision and the data's own units: the way into a lane and out of it.

use super::catch_error::true_catch;
use super::deterministic;
use super::group::Group;
use super::path::Point;
use super::stock::StockState;
use super::target::{StockTarget, Target};
use crate::math::lanes::{get, set};
use crate::model::{Curve, StockModel};

pub(super) struct GroupPosition {
    pub r_mean: f64,
    pub ln_k_mean: f64,
    /// Of r, K and q.
    pub cvs: [f64; 3],
    pub ln_tops: Vec<f64>,
    pub ln_q_means: Vec<f64>,
}

pub(super) struct StockPosition {
    pub r: f64,
    pub ln_k: f64,
    pub ln_m: f64,
    pub variance: f64,
    /// Standard normal; empty without catch error.
    pub catch_errors: Vec<f64>,
    pub ln_n: Vec<f64>,
    pub ln_q: Vec<f64>,
    pub index_variances: Vec<f64>,
}

impl GroupPosition {
    pub(super) fn of(group: &Group, target: &Target, lane: usize) -> Self {
        let tops = group.ln_tops.iter().zip(&target.stocks);
        Self {
            r_mean: get(group.r.mean, lane),
            ln_k_mean: get(group.ln_k_mean, lane),
            cvs: [group.r.cv, group.k_cv, group.q_cv].map(|cv| get(cv, lane)),
            ln_tops: tops.map(|(ln_top, stock)| get(*ln_top, lane) + stock.ln_unit).collect(),
            ln_q_means: group.ln_q_means.iter().map(|ln_mean| get(*ln_mean, lane)).collect(),
        }
    }

    pub(super) fn put(&self, group: &mut Group, target: &Target, lane: usize) {
        set(&mut group.r.mean, lane, self.r_mean);
        set(&mut group.ln_k_mean, lane, self.ln_k_mean);
        for (to, cv) in [&mut group.r.cv, &mut group.k_cv, &mut group.q_cv].into_iter().zip(self.cvs) {
            set(to, lane, cv);
        }
        for ((to, ln_top), stock) in group.ln_tops.iter_mut().zip(&self.ln_tops).zip(&target.stocks) {
            set(to, lane, ln_top - stock.ln_unit);
        }
        group.ln_q_means.iter_mut().zip(&self.ln_q_means).for_each(|(to, ln_mean)| set(to, lane, *ln_mean));
    }
}

impl StockPosition {
    pub(super) fn curve(&self, model: &StockModel) -> Curve {
        if model.estimates_shape() { Curve::with_shape(self.ln_m.exp()) } else { model.curve }
    }

    /// One for each state.
    pub(super) fn catches(&self, model: &StockModel) -> Vec<f64> {
        let factor = |year: usize| self.catch_errors.get(year).map_or(1.0, |error| model.catch_error.factor(*error));
        (0..model.states()).map(|year| model.catch.get(year).map_or(0.0, |catch| catch * factor(year))).collect()
    }

    pub(super) fn of(state: &StockState, target: &StockTarget, lane: usize) -> Self {
        let (parameters, indices) = (&state.point.parameters, &state.indices.each);
        let level = get(parameters.level, lane);
        Self {
            r: get(parameters.r, lane),
            ln_k: get(parameters.ln_k, lane) + target.ln_unit,
            ln_m: get(parameters.ln_m, lane),
            variance: get(parameters.variance, lane),
            catch_errors: state.catch_errors.iter().map(|error| get(*error, lane)).collect(),
            ln_n: state.shape.ln_n.iter().map(|ln_n| get(*ln_n, lane) + level + target.ln_unit).collect(),
            ln_q: indices
                .iter()
                .zip(&target.indices)
                .map(|(index, data)| get(index.ln_q, lane) - level + data.ln_q_unit)
                .collect(),
            index_variances: indices.iter().map(|index| get(index.variance, lane)).collect(),
        }
    }

    /// Also brings the state's density up to date.
    pub(super) fn put(&self, state: &mut StockState, target: &StockTarget, lane: usize) {
        let mut parameters = state.point.parameters;
        let first = self.ln_n[0];
        let level = first - target.ln_unit;
        set(&mut parameters.r, lane, self.r);
        set(&mut parameters.ln_k, lane, self.ln_k - target.ln_unit);
        set(&mut parameters.level, lane, level);
        set(&mut parameters.ln_m, lane, self.ln_m);
        for (year, (to, error)) in state.catch_errors.iter_mut().zip(&self.catch_errors).enumerate() {
            set(to, lane, *error);
            state.shape.catch[year] = true_catch(target, year, *to);
        }
        state.staged.shape.catch.copy_from_slice(&state.shape.catch);
        set(&mut parameters.variance, lane, self.variance);
        set(&mut parameters.ln_variance, lane, self.variance.ln());
        state.shape.ln_n.iter_mut().zip(&self.ln_n).for_each(|(to, ln_n)| set(to, lane, ln_n - first));
        for (at, (index, data)) in state.indices.each.iter_mut().zip(&target.indices).enumerate() {
            set(&mut index.ln_q, lane, self.ln_q[at] + level - data.ln_q_unit);
            set(&mut index.variance, lane, self.index_variances[at]);
            set(&mut index.ln_variance, lane, self.index_variances[at].ln());
        }
        state.shape.exponentiate();
        state.point = if target.model.is_deterministic() {
            deterministic::point(&state.shape, target, parameters)
        } else {
            Point::of(&state.shape, target, parameters)
        };
    }
}
