//! `shoal report`: one fit as a printable page of tables.

use super::arguments::{Common, Format};
use super::assessment::{Fitted, fit_once};
use super::{Output, name_idle};
use crate::Report;
use crate::assessment::acceptance::Grade;
use crate::error::Result;
use crate::report::methods;
use crate::tables::{Table, row};
use crate::text::list;

const STYLE: &str = "body{font:15px/1.4 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem}\
    table{border-collapse:collapse}th,td{padding:2px 14px 2px 0;text-align:left}th{border-block:1px solid}tr{break-inside:avoid}code{overflow-wrap:anywhere}";
const SECTIONS: [(&str, &str); 13] = [
    ("sentences", "Status"),
    ("acceptance", "Is the fit acceptable?"),
    ("reference-points", "Reference points"),
    ("summary", "Posteriors"),
    ("rebuilding", "Chance of being above Nmsy under constant catches"),
    ("indices", "Index fits"),
    ("dic", "DIC"),
    ("loo", "Leave-one-out cross-validation"),
    ("influence", "Sensitivity to each prior"),
    ("bounds", "Mass against the priors' bounds"),
    ("priors", "Priors"),
    ("risk", "Catch and risk by year"),
    ("residuals", "Indices and residuals"),
];

/// For a stock that fails a check, these are folded away.
const CONCLUSIONS: [&str; 3] = ["reference-points", "rebuilding", "risk"];

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escaped(text))
}

fn html(table: &Table) -> String {
    let row = |(at, cells): (usize, Vec<String>)| {
        let cells: String = cells.iter().map(|cell| element(if at == 0 { "th" } else { "td" }, cell)).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let rows: String = table.texts(3).enumerate().map(row).collect();
    if table.is_empty() { String::new() } else { format!("<table>\n{rows}</table>\n") }
}

/// `failing` has the stocks that fail a check, and `failures` says why.
fn section(table: &Table, failing: &[&str], failures: &str) -> String {
    let (sound, failed) = table.without(failing);
    match table.name {
        _ if table.is_empty() => "<p>None.</p>\n".into(),
        _ if failed.is_empty() => html(table),
        "sentences" => format!("{failures}{}", html(&sound)),
        name if CONCLUSIONS.contains(&name) => format!(
            "{}<details><summary>{}: not to be relied on, since the fit fails a check</summary>\n{}</details>\n",
            html(&sound),
            escaped(&list(failing)),
            html(&failed)
        ),
        _ => html(table),
    }
}

pub(super) fn report(common: &Common) -> Result<Output> {
    let running = &common.running;
    for (is_given, flag) in [(running.format != Format::Table, "--format"), (running.table.is_some(), "--table")] {
        is_given.then(|| name_idle(flag, "A report is one page of HTML."));
    }
    let Fitted { data, project, fit, mut report } = fit_once(common)?;
    let (settings, warnings) = (&project.settings, report.notes.clone());
    [Report::add_summary, Report::add_status, Report::add_acceptance, Report::add_checks, Report::add_influence]
        .into_iter()
        .for_each(|add| add(&mut report, &fit));
    report.add_projections(&fit, &project.plan)?;
    report.add(
        "priors",
        "quantity,prior",
        methods::priors(&data, settings).iter().map(|(name, prior)| row![name, prior]),
    );
    let failing = || fit.acceptance.iter().filter(|one| one.grade == Grade::Fail);
    let failures = failing().flat_map(|one| {
        let failed = one.findings.iter().filter(|finding| finding.grade == Grade::Fail);
        failed.map(|finding| element("p", &finding.warning(&one.stock)))
    });
    let (names, failures): (Vec<&str>, String) = (failing().map(|one| &*one.stock).collect(), failures.collect());
    let sections = SECTIONS.into_iter().filter_map(|(name, title)| {
        let table = report.tables.iter().find(|table| table.name == name)?;
        Some(format!("<h2>{title}</h2>\n{}", section(table, &names, &failures)))
    });
    let title = escaped(&format!("Stock assessment: {}", project.source.title()));
    let text = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{title}</title><style>{STYLE}</style>\n<h1>{title}</h1>\n{}\n{}<h2>Methods</h2>\n{}\n{}\n</html>\n",
        warnings.iter().map(|note| element("p", note)).collect::<String>(),
        sections.collect::<String>(),
        element("p", &methods::paragraph(&data, settings)),
        element("code", &serde_json::json!(settings).to_string()),
    );
    Ok(Output { text, converged: report.converged(), notes: warnings })
}
