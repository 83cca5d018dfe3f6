//! All eight checks of a stock, after SPiCT's checklist and Carvalho et al. (2021). The four here are never failed.

use super::acceptance::{Acceptance, Criterion, Finding, Grade};
use super::checks::Checks;
use super::retrospective::Retrospective;
use super::status::StockStatus;
use crate::text::{decimals, list, significant};

const WIDEST: f64 = 10.0;
/// Of Hurtado-Ferro et al. (2015), for long-lived species.
const RHO: std::ops::RangeInclusive<f64> = -0.15..=0.2;

/// `peeled` is absent until the peels have been fitted.
pub(crate) fn scorecard(
    first: &Acceptance,
    checks: &Checks,
    status: &StockStatus,
    peeled: Option<&Retrospective>,
) -> Vec<Finding> {
    let of_peels = match peeled {
        Some(found) => [retrospective(found), forecast_skill(found)],
        None => [Criterion::Retrospective, Criterion::ForecastSkill]
            .map(|check| unjudged(check, "The retrospective has not been run.")),
    };
    first.findings.iter().cloned().chain([residuals(checks), precision(status)]).chain(of_peels).collect()
}

fn unjudged(check: Criterion, why: &str) -> Finding {
    Finding::new(check, Grade::NotJudged, f64::NAN, why.into(), String::new())
}

fn judged(check: Criterion, is_doubtful: bool, figure: f64, text: String, advice: &str) -> Finding {
    Finding::new(check, if is_doubtful { Grade::Doubtful } else { Grade::Pass }, figure, text, advice.into())
}

fn residuals(checks: &Checks) -> Finding {
    let tested = || checks.indices.iter().filter_map(|fit| Some((&fit.index, fit.runs.p?)));
    let Some(least) = tested().map(|(_, p)| p).reduce(f64::min) else {
        return unjudged(Criterion::Residuals, "No index has residuals to test.");
    };
    let failing = list(tested().filter(|(_, p)| *p < 0.05).map(|(index, _)| index));
    let text = match failing.is_empty() {
        true => "No index fails the runs test.".into(),
        false => format!("The residuals of {failing} stay on one side for too long."),
    };
    let advice = "Indices may contradict each other, or q may have changed: compare a run without such an index.";
    judged(Criterion::Residuals, least < 0.05, least, text, advice)
}

fn precision(status: &StockStatus) -> Finding {
    let last = status.last();
    let [n, f] = [last.n_ratio, last.f_ratio].map(|it| it.upper / it.lower);
    let (name, widest) = if f > n { ("F/Fmsy", f) } else { ("N/Nmsy", n) };
    let text =
        format!("The 95% interval of {name}, the wider of the two, spans a factor of {}.", significant(widest, 2));
    judged(
        Criterion::Precision,
        widest > WIDEST,
        widest,
        text,
        "The data say little of the status: advise with a margin.",
    )
}

fn retrospective(found: &Retrospective) -> Finding {
    let [_, n, f] = found.rho;
    let excess = |rho: f64| rho / if rho < 0.0 { RHO.start() } else { RHO.end() };
    let worst = if excess(f) > excess(n) { f } else { n };
    if worst.is_nan() {
        return unjudged(Criterion::Retrospective, "No peel that converged took a year from this stock.");
    }
    let text = format!("Mohn's rho is {} for N/Nmsy and {} for F/Fmsy.", decimals(n, 2), decimals(f, 2));
    let advice = "Outside -0.15 to 0.2, each new year revises the result the same way: look for a change in the catch or an index.";
    judged(Criterion::Retrospective, !RHO.contains(&worst), worst, text, advice)
}

fn forecast_skill(found: &Retrospective) -> Finding {
    let scored = || found.hindcasts.iter().filter_map(|it| Some((&it.index, it.mase?)));
    let Some(worst) = scored().map(|(_, mase)| mase).reduce(f64::max) else {
        return unjudged(Criterion::ForecastSkill, "No index could be forecast in the peeled years.");
    };
    let poor = list(
        scored().filter(|(_, mase)| *mase > 1.0).map(|(index, mase)| format!("{index} (MASE {})", decimals(mase, 2))),
    );
    let text = match poor.is_empty() {
        true => {
            format!("Every index is forecast better than by its last value: MASE is at most {}.", decimals(worst, 2))
        }
        false => format!("The last value forecasts {poor} better than the model does."),
    };
    judged(Criterion::ForecastSkill, worst > 1.0, worst, text, "Trust the first years of a projection less.")
}

/// "Of 8 checks, 6 pass and 2 are doubtful (residuals and precision)."
pub(crate) fn in_words(findings: &[Finding]) -> String {
    let kinds = [
        (Grade::Pass, "passes", "pass"),
        (Grade::Fail, "fails", "fail"),
        (Grade::Doubtful, "is doubtful", "are doubtful"),
        (Grade::NotJudged, "is not judged", "are not judged"),
    ];
    let parts = kinds.into_iter().filter_map(|(grade, one, several)| {
        let names: Vec<String> =
            findings.iter().filter(|it| it.grade == grade).map(|it| crate::tables::name_of(&it.check)).collect();
        let which = if grade == Grade::Pass { String::new() } else { format!(" ({})", names.join(", ")) };
        (!names.is_empty()).then(|| format!("{} {}{which}", names.len(), if names.len() == 1 { one } else { several }))
    });
    format!("Of {} checks, {}.", findings.len(), list(parts))
}
