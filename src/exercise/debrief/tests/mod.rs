//! Debriefs of work whose every step is known.

mod fairness;
mod mistakes;
mod shown;

use super::Mistake::{self, *};
use super::*;
use crate::call::Ending;
use crate::console::{Told, Topic};
use crate::desk::tests::{NUMBER, TELIA, TestDesk};
use crate::desk::{Act, CallId, Command};
use crate::exercise::scenario::{Injected, Outage, Trouble};
use crate::exercise::{Scenario, Simulation};
use crate::position::Cause;
use crate::position::samples::{VAXHOLM, circle};

const STILL: &str = "[[call]]\nplace = '59.4025, 18.3514'\nlasts = 200\nexpect = { within_m = 500, hand_over_within = 150 }";
const MOVING: &str = "[[call]]\nroute = ['59.4025, 18.3514', '59.9, 18.3514']\nlasts = 200";

/// One trainee with the scenario's one call, whose caller begins at `VAXHOLM`.
struct Lesson {
    scenario: Scenario,
    desk: TestDesk,
    call: CallId,
    told: Vec<Told>,
}

impl Lesson {
    fn unpositioned(scenario: &str) -> Self {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        Self { scenario: Scenario::of(scenario), desk, call, told: Vec::new() }
    }

    /// With a fix 30 m off after 2 seconds.
    fn of(scenario: &str) -> Self {
        Self::unpositioned(scenario).wait(2).fix(30.0, 50.0)
    }

    fn wait(mut self, seconds: i64) -> Self {
        self.desk.wait(seconds);
        self
    }

    fn fix(mut self, off_m: f64, radius_m: f64) -> Self {
        self.desk.locate(self.call, circle(VAXHOLM.travel(90.0, off_m), radius_m));
        self
    }

    fn fail(mut self) -> Self {
        self.desk.fail(self.call, Cause::Http(503));
        self
    }

    fn act(mut self, act: Act) -> Self {
        self.desk.act(self.call, act);
        self
    }

    fn take(self) -> Self {
        self.act(Act::Take)
    }

    fn ask(mut self, words: &str) -> Self {
        self.told.push(Told {
            at: self.desk.now,
            call: self.call,
            topic: Topic::Where,
            words: words.into(),
        });
        self
    }

    fn state_place(self, off_m: f64) -> Self {
        self.act(Act::StatePlace { at: VAXHOLM.travel(0.0, off_m), name: None, along: vec![] })
    }

    /// Of the headline.
    fn hand_over(self) -> Self {
        let call = self.desk.call(self.call);
        let [fix, best] = [call.headline(), call.best()].map(|it| Some(it?.id));
        self.act(Act::HandOver { text: String::new(), fix, best: best.filter(|_| best != fix) })
    }

    fn hang_up(mut self) -> Self {
        self.desk.send(Command::HangUp(self.call, Ending::HungUp));
        self
    }

    fn inject(mut self, at: f64, lasts: f64) -> Self {
        self.scenario.outages.push(Outage {
            network: 0,
            at,
            lasts,
            kind: Trouble::Down,
            is_injected: true,
        });
        self
    }

    fn end(self, end: End) -> Run {
        let Self { scenario, desk, call, told } = self;
        let (began, length) =
            (desk.records[0].at, desk.now.duration_since(desk.records[0].at).as_secs_f64());
        let trainee =
            Trainee { name: "<b>Åsa".into(), calls: vec![(0, call)], records: desk.records, told };
        let mut run = Run::of(&Simulation::new(scenario), vec![trainee], end);
        (run.began, run.length) = (began, length);
        run
    }

    /// In a class that the trainer ends now: the mistakes, and those that are excused.
    fn judged(self) -> [Vec<Mistake>; 2] {
        let run = self.end(End::ByTrainer);
        let marks = run.marks(&run.trainees[0]).remove(0);
        [marks.mistakes, marks.excused]
    }

    fn mistakes(self) -> Vec<Mistake> {
        let [mistakes, _] = self.judged();
        mistakes
    }

    fn verdict(self, end: End) -> Verdict {
        self.end(end).verdicts().next().unwrap().1
    }
}

impl Run {
    /// A finished run of the scenario's name, with the call taken after so many seconds. Each
    /// `turn` begins a little later than the last.
    pub fn taken_after(name: &str, seconds: i64, turn: i64) -> Self {
        let lesson =
            Lesson::of(&format!("pass_mark = 90\n{STILL}")).wait(seconds).take().hand_over();
        let mut run = lesson.end(End::Finished);
        run.began += jiff::SignedDuration::from_millis(turn);
        (run.name, run.trainees[0].name) = (name.into(), "Kim".into());
        run
    }
}
