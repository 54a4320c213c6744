//! What a report's tables hold, and the words round them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::desk::Query;
use crate::journal::report::{Figures, Group, Histogram, Report, percent};
use crate::position::{Source, words};
use crate::text::{plural, t, tr};

const NONE: &str = "–";
/// As [`Figures::spread`] has them.
const BANDS: [&str; 6] = ["≤50 m", "50–150 m", "150–500 m", "0.5–2 km", ">2 km", "?"];

pub struct Layout {
    pub(super) title: &'static str,
    pub(super) about: String,
    pub(super) tables: Vec<Table>,
}

pub(super) struct Table {
    pub title: &'static str,
    /// Of the cells.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    pub note: String,
}

pub(super) struct Row {
    pub label: String,
    /// It is a part of the network above it.
    pub is_part: bool,
    pub cells: Vec<Cell>,
}

pub(super) enum Cell {
    Figure(String),
    /// From 0 to 1, and in words.
    Bar(f64, String),
    /// Columns side by side, each from 0 to 1.
    Columns([f64; 6]),
}

/// A network's row, or that of one of its sources.
struct Line<'a> {
    group: &'a Group,
    figures: &'a Figures,
    is_part: bool,
}

impl Layout {
    pub fn of(report: &Report, query: &Query, zone: &TimeZone) -> Self {
        let tables = [positioned, times, accuracy, failures].map(|table| table(report));
        let tables = tables.into_iter().filter(|table| !table.rows.is_empty()).collect();
        Self { title: t("Positioning report"), about: about(report, query, zone), tables }
    }
}

/// A filter is only said to be there, since it may name a number or a place.
fn about(report: &Report, query: &Query, zone: &TimeZone) -> String {
    let local = |time: Timestamp| time.to_zoned_datetime(zone.clone()).strftime("%F %R %Z");
    let Report { total: Group { calls, span, .. }, simulated, .. } = report;
    let calls = plural!(*calls, "{} call", "{} calls");
    let counted = match (query.since.or(span.map(|it| it[0])), query.until.or(span.map(|it| it[1])))
    {
        (Some(from), Some(to)) => tr!("{} from {} to {}.", calls, local(from), local(to)),
        (Some(from), None) => tr!("{} from {} on.", calls, local(from)),
        (None, _) => format!("{calls}."),
    };
    let is_narrowed = Query { since: None, until: None, ..query.clone() } != Query::default();
    let narrowed = is_narrowed.then(|| t("Only calls that match a filter are counted.").into());
    let left_out = (*simulated > 0).then(|| {
        plural!(*simulated, "{} simulated call is left out.", "{} simulated calls are left out.")
    });
    Vec::from_iter([Some(counted), narrowed, left_out].into_iter().flatten()).join(" ")
}

fn positioned(report: &Report) -> Table {
    let cells = |Line { group, figures, is_part }: Line| {
        let [calls, handset, by_hand] = [
            group.calls.to_string(),
            share(group.with_handset_fix, group.calls),
            group.by_hand.to_string(),
        ]
        .map(|words| Cell::Figure(if is_part { String::new() } else { words }));
        let [positioned, within] =
            [figures.positioned, figures.within_50_m()].map(|it| bar(it, group.calls));
        vec![calls, positioned, within, handset, by_hand]
    };
    Table {
        title: t("Calls and positions"),
        headings: [t("Calls"), t("Positioned"), t("Within 50 m"), t("Handset fix"), t("By hand")]
            .map(String::from)
            .into(),
        rows: rows(report, cells),
        note: tr!(
            "Shares are of the network's calls, and under it stand those with a fix from each source. The caller's own word does not make a call positioned. By hand with no reason given: {}.",
            report.total.by_hand_without_reason
        ),
    }
}

fn times(report: &Report) -> Table {
    let cells = |Line { figures, .. }: Line| {
        let handed_over = Cell::Figure(figures.handed_over.to_string());
        let [first, handed] =
            [&figures.first_fix_s, &figures.hand_over_s].map(|it| percentiles(it, seconds));
        first.into_iter().chain([handed_over]).chain(handed).collect()
    };
    Table {
        title: t("Time from the start of the call"),
        headings: [t("First fix, median"), t("First fix, 90 %"), t("Handed over"), t("Hand-over, median"), t("Hand-over, 90 %")].map(String::from).into(),
        rows: rows(report, cells),
        note: t("Nine calls in ten are within the time at 90 %. The hand-over is the first with a position, and counts for the source that it led with.").into(),
    }
}

