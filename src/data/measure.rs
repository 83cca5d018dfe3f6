//! Whether a stock is weighed or counted. The field says biomass and B for the one, and abundance and N for the other.

use super::table::words::has_word;

const WEIGHTS: &str = "t mt kt tonne tonnes ton tons toneladas kg lb lbs pounds";
const COUNTS: &str = "number numbers individuals fish sharks animals head pieces n";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    Weight,
    Count,
}

impl Measure {
    /// `None` where the unit names neither.
    pub(crate) fn named_by(unit: &str) -> Option<Self> {
        [(WEIGHTS, Self::Weight), (COUNTS, Self::Count)]
            .into_iter()
            .find(|(list, _)| has_word(unit, list))
            .map(|it| it.1)
    }

    /// Nearly all production models are fitted to weights, so that is what an unknown unit is taken for.
    pub(crate) fn of(unit: &str) -> Self {
        Self::named_by(unit).unwrap_or(Self::Weight)
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Weight => "Biomass",
            Self::Count => "Abundance",
        }
    }

    /// Turns N into B in formulas. Each of these is too long to be part of a user's name for something.
    pub(crate) fn symbols(self, text: &str) -> String {
        const FORMULAS: [&str; 6] = ["N/Nmsy", "N ≥ Nmsy", "N >= Nmsy", "Nmsy", "N/K", "N[t"];
        let formulas = FORMULAS.into_iter().filter(|_| self == Self::Weight);
        formulas.fold(text.into(), |text: String, formula| text.replace(formula, &formula.replace('N', "B")))
    }
}

#[test]
fn a_weight_has_b_and_a_count_keeps_n() {
    let said = |unit| Measure::of(unit).symbols("Cod 3N: P(N ≥ Nmsy), N/Nmsy and Nmsy");
    for unit in ["t", "1000 t of fish", "lbs", ""] {
        assert_eq!(said(unit), "Cod 3N: P(B ≥ Bmsy), B/Bmsy and Bmsy", "{unit}");
    }
    for unit in ["thousand sharks", "Numbers"] {
        assert_eq!(said(unit), "Cod 3N: P(N ≥ Nmsy), N/Nmsy and Nmsy", "{unit}");
    }
}
