//! Tables for a terminal. The answer comes first, titles are in words with units, and numbers have three digits.

use std::fmt;

use super::blocks::Subject;
use crate::assessment::advice::Advice;
use crate::assessment::{Fit, status};
use crate::data::measure::Measure;
use crate::model::in_words;
use crate::tables::{Report, Table, Value, row};
use crate::text::{capitalised, decimals, grouped, of_futures, percent, percent_down};

/// The names of tables, columns and quantities. `U` stands for the unit of the catch, and `@` for biomass or abundance.
const WORDS: &str = "\
    summary:Posteriors|reference-points:Reference points|risk:Catch and risk by year|trajectories:@ by year|\
    production:Surplus production (U)|acceptance:Is the fit acceptable?|indices:Fit to the indices|dic:DIC|\
    loo:Leave-one-out cross-validation|deviations:Process deviations|influence:Which prior matters|\
    bounds:Mass against the bounds|rebuilding:Chance of being above Nmsy|largest-catch:The largest catch that meets the goal|\
    future:@ ahead (U)|movement:How far each result moves across the scenarios|models:The five models|\
    rho:Mohn's rho|mase:Hindcast skill|refits:Bootstrap refits|left-out:Abundance of each unit, fitted without it|\
    r:Growth rate r (a year)|K:Carrying capacity K (U)|depletion:Depletion (share of K left)|MSY:MSY (U)|Nmsy:Nmsy (U)|\
    shape:Shape m|status_verdict:Status|true_catch:True catch (U)|r-prior:A prior on r|log_sd:Log-sd|basis:Rests on|\
    kobe:Kobe II matrix|ices:ICES's rule|p_no_overfishing:F <= Fmsy|p_not_overfished:N >= Nmsy|p_green:Green|\
    advised_catch:Advised catch (U)|scorecard:Is the fit acceptable?|scatter_p:Scatter p|pattern_p:Pattern p|\
    N_over_Nmsy_lower:N/Nmsy from|N_over_Nmsy_upper:to|F_over_Fmsy_lower:F/Fmsy from|F_over_Fmsy_upper:to|\
    Fmsy:Fmsy (a year)|N:@ (U)|catch:Catch (U)|N_over_Nmsy:N/Nmsy|F_over_Fmsy:F/Fmsy|L50:L50 (mm)|length:Length (mm)|\
    p_overfished:Overfished|p_overfishing:Overfishing|p_neither:Neither|p_overfishing_only:Overfishing only|\
    p_overfished_only:Overfished only|p_both:Both|p_r_not_positive:r <= 0|p_rebuilt:Above Nmsy|p_collapsed:Collapsed|\
    share:Draws against it|process_sd:Mean process sd|rhat:R-hat|ess:ESS|rmse:RMSE|runs_p:p|cv:CV|pD:pD|elpd:elpd|se:SE|elpd_se:SE|p_loo:p_loo|p_max:p_max|\
    mcse:MC error|median_mcse:MC error|shift_mcse:MC error|dic_mcse:MC error|dic_weight:DIC weight|loo_weight:LOO weight|\
    trial:The trial: each stock with four index years|effects:What pooling does|r_alone:r alone|r_pooled:r pooled|\
    r_error_alone:ln r error alone|r_error_pooled:pooled|depletion_error_alone:ln depletion error alone|\
    depletion_error_pooled:pooled|r_width_ratio:r width kept|depletion_width_ratio:Depletion width kept|\
    distance:Sds from the rest|record:Where full assessments put such stocks (95%)|p_beyond:Overfished, or overfishing|\
    turning:The fewest changes that turn the verdict|osa:One-step-ahead residuals|osa-tests:Tests of the one-step-ahead residuals|\
    bias_p:Bias p|autocorrelation_p:Autocorrelation p|normality_p:Normality p|hindcast:Forecasts of the peels|\
    forecast:Forecast for the first year of advice, and the stock after it|p_limit:Under the limit|\
    performance:The rules in a closed loop|true-state:The rules on the true state|p_ever_limit:Ever under it|\
    mean_catch:Mean catch (U)|early_catch:First ten years|catch_change:Change|p_green_mcse:MC error of green|\
    p_ever_limit_mcse:of ever under|median_half:Median at 1/2|median_double:Median at 2|k_half:k at 1/2|k_double:k at 2|minus_2_log_likelihood:-2 ln likelihood";
