//! What a draw holds, column by column.

use super::assessment::{Assessment, Variance};
use super::density::LogDensity;
use super::settings::{PPrior, RPrior};

/// Positions refer to the assessment's stocks, a stock's indices and the pooled surveys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Stock(usize, Kind),
    Q { stock: usize, index: usize },
    IndexVariance { stock: usize, index: usize },
    RMean,
    RCv,
    KMean,
    KCv,
    QMean { survey: usize },
    QCv,
}

/// The quantities that a stock has once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    R,
    K,
    Depletion,
    ProcessVariance,
    InitialDepletion,
    Msy,
    /// Pella and Tomlinson's m.
    Shape,
}

impl Kind {
    /// Convergence is judged on these.
    pub(crate) const MAIN: [Self; 3] = [Self::R, Self::K, Self::Depletion];
}

impl Assessment {
    /// The columns of a draw. What the settings fix is left out.
    pub(crate) fn quantities(&self) -> Vec<Quantity> {
        let mut all = Vec::new();
        for (stock, model) in self.stocks.iter().enumerate() {
            let kinds = Kind::MAIN
                .into_iter()
                .chain(model.process_variance.prior().map(|_| Kind::ProcessVariance))
                .chain((!model.p.is_fixed()).then_some(Kind::InitialDepletion))
                .chain([Kind::Msy])
                .chain(model.estimates_shape().then_some(Kind::Shape));
            all.extend(kinds.map(|kind| Quantity::Stock(stock, kind)));
            all.extend((0..model.indices.len()).map(|index| Quantity::Q { stock, index }));
            if let Variance::Estimated(_) = model.index_variance {
                all.extend((0..model.indices.len()).map(|index| Quantity::IndexVariance { stock, index }));
            }
        }
        let cv = |quantity| (self.cv.min < self.cv.max).then_some(quantity);
        if self.r_mean.is_some() {
            all.extend([Quantity::RMean].into_iter().chain(cv(Quantity::RCv)));
        }
        if self.k_mean.is_some() {
            all.extend([Quantity::KMean].into_iter().chain(cv(Quantity::KCv)));
        }
        if !self.surveys.is_empty() {
            all.extend((0..self.surveys.len()).map(|survey| Quantity::QMean { survey }).chain(cv(Quantity::QCv)));
        }
        all
    }
}

impl Quantity {
    pub(crate) fn stock(self) -> Option<usize> {
        match self {
            Self::Stock(stock, _) | Self::Q { stock, .. } | Self::IndexVariance { stock, .. } => Some(stock),
            _ => None,
        }
    }

    pub(crate) fn is_main(self) -> bool {
        matches!(self, Self::Stock(_, kind) if Kind::MAIN.contains(&kind))
    }

    /// The names of its stock, empty for the whole group, and of itself.
    pub(crate) fn label(self, model: &Assessment) -> (String, String) {
        (self.stock().map(|stock| model.stocks[stock].name.clone()).unwrap_or_default(), self.name(model))
    }

    /// The name in tables.
    pub(crate) fn name(self, model: &Assessment) -> String {
        match self {
            Self::Stock(_, Kind::R) => "r".into(),
            Self::Stock(_, Kind::K) => "K".into(),
            Self::Stock(_, Kind::Depletion) => "depletion".into(),
            Self::Stock(_, Kind::ProcessVariance) => "process_variance".into(),
            Self::Stock(_, Kind::InitialDepletion) => "initial_depletion".into(),
            Self::Stock(_, Kind::Msy) => "MSY".into(),
            Self::Stock(_, Kind::Shape) => "shape".into(),
            Self::Q { stock, index } => format!("q[{}]", model.stocks[stock].indices[index].name),
            Self::IndexVariance { stock, index } => {
                format!("index_variance[{}]", model.stocks[stock].indices[index].name)
            }
            Self::RMean => "r_mean".into(),
            Self::RCv => "r_cv".into(),
            Self::KMean => "K_mean".into(),
            Self::KCv => "K_cv".into(),
            Self::QMean { survey } => format!("q_mean[{}]", model.surveys[survey]),
            Self::QCv => "q_cv".into(),
        }
    }

    /// Whether it is positive and best looked at as a logarithm.
    pub(crate) fn is_logarithmic(self) -> bool {
        !matches!(
            self,
            Self::Stock(_, Kind::R | Kind::InitialDepletion) | Self::RMean | Self::RCv | Self::KCv | Self::QCv
        )
    }

    pub(crate) fn is_lognormal_r(self, model: &Assessment) -> bool {
        let prior = match self {
            Self::Stock(_, Kind::R) if model.r_mean.is_some() => return model.pools_ln_r,
            Self::Stock(stock, Kind::R) => Some(model.stocks[stock].r),
            Self::RMean => model.r_mean,
            _ => None,
        };
        matches!(prior, Some(RPrior::Lognormal { .. }))
    }

    /// The bounds that its prior sets, as logarithms if it is logarithmic; infinite where there is none.
    pub(crate) fn bounds(self, model: &Assessment) -> (f64, f64) {
        let ends = |prior: &LogDensity| (prior.lower, prior.upper);
        let bounds = match self {
            Self::Stock(_, Kind::R) if model.pools_ln_r => Some((0.0, f64::INFINITY)),
            Self::Stock(stock, Kind::R) => model.r_mean.is_none().then(|| model.stocks[stock].r.support()),
            Self::Stock(stock, Kind::K) => Some(ends(&model.stocks[stock].k)),
            Self::Stock(stock, Kind::ProcessVariance) => model.stocks[stock].process_variance.prior().map(ends),
            Self::Stock(stock, Kind::InitialDepletion) => match model.stocks[stock].p.prior {
                PPrior::Uniform { min, max } => Some((min, max)),
                _ => None,
            },
            Self::Stock(_, Kind::Depletion | Kind::Msy | Kind::Shape) => None,
            Self::Q { stock, index } => model.stocks[stock].indices[index].survey.is_none().then(|| ends(&model.q)),
            Self::IndexVariance { stock, .. } => model.stocks[stock].index_variance.prior().map(ends),
            Self::RMean => model.r_mean.map(|prior| prior.support()),
            Self::KMean => model.k_mean.as_ref().map(ends),
            Self::QMean { .. } => Some(ends(&model.q)),
            Self::RCv | Self::KCv | Self::QCv => Some((model.cv.min, model.cv.max)),
        };
        bounds.unwrap_or((f64::NEG_INFINITY, f64::INFINITY))
    }
}

/// A name in tables, such as `index_variance[CSFOP]`, as words and the index that it concerns.
pub(crate) fn in_words(name: &str) -> (String, Option<&str>) {
    let (kind, index) = name.split_once('[').map_or((name, None), |(kind, rest)| (kind, rest.strip_suffix(']')));
    let words = match kind.split_once('_') {
        Some((of, "mean")) => ["the group mean of ", of].concat(),
        Some((of, "cv")) => ["the CV of ", of].concat(),
        _ => kind.replace('_', " "),
    };
    (words, index)
}
