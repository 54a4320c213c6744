//! The demo's first minute, on a clock that is turned from hint to hint: what each tells is so.

use std::sync::Arc;
use std::time::Duration;

use crate::clock::Clock;
use crate::desk::tests::operator;
use crate::desk::{Act, Call, CallId, Command, Event};
use crate::exercise::{Participant, Scenario, Simulation, colleague};
use crate::map::Atlas;
use crate::position::Source;

/// Only a failing test ever waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Demo {
    simulation: Arc<Simulation>,
    viewer: Participant,
}

impl Demo {
    async fn start() -> Self {
        let simulation = Simulation::new(Scenario::built_in("demo"));
        let viewer = Participant::new("desk 1".into(), &simulation).await.unwrap();
        Self { simulation, viewer }
    }

    /// Stops the clock at this second, and waits until the first call is as it should be then.
    async fn at(&mut self, second: f64, is_so: impl Fn(&Call) -> bool) -> Call {
        self.simulation.clock.send_replace(Clock::driven(self.simulation.time_at(second), 0));
        let mut news = self.viewer.news();
        loop {
            let call = self.viewer.desk.engine.desk().open_calls().next().cloned();
            if let Some(call) = call.filter(&is_so) {
                self.assert_no_false_alarm(&call);
                return call;
            }
            let heard = tokio::time::timeout(PATIENCE, news.changed()).await;
            assert!(heard.is_ok(), "the story has not come this far at {second} s");
        }
    }

    async fn at_hint(&mut self, words: &str, is_so: impl Fn(&Call) -> bool) -> Call {
        let hints = self.simulation.scenario().hints.clone();
        let hint = hints.iter().find(|hint| hint.text.contains(words)).expect(words);
        self.at(hint.at.unwrap(), is_so).await
    }

    fn assert_no_false_alarm(&self, call: &Call) {
        assert!(call.failure().is_none() && call.rival().is_none() && call.hung_up.is_none());
        assert!(!call.headline().unwrap().is_old(self.simulation.now()));
    }

    async fn until_the_arcs_cross(&mut self) -> CallId {
        let masts = |call: &Call| call.headline().map_or(0, |fix| fix.arcs.len());
        self.at(1.0, |call| call.headline().is_some()).await;
        self.at_hint("this arc", |call| call.fixes[0].fix.shape.masts().count() == 1).await;
        self.at_hint("second mast", |call| masts(call) == 2).await;
        self.at_hint("Three masts", |call| masts(call) == 3).await.id
    }

    async fn until_the_street(&mut self) -> Call {
        let arcs = |call: &Call| -> Vec<_> {
            let shapes = call.fixes.iter().map(|it| it.fix.shape.clone());
            shapes.filter(|shape| shape.masts().count() == 1).collect()
        };
        let handed =
            self.at(34.0, |call| call.handed_over.is_some() && arcs(call).len() == 4).await;
        assert!(handed.unseen_better_fix().is_none());

        let call = self.at_hint("own GPS", |call| call.unseen_better_fix().is_some()).await;
        let best = call.headline().unwrap();
        assert_eq!(best.fix.source, Source::Aml);
        assert!(arcs(&call).iter().all(|arc| arc.contains(best.point)));
        let words = Atlas::default().whereabouts(&best.fix.shape);
        assert!(words.iter().any(|(_, words)| words.contains("Aleksanterinkatu")), "{words:?}");

        // The map fits the network's fix too, and shows streets only once that is small.
        let is_small = |call: &Call| {
            call.counterpart(best).is_some_and(|it| it.reach_m.is_some_and(|reach| reach < 250.0))
        };
        let call = self.at_hint("has a street", is_small).await;
        let records = self.viewer.records_from(0);
        let alerts = records.iter().filter(|it| matches!(it.event, Event::BetterFix { .. }));
        assert_eq!((alerts.count(), self.viewer.desk.calls().len()), (1, 1));
        call
    }
}

#[tokio::test]
async fn with_no_key_touched_the_first_minute_goes_from_an_arc_to_a_better_fix_on_a_street() {
    let mut demo = Demo::start().await;
    demo.until_the_arcs_cross().await;
    let call = demo.until_the_street().await;
    assert_eq!(call.handed_over.unwrap().desk.as_deref(), colleague::actor().desk());
}

#[tokio::test]
async fn a_newcomer_who_hands_over_gets_the_same_story_without_the_colleague() {
    let mut demo = Demo::start().await;
    let id = demo.until_the_arcs_cross().await;
    let engine = Arc::clone(&demo.viewer.desk.engine);
    let fix = engine.desk().call(id).unwrap().headline().map(|it| it.id);
    let hand_over = Act::HandOver { text: String::new(), fix, best: None };
    engine.submit(&operator("desk 1"), Command::Act(id, hand_over)).unwrap();
    demo.until_the_street().await;
    assert!(demo.viewer.records_from(0).iter().all(|record| record.by != colleague::actor()));
}

#[test]
fn each_hint_fits_the_demos_one_row_at_80_columns_in_both_languages() {
    let swedish: toml::Table = include_str!("../../../assets/sv/scenarios.toml").parse().unwrap();
    for hint in Scenario::built_in("demo").hints {
        for text in [&hint.text, swedish[&hint.text].as_str().unwrap()] {
            assert!(text.replace("[copy]", "c").chars().count() <= 72, "{text}");
        }
    }
}
