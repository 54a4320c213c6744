//! What one trainee did about one call, from the records.

use jiff::Timestamp;

use super::hand_over::{HandOver, Point};
use super::run::{Run, Trainee, Truth};
use crate::console::Told;
use crate::desk::{Act, Call, CallId, Event, Record};
use crate::exercise::colleague;
use crate::position::LatLon;

/// Seconds to put a question and hear the answer, and to also find the place and pass it on.
pub const ASKING: f64 = 10.0;
const LOOKING_UP: f64 = 30.0;

/// Times are seconds into the call.
#[derive(Debug)]
pub struct Work<'a> {
    pub run: &'a Run,
    pub truth: &'a Truth,
    /// As it ended.
    pub call: Call,
    pub records: Vec<&'a Record>,
    pub told: Vec<&'a Told>,
    /// The first thing done about it, other than closing it.
    pub taken: Option<f64>,
    pub positioned: Option<f64>,
    /// Reading the same one again is no new hand-over.
    pub hand_overs: Vec<HandOver>,
    pub alerts: Vec<Alert>,
    pub hang_up_seen: Option<f64>,
}

/// Of a better fix, after a hand-over of the trainee's own.
#[derive(Debug)]
pub struct Alert {
    pub after: f64,
    pub seen: Option<f64>,
    pub point: Point,
    /// The fix really was nearer to the caller than what had been passed on.
    pub is_true: bool,
}

impl<'a> Work<'a> {
    pub fn of(run: &'a Run, truth: &'a Truth, trainee: &'a Trainee, id: CallId) -> Option<Self> {
        let records =
            Vec::from_iter(trainee.records.iter().filter(|it| it.event.call() == Some(id)));
        let mut work = Self {
            run,
            truth,
            call: Call::begun_by(records.first()?)?,
            records: records.clone(),
            told: trainee.told.iter().filter(|it| it.call == id).collect(),
            taken: None,
            positioned: None,
            hand_overs: Vec::new(),
            alerts: Vec::new(),
            hang_up_seen: None,
        };
        records.into_iter().for_each(|record| work.follow(record));
        // An early hand-over of what is at hand is good work. The last one answers for the asking.
        if let Some((place, last)) = work.callers_place().zip(work.hand_overs.last_mut()) {
            last.count_in_callers_place(place);
        }
        Some(work)
    }

    fn follow(&mut self, record: &Record) {
        self.call.apply(record);
        let after = self.after(record.at);
        self.positioned = self.positioned.or(self.call.headline().map(|_| after));
        match &record.event {
            Event::Acted { act, .. }
                if record.by.desk().is_some() && record.by != colleague::actor() =>
            {
                self.follow_act(act, record.at)
            }
            Event::BetterFix { fix, .. } if let Some(last) = self.hand_overs.last() => {
                let truth = self.place_at(record.at);
                let [better, passed] =
                    [Some(*fix), last.fix].map(|id| Some(Point::of(self.call.fix(id?)?, truth)));
                self.alerts.extend(better.map(|point| {
                    let is_true = passed.is_none_or(|passed| point.is_clearly_nearer_than(&passed));
                    Alert { after, seen: None, point, is_true }
                }));
            }
            _ => {}
        }
    }

    fn follow_act(&mut self, act: &Act, at: Timestamp) {
        let after = self.after(at);
        if *act != Act::Close {
            self.taken.get_or_insert(after);
        }
        match act {
            Act::Take | Act::SeeHangUp | Act::MarkHungUp | Act::Close
                if self.call.hung_up.is_some() =>
            {
                self.hang_up_seen.get_or_insert(after);
            }
            Act::UndoHungUp => self.hang_up_seen = None,
            Act::HandOver { fix, best, .. }
                if self.hand_overs.last().is_none_or(|last| last.fix != *fix) =>
            {
                self.hand_overs.push(HandOver::of(
                    &self.call,
                    [*fix, *best],
                    at,
                    self.place_at(at),
                ));
            }
            _ => {}
        }
        if matches!(act, Act::SeeBetterFix | Act::HandOver { .. }) {
            self.alerts.iter_mut().for_each(|alert| _ = alert.seen.get_or_insert(after));
        }
    }

    pub fn after(&self, time: Timestamp) -> f64 {
        time.duration_since(self.call.arrived).as_secs_f64()
    }

    pub fn place_at(&self, time: Timestamp) -> LatLon {
        self.truth.route.after(self.run.seconds(time) - self.truth.at)
    }

    /// How long the exercise went on after the call came.
    pub fn time_had(&self) -> f64 {
        self.run.length - self.run.seconds(self.call.arrived)
    }

    /// Where the caller's answers point, if there was time to get them.
    pub fn callers_place(&self) -> Option<LatLon> {
        let (place, from) = self.truth.callers_place?;
        (from + LOOKING_UP <= self.truth.lasts.min(self.time_had())).then_some(place)
    }

    /// When the caller hung up, by the line and not by an operator's mark.
    pub fn released(&self) -> Option<f64> {
        let release = self.records.iter().find(|it| matches!(it.event, Event::HungUp { .. }));
        release.map(|record| self.after(record.at))
    }

    /// When the caller hung up, or the exercise ended.
    pub fn end(&self) -> f64 {
        self.released().unwrap_or(self.truth.lasts).min(self.time_had())
    }

    /// When the trainee closed it for good.
    pub fn closed(&self) -> Option<f64> {
        self.call.closed.filter(|_| self.call.closed_by.is_some()).map(|at| self.after(at))
    }

    pub fn passed_on(&self) -> Option<&Point> {
        self.hand_overs.last()?.passed.as_ref()
    }
}
