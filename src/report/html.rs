//! Blocks as one printable page that needs nothing else.

use super::blocks::{Block, Figure, Text};
use super::svg;
use crate::tables::name_of;

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Nothing for no text.
fn element(tag: &str, attributes: &str, inner: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("<{tag}{attributes}>{inner}</{tag}>\n") }
}

fn spans(Text(spans): &Text) -> String {
    spans.iter().map(|(tone, words)| format!("<span class=\"{}\">{}</span>", name_of(tone), escaped(words))).collect()
}

fn figure(title: &str, content: &str, caption: &str) -> String {
    element("figure", "", &(element("h3", "", &escaped(title)) + content + &element("figcaption", "", caption)))
}

fn row<'a>(tag: &str, words: usize, cells: impl Iterator<Item = &'a String>) -> String {
    let cell = |(at, text): (usize, &String)| {
        format!("<{tag}{}>{}</{tag}>", if at < words { "" } else { " class=\"number\"" }, escaped(text))
    };
    element("tr", "", &cells.enumerate().map(cell).collect::<String>())
}

fn drawn(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Finding { text } => element("p", " class=\"finding\"", &spans(text)),
        Block::Lead { text } => element("p", " class=\"lead\"", &spans(text)),
        Block::Sentences { items } => items
            .iter()
            .map(|(colour, text)| {
                element("p", &format!(" class=\"sentence\" style=\"border-color:var(--{colour})\""), &spans(text))
            })
            .collect(),
        Block::Figures { small, figures } => {
            let each = figures.iter().map(|Figure { title, note, chart }| {
                let (picture, runs_off) = svg::drawn(chart, title, if *small { 280.0 } else { 436.0 });
                figure(title, &picture, &(spans(note) + if runs_off { " Some values run off the top." } else { "" }))
            });
            element(
                "div",
                if *small { " class=\"figures small\"" } else { " class=\"figures\"" },
                &each.collect::<String>(),
            )
        }
        Block::Table { title, columns, words, rows, note } => {
            let body: String = rows.iter().map(|cells| row("td", *words, cells.iter().map(|cell| &cell.1))).collect();
            let head =
                if rows.is_empty() { String::new() } else { element("thead", "", &row("th", *words, columns.iter())) };
            figure(title, &element("table", "", &(head + &body)), &spans(note))
        }
        Block::Fold { title, blocks } => {
            element("details", "", &(element("summary", "", &escaped(title)) + &drawn(blocks)))
        }
    };
    blocks.iter().map(block).collect()
}

pub(super) fn page(title: &str, sections: &[(&str, Vec<Block>)], provenance: &str) -> String {
    let sections = sections
        .iter()
        .map(|(title, blocks)| element("section", "", &(element("h2", "", &escaped(title)) + &drawn(blocks))));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n<main>\n<h1>{title}</h1>\n{sections}</main>\n\
         <footer><code>{provenance}</code></footer>\n</html>\n",
        title = escaped(title),
        style = include_str!("report.css"),
        sections = sections.collect::<String>(),
        provenance = escaped(provenance),
    )
}
