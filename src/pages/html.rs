//! The parts of a page that needs nothing else, and prints well. Text is escaped on its way in.

use crate::text::{self, t};

const STYLE: &str = include_str!("../../assets/pages.css");

/// `kind` is the body's class, and `body` is markup. The page may neither run nor fetch anything.
pub fn page(kind: &str, title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         {}<style>{STYLE}</style></head><body class=\"{kind}\">{body}</body></html>\n",
        element("title", title)
    )
}

/// One line.
pub fn escaped(words: &str) -> String {
    quick_xml::escape::escape(text::clean(words)).into()
}

/// `tag` may have a class, as in "p.dim".
pub fn element(tag: &str, words: &str) -> String {
    around(tag, [escaped(words)])
}

/// An element that holds markup.
pub fn around(tag: &str, markup: impl IntoIterator<Item = String>) -> String {
    let markup: String = markup.into_iter().collect();
    match tag.split_once('.') {
        Some((name, class)) => format!("<{name} class=\"{class}\">{markup}</{name}>"),
        None => format!("<{tag}>{markup}</{tag}>"),
    }
}

/// Lines as they were written.
pub fn verbatim(text: &str) -> String {
    around("pre", text.lines().map(|line| escaped(line) + "\n"))
}

pub fn header(is_exercise: bool, title: &str, about: &str) -> String {
    let banner = is_exercise.then(|| element("b", t("EXERCISE")));
    around("header", banner.into_iter().chain([element("h1", title), element("p", about)]))
}

/// Nothing, if there are no items.
pub fn list(tag: &str, items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|words| element("li", words.as_ref())));
    if items.is_empty() { String::new() } else { around(tag, items) }
}

/// Its headings come again on each printed page. `rows` are markup.
pub fn table(
    tag: &str,
    headings: impl IntoIterator<Item = impl AsRef<str>>,
    rows: impl IntoIterator<Item = String>,
) -> String {
    let headings = headings.into_iter().map(|words| element("th", words.as_ref()));
    around(tag, [around("thead", [around("tr", headings)])].into_iter().chain(rows))
}

pub fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    around("tr", cells.into_iter().map(|words| element("td", words.as_ref())))
}

/// Each sign's class, and its meaning in English.
pub fn legend(signs: &[(&str, &str)]) -> String {
    let sign = |(class, words): &(&str, &str)| {
        around("span", [element(&format!("i.{class}"), ""), escaped(t(words))])
    };
    around("p.legend", signs.iter().map(sign))
}
