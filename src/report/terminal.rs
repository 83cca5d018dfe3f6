//! A fit's summaries as text.

use std::fmt;

use crate::assessment::Fit;
use crate::data::csv_text;
use crate::posterior::Summary;
use crate::text::significant;

const COLUMNS: [&str; 10] = ["stock", "quantity", "mean", "q2.5", "q25", "q50", "q75", "q97.5", "rhat", "ess"];

impl Fit {
    /// The summaries, with the columns `stock,quantity,mean,q2.5,q25,q50,q75,q97.5,rhat,ess`.
    pub fn to_csv(&self) -> String {
        csv_text::write(summary_rows(self.summaries()).into_iter())
    }
}

/// With the header first.
pub(crate) fn summary_rows(summaries: &[Summary]) -> Vec<Vec<String>> {
    let row = |summary: &Summary| {
        [vec![csv_text::as_text(&summary.stock), summary.quantity.clone()], figures(summary, 6)].concat()
    };
    [COLUMNS.map(String::from).to_vec()].into_iter().chain(summaries.iter().map(row)).collect()
}

/// A table for people. Its layout may change.
impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = self.summaries().iter().map(|summary| summary.quantity.chars().count()).max().unwrap_or(0);
        let line = |name: &str, cells: &[String]| {
            format!("  {name:width$}{}\n", cells.iter().map(|cell| format!(" {cell:>9}")).collect::<String>())
        };
        let block = |rows: &[Summary]| {
            let title = if rows[0].stock.is_empty() { "All stocks" } else { &rows[0].stock };
            let lines: String = rows.iter().map(|row| line(&row.quantity, &figures(row, 3))).collect();
            format!("{title}\n{}{lines}", line("", &COLUMNS.map(String::from)[2..]))
        };
        f.write_str(&self.summaries().chunk_by(|a, b| a.stock == b.stock).map(block).collect::<Vec<_>>().join("\n"))
    }
}

fn figures(summary: &Summary, digits: usize) -> Vec<String> {
    let values = [summary.mean].into_iter().chain(summary.quantiles).map(|value| significant(value, digits));
    values.chain([format!("{:.3}", summary.rhat), format!("{:.0}", summary.ess)]).collect()
}