/// Columns of probabilities, besides those whose names start with `p_`.
const CHANCES: [&str; 4] = ["share", "weight", "dic_weight", "loo_weight"];
/// These keep one decimal place however large they are, since their differences are what matters.
const SCORES: [&str; 4] = ["DIC", "elpd", "AICc", "minus_2_log_likelihood"];
/// In these tables a quantity's name heads figures that are not in its unit.
const UNITLESS: [&str; 4] = ["rho", "autocorrelation", "influence", "movement"];
/// The tables of the closed loop.
const OF_FUTURES: [&str; 2] = ["performance", "true-state"];
/// Columns that would make a table too wide to read.
const FOR_PROGRAMS: &str =
    "_width_alone _width_pooled _covered_alone _covered_pooled p_limit_mcse catch_mcse change_mcse refits_mcse";

fn words(name: &str, unit: Option<&str>) -> String {
    let Some((_, words)) = WORDS.split('|').filter_map(|pair| pair.split_once(':')).find(|(known, _)| *known == name)
    else {
        let (words, index) = in_words(name);
        let words = if words == "q" { "catchability q" } else { words.trim_start_matches("the ") };
        return capitalised(&words.replace('-', " ")) + &index.map(|index| format!(", {index}")).unwrap_or_default();
    };
    let words = words.replace('@', unit.map_or("Stock size", |unit| Measure::of(unit).noun()));
    match unit {
        Some(unit) => words.replace("(U)", &format!("({})", if unit.is_empty() { "unit of the catch" } else { unit })),
        None => words.split(" (").next().unwrap_or_default().into(),
    }
}

fn figure(table: &str, column: &str, value: &Value, unit: Option<&str>) -> String {
    match *value {
        Value::Text(ref name) if column == "quantity" => words(name, unit),
        Value::Text(ref name) if column == "stock" && name.is_empty() => "All stocks".into(),
        Value::Text(ref text) | Value::Verdict { name: ref text, .. } => text.clone(),
        Value::Count(count) => count.to_string(),
        Value::Number(number) if number.is_nan() => String::new(),
        Value::Number(number) if number.is_infinite() => "open".into(),
        Value::Number(number) => match column {
            // The weights of runs are as the user gave them, and need not sum to 1.
            "weight" if table == "runs" => grouped(number, 6),
            "p_green" if OF_FUTURES.contains(&table) => of_futures(number, percent_down),
            "p_limit" | "p_ever_limit" if OF_FUTURES.contains(&table) => of_futures(number, percent),
            "p_no_overfishing" | "p_not_overfished" | "p_green" => percent_down(number),
            "rhat" => decimals(number, 3),
            "r_width_ratio" | "depletion_width_ratio" | "catch_change" | "failed_refits" => {
                decimals(100.0 * number, 0) + "%"
            }
            "change" if table == "forecast" => decimals(100.0 * number, 0) + "%",
            "share_of_last_catch" | "probability" => grouped(100.0 * number, 6) + "%",
            _ if CHANCES.contains(&column) || (column.starts_with("p_") && column != "p_loo") => percent(number),
            _ if SCORES.contains(&column) => decimals(number, 1),
            _ => grouped(number, 3),
        },
    }
}

