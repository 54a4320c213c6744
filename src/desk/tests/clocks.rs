//! No wrong clock makes a fix look young, or lets an old one lead (safety rule 2).

use super::*;
use crate::position::Source;
use crate::position::samples::{VAXHOLM, circle};

impl TestDesk {
    /// The driver's place at this step, 30 s on, dated by a clock that is this far ahead.
    fn drive(&mut self, call: CallId, step: i32, ahead_s: i64) {
        self.wait(30);
        let place = circle(VAXHOLM.travel(90.0, 600.0 * f64::from(step)), 40.0);
        self.answer(call, Ok(self.fix(place, -ahead_s)));
    }

    /// The headline's number and age.
    fn leading(&self, call: CallId) -> String {
        let headline = self.call(call).headline().unwrap();
        format!("{}, {}", headline.id, headline.age_in_words(self.now))
    }

    fn clock_news(&self) -> Vec<Option<i64>> {
        let news = |record: &Record| match &record.event {
            Event::Link { news: LinkNews::Clock { ahead, .. } } => {
                Some(ahead.map(|it| it.as_secs()))
            }
            _ => None,
        };
        self.records.iter().filter_map(news).collect()
    }
}

#[test]
fn a_network_whose_clock_is_off_is_ordered_by_arrival_and_told_of_once() {
    for ahead_s in [20, 600, 86_400, -100, -600] {
        let mut desk = TestDesk::new();
        let calls = [desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA)];
        for call in calls {
            (1..=4).for_each(|step| desk.drive(call, step, ahead_s));
            desk.wait(12);
            assert_eq!(desk.leading(call), "4, at least 12 s old", "{ahead_s}");
        }
        assert_eq!(desk.clock_news(), [Some(ahead_s)]);
        (5..=7).for_each(|step| desk.drive(calls[1], step, 0));
        assert_eq!(desk.leading(calls[1]), "7, 0 s old");
        assert_eq!(desk.clock_news(), [Some(ahead_s), None]);
    }
}

#[test]
fn a_clock_that_is_found_behind_redates_the_fixes_that_showed_it_and_holds_for_the_next_call() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    for radius_m in [20.0, 500.0, 500.0] {
        desk.answer(call, Ok(desk.fix(circle(VAXHOLM, radius_m), 600)));
        desk.wait(30);
    }
    assert_eq!(desk.leading(call), "1, at least 1 min 30 s old");
    let next = desk.ring("46701740606", TELIA);
    desk.drive(next, 0, -600);
    assert_eq!(desk.leading(next), "1, at least 0 s old");
    desk.records.retain(|record| record.event.call() == Some(next));
    assert_eq!(Call::from_records(&desk.records).unwrap().fixes[0].time, desk.now);
}

#[test]
fn a_fix_from_the_future_does_not_outrank_a_later_one_from_the_handset() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.drive(call, 0, 3_600);
    desk.wait(60);
    let fix =
        Fix { source: Source::Aml, ..desk.fix(circle(VAXHOLM.travel(0.0, 1_200.0), 60.0), 0) };
    desk.push(Occasion::Handset, report(NUMBER, Ok(fix)));
    assert_eq!(desk.leading(call), "3, 0 s old");
}

#[test]
fn a_repeated_fix_keeps_its_age_however_it_is_dated() {
    for (age, said) in [(-600, "at least 2 min old"), (-3, "2 min old"), (300, "7 min old")] {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        let fix = desk.fix(circle(VAXHOLM, 40.0), age);
        for _ in 0..4 {
            desk.answer(call, Ok(fix.clone()));
            desk.wait(30);
        }
        assert_eq!(desk.leading(call), format!("4, {said}"));
    }
}

#[test]
fn when_our_clock_goes_back_fixes_keep_their_age_and_their_order() {
    for (is_restarted, ahead_s) in [(false, 0), (false, 3_600), (true, 0)] {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        desk.drive(call, 0, 0);
        desk.wait(40);
        desk.state.tick(desk.now);
        desk.now -= SignedDuration::from_hours(1);
        assert_eq!(desk.leading(call), "1, age unknown");
        if is_restarted {
            desk.state = Desk::restored(Arc::new(site()), &desk.records);
        }
        desk.records.extend(desk.state.tick(desk.now));
        // Over a restart, the time since the last record cannot be known.
        assert_eq!(desk.leading(call), if is_restarted { "1, 31 s old" } else { "1, 41 s old" });
        desk.drive(call, 1, ahead_s);
        let from_records = Call::from_records(&desk.records).unwrap();
        assert_eq!(from_records.headline().unwrap().id.attempt(), Some(2));
        assert!(!from_records.is_stale(from_records.headline().unwrap(), desk.now));
    }
}
