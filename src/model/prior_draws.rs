//! Simulation from the priors, for the curves that have no closed form.

use super::Curve;
use super::assessment::{Assessment, StockModel, Variance};
use super::density::log_variance;
use crate::math::{Random, elementary, normal};

/// Draws of one stock. `ln_depletion` has only the paths that survive the catches, thinned by the status priors.
#[derive(Debug, Default)]
pub(crate) struct PriorDraws {
    pub r: Vec<f64>,
    pub ln_k: Vec<f64>,
    pub ln_depletion: Vec<f64>,
}

pub(crate) fn draw_priors(model: &Assessment, stock: &StockModel, count: u32) -> PriorDraws {
    let mut draws = PriorDraws::default();
    for draw in 0..count {
        // A stream a draw: a small change of a prior then moves the curve by little, without fresh noise.
        let random = &mut Random::new(0, draw);
        let mut r = stock.r.quantile((f64::from(draw) + 0.5) / f64::from(count));
        if model.r_mean.is_some() {
            let cv = random.between(model.cv.min, model.cv.max);
            let z = random.normal();
            r *= if model.pools_ln_r { (log_variance(cv).sqrt() * z).exp() } else { 1.0 + cv * z };
        }
        let k_prior = model.k_mean.map_or(stock.k, |k_mean| {
            let mean = k_mean.draw(random).exp();
            let sd = mean * random.between(model.cv.min, model.cv.max);
            let z = normal::truncated_quantile(random.uniform(), (stock.k.lower.exp() - mean) / sd, f64::INFINITY);
            stock.k.with_upper((mean + sd * z).ln())
        });
        let ln_k = k_prior.draw(random);
        draws.r.push(r);
        draws.ln_k.push(ln_k);
        draws.ln_depletion.extend(final_depletion(stock, r, ln_k.exp(), random).map(f64::ln));
    }
    draws
}

fn final_depletion(stock: &StockModel, r: f64, k: f64, random: &mut Random) -> Option<f64> {
    let variance = match stock.process_variance {
        Variance::Estimated(prior) => prior.draw(random).exp(),
        Variance::Fixed(variance) => variance,
    };
    let sd = variance.sqrt();
    let mut penalty = StockModel::SOFT_BOUND_WEIGHT * stock.sd_past_soft_bound(variance.ln()).powi(2);
    let mut expected = stock.p.draw(random);
    let mut depletion = expected;
    let curve = match stock.estimates_shape() {
        true => Curve::with_shape(stock.curve.shape() * (stock.shape_sd * random.normal()).exp()),
        false => stock.curve,
    };
    for (year, recorded) in (stock.first_year..).zip(&stock.catch) {
        if !(expected > 0.0 && expected < 1e100) {
            return None;
        }
        depletion = expected * elementary::exp(sd * random.normal());
        if stock.soft_bounds {
            penalty += StockModel::SOFT_BOUND_WEIGHT * stock.past_soft_bounds(depletion.ln()).powi(2);
        }
        let catch = recorded * stock.catch_error.draw(random) / k;
        for prior in stock.status_priors.iter().filter(|prior| prior.year == year) {
            penalty += 0.5 * prior.distance(prior.quantity.of(curve, r, depletion, catch)).powi(2);
        }
        expected = depletion * (1.0 + r * curve.growth(depletion)) - catch;
    }
    (expected > 0.0 && random.accepts(-penalty)).then_some(depletion)
}

#[test]
fn a_path_from_the_priors_survives_the_last_catch() {
    let data = crate::Dataset::from_csv("cod", "year,catch,cpue\n2000,10,1\n2001,100,1\n").unwrap();
    let mut settings = crate::Settings::new(crate::Model::M1);
    (settings.priors.k.median.value, settings.priors.k.cv) = (1.2, 0.1);
    settings.priors.r = super::settings::RPrior::Uniform { min: 0.0, max: 1e-6 };
    let model = Assessment::new(&data, &settings).unwrap();
    let draws = draw_priors(&model, &model.stocks[0], 2000);
    // Without growth N must exceed 100, and K is under 190. Many paths end lower.
    assert!((200..1600).contains(&draws.ln_depletion.len()));
    assert!(draws.ln_depletion.iter().all(|ln_depletion| ln_depletion.exp() > 100.0 / 190.0));
}