/// Lays out a table as text. Five quantiles become the median and the 95% interval, and empty columns are left out.
fn laid_out(table: &Table, unit: &str) -> String {
    let unit = Some(unit).filter(|_| !UNITLESS.contains(&table.name));
    let mut columns: Vec<(Vec<String>, bool)> = Vec::new();
    for (at, name) in table.columns.iter().enumerate() {
        let cell = |row: &Vec<Value>, at: usize| figure(table.name, name, &row[at], unit);
        let (title, cells): (String, Vec<String>) = match name.as_str() {
            "q2.5" | "q25" | "q75" => continue,
            _ if FOR_PROGRAMS.split(' ').any(|end| name.ends_with(end)) => continue,
            "q97.5" => (
                "95% interval".into(),
                table.rows.iter().map(|row| format!("{} to {}", cell(row, at - 4), cell(row, at))).collect(),
            ),
            _ => (
                words(if name == "q50" { "median" } else { name }, unit),
                table.rows.iter().map(|row| cell(row, at)).collect(),
            ),
        };
        if cells.iter().any(|cell| !cell.is_empty()) {
            columns.push((
                [vec![title], cells].concat(),
                matches!(table.rows[0][at], Value::Text(_) | Value::Verdict { .. }),
            ));
        }
    }
    let mut lines = vec![String::new(); table.rows.len() + 1];
    for (cells, is_text) in columns {
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line += &if is_text { format!("  {cell:width$}") } else { format!("  {cell:>width$}") };
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// The answers and tables of a report as text. The unit of the catch may be empty.
pub(crate) fn of_report(report: &Report, unit: &str) -> String {
    let answers = (!report.answers.is_empty()).then(|| report.answers.join("\n") + "\n");
    let tables = report.tables.iter().filter(|table| !table.rows.is_empty());
    let tables = tables.map(|table| format!("{}\n{}", words(table.name, Some(unit)), laid_out(table, unit)));
    answers.into_iter().chain(tables).collect::<Vec<_>>().join("\n")
}

/// The Kobe II matrix of P(green), with a column for each year.
pub(crate) fn of_matrix(stock: &str, found: &Advice, unit: &str) -> String {
    let years = (found.from..).take(found.rows[0].chances.len()).map(|year| format!("{year:>6}"));
    let catch = words("catch", Some(unit).filter(|unit| !unit.is_empty()));
    let width = 16.max(2 + catch.chars().count());
    let rows = found.rows.iter().map(|row| {
        let chances = row.chances.iter().map(|[.., green]| format!("{:>6}", percent_down(*green)));
        format!("\n{:>width$}{}", grouped(row.catch, 9), chances.collect::<String>())
    });
    format!("\nP(green) of {stock}\n{catch:>width$}{}{}", years.collect::<String>(), rows.collect::<String>())
}

pub(crate) fn status_sentences(fit: &Fit) -> Vec<String> {
    let sentence =
        |subject: Subject| super::status::sentence(subject, &status::of_stock(&fit.posterior, subject.place)).plain();
    Subject::all(&fit.acceptance, "").into_iter().map(sentence).collect()
}

/// The same, each followed by its track record.
pub(crate) fn status_with_record(fit: &Fit) -> Vec<String> {
    let subjects = Subject::all(&fit.acceptance, "");
    let (records, lacking) = super::record::sentences(&subjects, &status::status(&fit.posterior), &fit.posterior.model);
    let each = status_sentences(fit).into_iter().zip(records);
    each.flat_map(|(status, record)| [status].into_iter().chain(record)).chain(lacking).collect()
}

pub(crate) fn of_fit(fit: &Fit, unit: &str) -> String {
    let ratios = fit.shown_ratios();
    let blocks = fit.summaries().chunk_by(|a, b| a.stock == b.stock).map(|summaries| {
        let mut summaries: Vec<_> =
            summaries.iter().chain(ratios.iter().filter(|it| it.stock == summaries[0].stock)).collect();
        summaries
            .sort_by_key(|it| !["r", "K", "depletion", "MSY", "N_over_Nmsy", "F_over_Fmsy"].contains(&&*it.quantity));
        let mut own = Report::default();
        own.add(
            "summary",
            "quantity,*,rhat,ess",
            summaries.iter().map(|it| row![&it.quantity, it.quantiles, it.rhat, it.ess]),
        );
        let title = if summaries[0].stock.is_empty() { "All stocks" } else { &summaries[0].stock };
        let is_withheld = fit.acceptance.iter().any(|one| one.stock == title && one.verdict.is_withheld());
        let mark = if is_withheld { " (withheld: not to be relied on)" } else { "" };
        format!("\n{title}{mark}\n{}", laid_out(&own.tables[0], unit))
    });
    status_with_record(fit).join("\n") + "\n" + &blocks.collect::<String>()
}

/// The tables for people. Their layout may change.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&of_report(self, ""))
    }
}

/// A table for people. Its layout may change.
impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&of_fit(self, ""))
    }
}
