//! Where a chain starts, and how it gets back into the priors' support after they change.

use super::deterministic;
use super::group::{Group, Pool, StockPrior};
use super::stock::StockState;
use crate::error::{Error, Result};
use crate::math::Random;
use crate::model::settings::RPrior;
use crate::model::{Assessment, LogDensity, StockModel, Variance};

/// Scattered starts, so that R-hat can notice chains that have not met.
pub(super) fn cold_start(model: &Assessment, random: &mut Random) -> Result<(Group, Vec<StockState>)> {
    let pool = Pool { mean: f64::NAN, cv: f64::NAN };
    let mut group = Group {
        r: pool,
        k: pool,
        ln_tops: vec![f64::NAN; model.stocks.len()],
        ln_q_means: vec![f64::NAN; model.surveys.len()],
        q_cv: f64::NAN,
    };
    repair_group(model, &mut group, random);
    let mut stocks: Vec<StockState> = model.stocks.iter().map(StockState::new).collect();
    for (stock, state) in stocks.iter_mut().enumerate() {
        restart(StockPrior { model, group: &group, stock }, state, random)?;
    }
    for (survey, ln_mean) in group.ln_q_means.iter_mut().enumerate() {
        let indices =
            stocks.iter().zip(&model.stocks).flat_map(|(state, stock)| state.indices.each.iter().zip(&stock.indices));
        let members: Vec<f64> =
            indices.filter(|(_, data)| data.survey == Some(survey)).map(|(index, _)| index.ln_q).collect();
        *ln_mean = model.q.inside(members.iter().copied().fold(f64::NEG_INFINITY, f64::max), random);
    }
    Ok((group, stocks))
}

/// Moves whatever the new priors exclude to a place that they allow. Tells whether anything had to move.
pub(super) fn repair(
    model: &Assessment,
    group: &mut Group,
    stocks: &mut [StockState],
    random: &mut Random,
) -> Result<bool> {
    let mut moved = repair_group(model, group, random);
    for ln_mean in &mut group.ln_q_means {
        moved |= bring_inside(ln_mean, &model.q, random);
    }
    for (stock, state) in stocks.iter_mut().enumerate() {
        let prior = StockPrior { model, group, stock };
        moved |= repair_stock(prior, state, random);
        if !is_possible(prior, state) {
            restart(prior, state, random)?;
            moved = true;
        }
    }
    Ok(moved)
}

fn bring_inside(ln_value: &mut f64, prior: &LogDensity, random: &mut Random) -> bool {
    let before = std::mem::replace(ln_value, prior.inside(*ln_value, random));
    before != *ln_value
}

fn repair_group(model: &Assessment, group: &mut Group, random: &mut Random) -> bool {
    // A CV settles within a few sweeps, so moving one calls for no longer warm-up.
    for cv in [&mut group.r.cv, &mut group.k.cv, &mut group.q_cv] {
        if !(model.cv.min..=model.cv.max).contains(cv) {
            *cv = random.between(model.cv.min, model.cv.max);
        }
    }
    let mut moved = false;
    if let Some(prior) = model.r_mean.filter(|prior| !prior.ln_kernel(group.r.mean).is_finite()) {
        group.r.mean = plausible_r(prior, random);
        moved = true;
    }
    if let Some(prior) = model.k_mean.filter(|prior| !prior.ln_kernel(group.k.mean.ln()).is_finite()) {
        group.k.mean = prior.draw(random).exp();
        for (ln_top, stock) in group.ln_tops.iter_mut().zip(&model.stocks) {
            *ln_top = group.k.mean.ln().max(stock.k.lower + 0.1);
        }
        moved = true;
    }
    moved
}

/// A growth rate that the prior allows, and a usual one if it allows that.
fn plausible_r(prior: RPrior, random: &mut Random) -> f64 {
    let (lower, upper) = (prior.quantile(0.05), prior.quantile(0.95));
    if lower < 0.6 && upper > 0.05 {
        random.between(lower.max(0.05), upper.min(0.6))
    } else {
        random.between(lower, upper)
    }
}

