//! Surplus production: G(N) = r N g(N/K).

use super::settings::Production;
use crate::math::elementary;

/// The Pella-Tomlinson family, in which Schaefer is m = 2 and Fox the limit m = 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Curve {
    m: f64,
    /// Nmsy/K.
    peak: f64,
}

impl Curve {
    pub(crate) fn new(production: Production) -> Self {
        let m = match production {
            Production::Schaefer => 2.0,
            Production::Fox => 1.0,
            Production::PellaTomlinson { peak } => shape_with_peak(peak),
        };
        Self { m, peak: peak_of(m) }
    }

    /// g for each year, given N and ln N.
    pub(crate) fn growth_into(self, growth: &mut [f64], n: &[f64], ln_n: &[f64], ln_k: f64, k: f64) {
        if self.m == 2.0 {
            let per_k = 1.0 / k;
            growth.iter_mut().zip(n).for_each(|(g, n)| *g = 1.0 - n * per_k);
        } else if self.m == 1.0 {
            growth.iter_mut().zip(ln_n).for_each(|(g, ln_n)| *g = ln_k - ln_n);
        } else {
            let power = self.m - 1.0;
            for (growth, ln_n) in growth.chunks_mut(32).zip(ln_n.chunks(32)) {
                let mut exponents = [0.0; 32];
                exponents.iter_mut().zip(ln_n).for_each(|(e, ln_n)| *e = power * (ln_n - ln_k));
                elementary::exp_into(growth, &exponents[..ln_n.len()]);
                growth.iter_mut().for_each(|g| *g = (1.0 - *g) / power);
            }
        }
    }

    /// g at one value of N/K.
    pub(crate) fn growth(self, depletion: f64) -> f64 {
        if self.m == 2.0 {
            1.0 - depletion
        } else if self.m == 1.0 {
            -elementary::ln(depletion)
        } else {
            (1.0 - elementary::exp((self.m - 1.0) * elementary::ln(depletion))) / (self.m - 1.0)
        }
    }

    /// d(N + G)/dN where g is `growth`.
    pub(crate) fn slope(self, r: f64, growth: f64) -> f64 {
        1.0 + r * (self.m * growth - 1.0)
    }

    /// The N with N + G(N) = `grown`, on the rising or the falling side of that parabola; NaN if there is none.
    pub(crate) fn invert_schaefer(r: f64, k: f64, grown: f64, rising: bool) -> f64 {
        let root = ((1.0 + r).powi(2) - 4.0 * r / k * grown).sqrt();
        2.0 * grown / (1.0 + r + if rising { root } else { -root })
    }

    pub(crate) fn is_schaefer(self) -> bool {
        self.m == 2.0
    }

    /// N + G(N) - C.
    pub(crate) fn expected(self, r: f64, k: f64, n: f64, catch: f64) -> f64 {
        n * (1.0 + r * self.growth(n / k)) - catch
    }

    pub(crate) fn n_msy(self, k: f64) -> f64 {
        k * self.peak
    }

    /// NaN where r is not positive, as is MSY.
    pub(crate) fn f_msy(self, r: f64) -> f64 {
        if r > 0.0 { r / self.m } else { f64::NAN }
    }

    /// MSY = Fmsy Nmsy; NaN where r is not positive, for then no yield is sustainable.
    pub(crate) fn msy(self, r: f64, k: f64) -> f64 {
        self.f_msy(r) * self.n_msy(k)
    }
}

/// Nmsy/K.
fn peak_of(m: f64) -> f64 {
    if m == 1.0 { (-1.0_f64).exp() } else { m.powf(-1.0 / (m - 1.0)) }
}

fn shape_with_peak(peak: f64) -> f64 {
    let (mut lower, mut upper) = (1e-3_f64, 1e3_f64);
    for _ in 0..60 {
        let middle = (lower * upper).sqrt();
        *(if peak_of(middle) < peak { &mut lower } else { &mut upper }) = middle;
    }
    // Next to Fox the general formula cancels badly.
    [1.0, 2.0].into_iter().find(|m| (lower - m).abs() < 1e-6).unwrap_or(lower)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn msy_is_the_top_of_the_production_curve() {
        let families = [
            (Production::Schaefer, 0.5),
            (Production::Fox, 0.367_88),
            (Production::PellaTomlinson { peak: 0.4 }, 0.4),
            (Production::PellaTomlinson { peak: 0.2 }, 0.2),
            (Production::PellaTomlinson { peak: 0.7 }, 0.7),
        ];
        for (production, peak) in families {
            let curve = Curve::new(production);
            let n: Vec<f64> = (1..10_000).map(|i| f64::from(i) * 0.05).collect();
            let ln_n: Vec<f64> = n.iter().map(|n| n.ln()).collect();
            let mut growth = n.clone();
            curve.growth_into(&mut growth, &n, &ln_n, 500_f64.ln(), 500.0);
            let surplus = |i: usize| 0.3 * n[i] * growth[i];
            let top = (0..n.len()).max_by(|&a, &b| surplus(a).total_cmp(&surplus(b))).unwrap();
            assert!((n[top] / 500.0 - peak).abs() < 2e-4, "{production:?}");
            assert!((surplus(top) / curve.msy(0.3, 500.0) - 1.0).abs() < 1e-6);
            assert!((curve.growth(n[700] / 500.0) - growth[700]).abs() < 1e-12);
            let difference = 1.0 + (surplus(701) - surplus(699)) / 0.1;
            assert!((curve.slope(0.3, growth[700]) - difference).abs() < 1e-5);
        }
    }
}
