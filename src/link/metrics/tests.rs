//! What is counted, on a clock that the test turns.

use super::Metrics;
use crate::desk::Act;
use crate::desk::tests::{NUMBER, TELE2, TELIA, TestDesk, report};
use crate::engine::Engine;
use crate::link::Feeds;
use crate::position::{Cause, Occasion, samples};

#[test]
fn calls_requests_results_and_times_are_counted_by_network() {
    let mut desk = TestDesk::new();
    let slow = desk.ring(NUMBER, TELIA);
    desk.wait(1);
    desk.fail(slow, Cause::Result(5));
    desk.wait(6);
    desk.locate(slow, samples::arc());
    desk.locate(slow, samples::arc());
    desk.act(slow, Act::Close);
    let fix = desk.fix(samples::arc(), 0);
    desk.push(Occasion::Origination, report("46701740606", Ok(fix)));
    desk.ring("46701740606", TELE2);
    desk.ring("46701740607", "");

    let metrics = Metrics::new(Feeds::new(&Engine::new(desk.state.clone()))).unwrap();
    desk.records.iter().for_each(|record| metrics.count(record));
    let text = metrics.scrape().unwrap();
    let samples = text.lines().filter(|line| !line.starts_with('#') && !line.contains("_bucket"));
    insta::assert_snapshot!(Vec::from_iter(samples).join("\n"));
}
