//! Whether a stock is weighed or counted. The field says biomass and B for the one, and abundance and N for the other.

use std::ops::Range;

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

    /// Turns N into B in Shoal's formulas. `names` are the user's, and stay as they are whatever they hold.
    pub(crate) fn symbols(self, text: &str, names: &[String]) -> String {
        const FORMULAS: [&str; 6] = ["N/Nmsy", "N ≥ Nmsy", "N >= Nmsy", "Nmsy", "N/K", "N[t"];
        let at_risk = names.iter().filter(|name| FORMULAS.iter().any(|formula| name.contains(formula)));
        let named: Vec<Range<usize>> =
            at_risk.flat_map(|name| text.match_indices(name).map(|(at, name)| at..at + name.len())).collect();
        let mut changed = text.to_owned();
        for (at, _) in text.match_indices('N').filter(|_| self == Self::Weight) {
            let is_formula = |formula: &&str| {
                let is_word =
                    text[at..].strip_prefix(*formula).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
                is_word && !text[..at].ends_with(char::is_alphanumeric)
            };
            if FORMULAS.iter().any(is_formula) && !named.iter().any(|name| name.contains(&at)) {
                changed.replace_range(at..=at, "B");
            }
        }
        changed
    }
}

#[test]
fn a_weight_has_b_and_a_count_keeps_n() {
    let said = |unit| Measure::of(unit).symbols("Cod 3N: P(N ≥ Nmsy), N/Nmsy and Nmsy", &[]);
    for unit in ["t", "1000 t of fish", "lbs", ""] {
        assert_eq!(said(unit), "Cod 3N: P(B ≥ Bmsy), B/Bmsy and Bmsy", "{unit}");
    }
    for unit in ["thousand sharks", "Numbers"] {
        assert_eq!(said(unit), "Cod 3N: P(N ≥ Nmsy), N/Nmsy and Nmsy", "{unit}");
    }
}

#[test]
fn a_name_that_holds_a_formula_stays_as_it_is() {
    for name in ["Herring N/Kattegat", "Sprat N/K", "Low Nmsy", "N/Nmsy prior", "N"] {
        let said = Measure::Weight.symbols(&format!("N/K of {name}, and its N/Nmsy"), &[name.into()]);
        assert_eq!(said, format!("B/K of {name}, and its B/Bmsy"));
    }
}
