//! A fit as a table for people, or as CSV or JSON for programs.

use std::io;

use shoal::{Fit, Settings, Summary};

use crate::arguments::Format;

const COLUMNS: [&str; 10] = ["stock", "quantity", "mean", "q2.5", "q25", "q50", "q75", "q97.5", "rhat", "ess"];

pub(crate) fn render(fit: &Fit, settings: &Settings, format: Format) -> io::Result<String> {
    match format {
        Format::Table => Ok(table(fit)),
        Format::Csv => csv(fit),
        Format::Json => json(fit, settings),
    }
}

fn figures(summary: &Summary, digits: usize) -> Vec<String> {
    let values = [summary.mean].into_iter().chain(summary.quantiles).map(|value| significant(value, digits));
    values.chain([format!("{:.3}", summary.rhat), format!("{:.0}", summary.ess)]).collect()
}

fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) => rounded.to_string(),
        _ => scientific,
    }
}

fn table(fit: &Fit) -> String {
    let width = fit.summaries().iter().map(|summary| summary.quantity.chars().count()).max().unwrap_or(0);
    let line = |name: &str, cells: &[String]| {
        format!("  {name:width$}{}\n", cells.iter().map(|cell| format!(" {cell:>9}")).collect::<String>())
    };
    let block = |rows: &[Summary]| {
        let title = if rows[0].stock.is_empty() { "All stocks" } else { &rows[0].stock };
        let lines: String = rows.iter().map(|row| line(&row.quantity, &figures(row, 3))).collect();
        format!("{title}\n{}{lines}", line("", &COLUMNS.map(String::from)[2..]))
    };
    fit.summaries().chunk_by(|a, b| a.stock == b.stock).map(block).collect::<Vec<_>>().join("\n")
}

fn csv(fit: &Fit) -> io::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for summary in fit.summaries() {
        let names = [as_text(&summary.stock), summary.quantity.clone()];
        writer.write_record(names.into_iter().chain(figures(summary, 6)))?;
    }
    String::from_utf8(writer.into_inner().map_err(|error| error.into_error())?).map_err(io::Error::other)
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{name}") } else { name.into() }
}

fn json(fit: &Fit, settings: &Settings) -> io::Result<String> {
    let value = serde_json::json!({
        "format": "shoal-fit",
        "version": 1,
        "shoal": env!("CARGO_PKG_VERSION"),
        "settings": settings,
        "converged": fit.converged(),
        "warnings": fit.warnings(),
        "summaries": fit.summaries(),
    });
    Ok(serde_json::to_string_pretty(&value)? + "\n")
}