fn accuracy(report: &Report) -> Table {
    let cells = |Line { figures, .. }: Line| {
        let spread = figures.spread();
        let columns =
            Cell::Columns(spread.map(|count| count as f64 / figures.positioned.max(1) as f64));
        let counts = spread.map(|count| Cell::Figure(whole_share(count, figures.positioned)));
        percentiles(&figures.accuracy_m, words::size)
            .into_iter()
            .chain([columns])
            .chain(counts)
            .collect()
    };
    let bands = BANDS.map(|band| words::decimal(band.into()));
    Table {
        title: t("Accuracy, and its spread in percent"),
        headings: [t("Median"), "90 %", t("Spread")].map(String::from).into_iter().chain(bands).collect(),
        rows: rows(report, cells),
        note: t("The radius that is stated, at whatever confidence, and not a measured error: of each call's best fix at the end, and of each source's smallest. The spread is in percent of those positioned; ? is a fix that states none.").into(),
    }
}

fn failures(report: &Report) -> Table {
    let rows = groups(report).filter(|(_, group)| group.requests > 0).flat_map(|(name, group)| {
        let cells = |requests: u64, calls: u64| {
            vec![
                Cell::Figure(requests.to_string()),
                bar(requests, group.requests),
                Cell::Figure(calls.to_string()),
            ]
        };
        let failures = group.failures();
        let all = cells(
            failures.iter().map(|it| it.requests).sum(),
            failures.iter().map(|it| it.calls).sum(),
        );
        let causes = Vec::from_iter(failures.iter().map(|it| {
            let code = it.code.map(|code| format!(" ({code})")).unwrap_or_default();
            Row {
                label: format!("{}{code}", t(it.cause)),
                is_part: true,
                cells: cells(it.requests, it.calls),
            }
        }));
        [Row { label: name, is_part: false, cells: all }].into_iter().chain(causes)
    });
    Table {
        title: t("Failures by cause"),
        headings: [t("Failed requests"), t("Share of all requests"), t("Calls left with no position")].map(String::from).into(),
        rows: rows.collect(),
        note: t("A request counts for the network that was asked, and a call for its last failure. The number in brackets is the MLP result.").into(),
    }
}

/// Those with a name first, and everyone together where there are several.
fn groups(report: &Report) -> impl Iterator<Item = (String, &Group)> {
    let named = report.networks.iter().filter_map(|(name, group)| Some((name.clone()?, group)));
    let unknown = report.networks.get(&None).map(|group| (t("Network unknown").into(), group));
    let total = (report.networks.len() > 1).then(|| (t("All networks").into(), &report.total));
    named.chain(unknown).chain(total)
}

fn rows(report: &Report, cells: impl Fn(Line) -> Vec<Cell>) -> Vec<Row> {
    let mut rows = Vec::new();
    for (name, group) in groups(report) {
        let sources = group.sources.iter().map(|(source, it)| (label(*source).into(), it, true));
        for (label, figures, is_part) in [(name, &group.figures, false)].into_iter().chain(sources)
        {
            rows.push(Row { label, is_part, cells: cells(Line { group, figures, is_part }) });
        }
    }
    rows
}

fn label(source: Source) -> &'static str {
    if source.is_handset() { source.in_words() } else { source.side() }
}

fn percentiles(histogram: &Histogram, in_words: fn(f64) -> String) -> [Cell; 2] {
    histogram.median_and_90th().map(|it| Cell::Figure(it.map_or(NONE.into(), in_words)))
}

fn seconds(seconds: f64) -> String {
    words::decimal(format!("{seconds:.0$} s", usize::from(seconds < 100.0)))
}

fn bar(part: u64, whole: u64) -> Cell {
    Cell::Bar(part as f64 / whole.max(1) as f64, share(part, whole))
}

fn share(part: u64, whole: u64) -> String {
    percent(part, whole).map_or(NONE.into(), |percent| words::decimal(format!("{percent:.1} %")))
}

fn whole_share(part: u64, whole: u64) -> String {
    match percent(part, whole) {
        _ if part == 0 => NONE.into(),
        Some(percent @ 1.0..) => format!("{percent:.0}"),
        _ => "<1".into(),
    }
}
