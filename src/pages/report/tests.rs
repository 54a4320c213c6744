//! The report as it is read.

use jiff::tz::TimeZone;

use super::*;
use crate::call::ANumber;
use crate::console::Look;
use crate::desk::Query;
use crate::journal::report::Report;
use crate::text::Language;

fn layout(query: &Query) -> Layout {
    Layout::of(&Report::of_a_morning(query), query, &TimeZone::UTC)
}

#[test]
fn the_tables_have_their_figures_and_charts() {
    insta::assert_snapshot!(text(&layout(&Query::default()), Look::PAPER));
}

#[test]
fn they_fit_80_columns_in_both_languages_and_in_ascii() {
    for language in [Language::English, Language::Swedish] {
        language.make_current();
        for ascii in [false, true] {
            let mut look = Look::PAPER;
            look.ascii = ascii;
            let text = text(&layout(&Query::default()), look);
            assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
            assert_eq!(text.is_ascii(), ascii);
        }
    }
}

#[test]
fn a_report_on_one_number_says_that_it_is_narrowed_and_not_to_what() {
    let layout =
        layout(&Query { number: ANumber::international("46701740611").ok(), ..Query::default() });
    for written in [text(&layout, Look::PAPER), page(&layout)] {
        assert!(written.contains("1 call from") && written.contains("filter"), "{written}");
        assert!(!written.replace(' ', "").contains("1740611"));
    }
}
