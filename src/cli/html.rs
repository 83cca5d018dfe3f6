//! `shoal report`: one fit as a printable page of tables.

use super::Output;
use super::arguments::Common;
use crate::Report;
use crate::analysis::methods;
use crate::analysis::reports::row;
use crate::error::Result;

const STYLE: &str = "body{font:15px/1.4 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem}\
    table{border-collapse:collapse}th,td{padding:2px 14px 2px 0;text-align:left}th{border-block:1px solid}tr{break-inside:avoid}code{overflow-wrap:anywhere}";
const SECTIONS: [(&str, &str); 12] = [
    ("sentences", "Status"),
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

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(super) fn report(common: &Common) -> Result<Output> {
    let (data, project) = common.load()?;
    let (settings, fit) = (&project.settings, crate::fit(&data, &project.settings, common.running.sampling())?);
    let mut report = Report::of_fit(&fit);
    [Report::add_summary, Report::add_status, Report::add_checks, Report::add_influence]
        .into_iter()
        .for_each(|add| add(&mut report, &fit));
    report.add_projections(&fit, &project.plan)?;
    report.add("priors", "quantity,prior", methods::priors(settings).iter().map(|(name, prior)| row![name, prior]));
    let element = |tag: &str, text: &str| format!("<{tag}>{}</{tag}>", escaped(text));
    let sections = SECTIONS.into_iter().filter_map(|(name, title)| {
        let rows = report.tables.iter().find(|table| table.name == name)?.texts(3).enumerate();
        let row = |(at, cells): (usize, Vec<String>)| {
            format!(
                "<tr>{}</tr>\n",
                cells.iter().map(|cell| element(if at == 0 { "th" } else { "td" }, cell)).collect::<String>()
            )
        };
        Some(format!("<h2>{title}</h2>\n<table>\n{}</table>\n", rows.map(row).collect::<String>()))
    });
    let title = escaped(&format!("Stock assessment: {}", project.source.title()));
    let text = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{title}</title><style>{STYLE}</style>\n<h1>{title}</h1>\n{}\n{}<h2>Methods</h2>\n{}\n{}\n</html>\n",
        report.notes.iter().map(|note| element("p", note)).collect::<String>(),
        sections.collect::<String>(),
        element("p", &methods::paragraph(&data, settings)),
        element("code", &serde_json::json!(settings).to_string()),
    );
    Ok(Output { text, converged: report.converged(), notes: report.notes })
}
