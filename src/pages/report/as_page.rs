//! A report as a page, to send on or print.

use super::tables::{Cell, Layout, Row, Table};
use crate::pages::html::{self, around, element, escaped};
use crate::text::tr;

pub fn page(Layout { title, about, tables }: &Layout) -> String {
    let footer =
        element("footer", &tr!("Written from the journal by Pejl {}.", env!("CARGO_PKG_VERSION")));
    let parts = [html::header(false, title, about)].into_iter().chain(tables.iter().map(section));
    html::page("report", title, &parts.chain([footer]).collect::<String>())
}

fn section(Table { title, headings, rows, note }: &Table) -> String {
    let headings =
        [String::new()].into_iter().chain(headings.iter().map(|it| it.replace(" %", "\u{a0}%")));
    let table = html::table("table", headings, rows.iter().map(row));
    around("section", [element("h2", title), table, element("p.dim", note)])
}

fn row(Row { label, is_part, cells }: &Row) -> String {
    let cells = cells.iter().map(|cell| match cell {
        Cell::Figure(words) => element("td", words),
        Cell::Bar(share, words) => {
            let bar = around("span.bar", [sized("width", *share)]);
            around("td", [bar, around("span.share", [escaped(words)])])
        }
        Cell::Columns(shares) => {
            around("td", [around("span.columns", shares.map(|share| sized("height", share)))])
        }
    });
    around(if *is_part { "tr.part" } else { "tr" }, [element("td", label)].into_iter().chain(cells))
}

fn sized(side: &str, share: f64) -> String {
    format!("<i style=\"{side}:{:.1}%\"></i>", 100.0 * share)
}
