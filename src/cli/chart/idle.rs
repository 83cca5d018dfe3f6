//! Names each flag of `shoal chart` that the chosen kind of figure does not use.

use crate::assessment::study::headlines::Headline;
use crate::cli::arguments::{ChartFlags, ChartKind, Format, Running};
use crate::cli::name_idle;
use crate::text::list;

const OF_A_RESULT: [ChartKind; 3] = [ChartKind::Sensitivity, ChartKind::Robustness, ChartKind::Sweep];

fn shows_advised_catch(flags: &ChartFlags) -> bool {
    OF_A_RESULT.contains(&flags.kind) && flags.result == Some(Headline::Catch)
}

/// Tells whether the figure rests on the terms of the advice. The closed loop has a horizon of its own.
pub(super) fn uses_terms(flags: &ChartFlags) -> bool {
    matches!(flags.kind, ChartKind::Projection | ChartKind::Ensemble) || shows_advised_catch(flags)
}

fn name_given(reason: &str, flags: &[(&str, bool)]) {
    flags.iter().filter(|(_, is_given)| *is_given).for_each(|(flag, _)| name_idle(flag, reason));
}

pub(super) fn name_each(running: &Running, all: &ChartFlags) {
    use ChartKind::{Ensemble, Grid, Hindcast, Mle, Projection, Rebuilding, Retro, Robustness, Rules, Sweep};
    let ChartFlags { kind, terms, rules, test, harvest, estimator, .. } = all;
    let only_for = |kinds: &[ChartKind], flags: &[(&str, bool)]| {
        if !kinds.contains(kind) {
            let names = list(kinds.iter().map(|kind| format!("{kind:?}").to_lowercase()));
            name_given(&format!("It is for {names}."), flags);
        }
    };
    name_given("Charts are printed as JSON.", &[("--format", running.format == Format::Csv)]);
    name_given("Choose the figures with --kind.", &[("--table", running.table.is_some())]);
    only_for(&OF_A_RESULT, &[("--result", all.result.is_some())]);
    only_for(&[Sweep], &[("--sweep", all.sweep.is_some())]);
    only_for(&[Grid], &[("--overlay", all.overlay.is_some())]);
    only_for(&[Retro, Hindcast], &[("--peels", all.peels.is_some())]);
    only_for(&[Robustness], &[("--combinations", all.combinations.is_some())]);
    only_for(&[Projection, Ensemble], &[("--catches", !all.catches.is_empty())]);
    only_for(&[Rebuilding, Mle], &[("--catch-share", harvest.catch_share.is_some()), ("--f", harvest.f.is_some())]);
    let of_estimator = [
        ("--errors", estimator.errors.is_some()),
        ("--weight", !estimator.weights.is_empty()),
        ("--initial-depletion", estimator.initial_depletion.is_some()),
        ("--bootstrap", estimator.bootstrap.is_some()),
    ];
    only_for(&[Mle], &of_estimator);
    let of_test = [
        ("--rule", !rules.rules.is_empty()),
        ("--limit", rules.limit.is_some()),
        ("--futures", test.futures.is_some()),
        ("--interval", test.interval.is_some()),
        ("--lag", test.lag.is_some()),
        ("--cap", test.cap.is_some()),
        ("--implementation-error", test.implementation_error.is_some()),
        ("--truth", test.truth.is_some()),
        ("--refit-run", test.refit_run.is_some()),
        ("--refit-alone", test.refit_alone),
        ("--least-green", test.least_green.is_some()),
        ("--most-risk", test.most_risk.is_some()),
        ("--tune", test.tune),
    ];
    only_for(&[Rules], &of_test);
    if !shows_advised_catch(all) {
        let of_future = [
            ("--years", terms.years.is_some()),
            ("--interim", terms.interim.catch.is_some()),
            ("--interim-f", terms.interim.holds_f),
            ("--from", terms.interim.from.is_some()),
        ];
        only_for(&[Projection, Ensemble, Rules], &of_future);
        let of_goal = [
            ("--goal", terms.goal.is_some()),
            ("--goal-year", terms.goal_year.is_some()),
            ("--goal-probability", terms.goal_probability.is_some()),
        ];
        only_for(&[Projection, Ensemble], &of_goal);
    }
}