fn repair_stock(prior: StockPrior, state: &mut StockState, random: &mut Random) -> bool {
    let model = &prior.model.stocks[prior.stock];
    let (path, mut moved) = (&mut state.path, false);
    let start = deterministic::start_of(path, model);
    if !prior.ln_r(path.r).is_finite() {
        path.r = plausible_r(model.r, random);
        moved = true;
    }
    let old_ln_k = path.ln_k;
    if bring_inside(&mut path.ln_k, &prior.k(), random) {
        path.ln_n.iter_mut().for_each(|ln_n| *ln_n += path.ln_k - old_ln_k);
        state.indices.raise_level(path.ln_k - old_ln_k);
        moved = true;
    }
    path.k = path.ln_k.exp();
    moved |= repair_variance(&mut path.variance, model.process_variance, random);
    path.ln_variance = path.variance.ln();
    for (index, data) in state.indices.each.iter_mut().zip(&model.indices) {
        moved |= repair_variance(&mut index.variance, model.index_variance, random);
        moved |= data.survey.is_none() && bring_inside(&mut index.ln_q, &prior.model.q, random);
    }
    if !model.is_deterministic() {
        path.exponentiate();
        path.evaluate(model);
    } else if deterministic::run_forward(path, model, start).is_some() {
        deterministic::evaluate(path, model, start);
    } else {
        path.ln_density = f64::NEG_INFINITY;
    }
    moved
}

fn repair_variance(variance: &mut f64, prior: Variance, random: &mut Random) -> bool {
    let before = *variance;
    match prior {
        Variance::Fixed(value) => *variance = value,
        Variance::Estimated(prior) if !prior.ln_kernel(before.ln()).is_finite() => {
            *variance = prior.inside(before.max(1e-4).ln(), random).exp();
        }
        Variance::Estimated(_) => {}
    }
    before != *variance
}

fn is_possible(prior: StockPrior, state: &StockState) -> bool {
    let path = &state.path;
    (path.ln_density + prior.ln_r(path.r) + prior.k().ln_kernel(path.ln_k)).is_finite()
}

fn restart(prior: StockPrior, state: &mut StockState, random: &mut Random) -> Result<()> {
    let model = &prior.model.stocks[prior.stock];
    for attempt in 0..200 {
        let path = &mut state.path;
        path.r = match prior.model.r_mean {
            Some(_) => prior.group.r.mean * (1.0 + prior.group.r.cv.min(0.3) * random.between(-1.0, 1.0)),
            None => plausible_r(model.r, random),
        };
        // Larger and larger, until the stock can bear its catches.
        let ln_multiple = random.between(1.5, 3.5) + 0.1 * f64::from(attempt);
        path.ln_k = prior.k().inside(model.k.lower + ln_multiple, random);
        path.k = path.ln_k.exp();
        path.variance = random.between(0.01, 0.1);
        sketch_path(state, model, random);
        for (index, data) in state.indices.each.iter_mut().zip(&model.indices) {
            index.variance = random.between(0.05, 0.5);
            index.compare(data, &state.path.ln_n);
            index.weigh(data);
            index.ln_q = index.best_ln_q().0;
        }
        repair_stock(prior, state, random);
        if is_possible(prior, state) {
            return Ok(());
        }
    }
    let message = format!(
        "Under these priors no path of {} was found that survives its catches. Raise the K upper bound, or allow a higher r or more process variance.",
        model.name
    );
    Err(Error::in_setting("priors.k.max.value", message))
}

/// A path that follows the dynamics where it can, and stays above each year's catch where it cannot.
fn sketch_path(state: &mut StockState, model: &StockModel, random: &mut Random) {
    let path = &mut state.path;
    let mut n = path.k * (0..3).map(|_| model.p.draw(random)).fold(0.0, f64::max);
    for (ln_n, catch) in path.ln_n.iter_mut().zip(&model.catch) {
        let expected = |n: f64| n * (1.0 + path.r * model.curve.growth(n / path.k)) - catch;
        let mut candidates = [n.min(10.0 * path.k)].into_iter().chain((-40..20).map(|i| path.k * 1.1_f64.powi(i)));
        n = candidates.find(|&n| n > 0.01 * path.k && expected(n) > 0.2 * n).unwrap_or(path.k);
        *ln_n = n.ln();
        n = expected(n).max(0.01 * path.k);
    }
}
