//! One trainee's way through an exercise: the seat, all that has happened there, and the captions.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use tokio::sync::watch;

use super::debrief::Trainee;
use super::scenario::{Hint, Step};
use super::{Seat, Stage};
use crate::console::Caption;
use crate::desk::{Act, Event, Record};
use crate::sync::locked;

pub struct Lesson {
    pub name: String,
    pub seat: Seat,
    stage: Arc<Stage>,
    records: Arc<Mutex<Vec<Record>>>,
    /// Changes with each record.
    pub news: watch::Receiver<()>,
}

impl Lesson {
    pub async fn new(name: String, stage: &Arc<Stage>) -> Result<Self> {
        let (records, (changed, news)) = (Arc::<Mutex<Vec<Record>>>::default(), watch::channel(()));
        let kept = Arc::clone(&records);
        let sink = move |record: &Record| {
            locked(&kept).push(record.clone());
            changed.send_replace(());
        };
        Ok(Self {
            name,
            seat: Seat::new(stage, Arc::new(sink)).await?,
            stage: Arc::clone(stage),
            records,
            news,
        })
    }

    pub fn records_from(&self, index: usize) -> Vec<Record> {
        locked(&self.records).get(index..).unwrap_or_default().into()
    }

    pub fn trainee(&self) -> Trainee {
        Trainee {
            name: self.name.clone(),
            calls: self.seat.calls(),
            records: locked(&self.records).iter().map(Record::slimmed).collect(),
        }
    }

    /// Every caller has hung up, and every call is closed.
    pub fn is_over(&self) -> bool {
        let length = self.stage.scenario().length();
        self.stage.elapsed() > length && self.seat.engine.desk().open_calls().len() == 0
    }

    /// In English, for the console to translate.
    pub fn caption(&self, is_alone: bool) -> Caption {
        let (scenario, now) = (self.stage.scenario(), self.stage.elapsed());
        let state = match self.stage.speed() {
            0 if self.stage.has_begun() => {
                Some(("Paused".into(), "The trainer has stopped the clock.".into()))
            }
            0 => Some(("Class".into(), "Waiting for the trainer to start.".into())),
            _ if now > scenario.length() && is_alone => {
                Some(("The end".into(), "Close every call, or press q, to see the debrief.".into()))
            }
            _ => None,
        };
        let hint = next_hint(&scenario.hints, &locked(&self.records))
            .map(|hint| ("Hint".to_owned(), hint.text.clone()));
        let (desk, calls) = (self.seat.engine.desk(), self.seat.calls());
        // A caller is heard once the call is taken, and the one taken last is nearest the ear.
        let heard = calls.iter().rev().filter(|_| is_alone).filter_map(|(index, id)| {
            let call = desk.call(*id).filter(|call| {
                call.taken_by.is_some() && call.closed.is_none() && call.hung_up.is_none()
            })?;
            Some((call.caller_in_short(), scenario.callers[*index].said(now).next_back()?.into()))
        });
        let notice = if self.stage.speed() == 0 { state } else { hint.or(state) };
        let caption: Caption = heard.take(2).chain(notice).collect();
        match (caption.is_empty(), is_alone) {
            (false, _) => caption,
            (true, true) => vec![(scenario.title.clone(), scenario.summary.clone())],
            // The title could give the exercise away.
            (true, false) => vec![("Class".into(), "The trainer speaks for the callers.".into())],
        }
    }
}

/// Hints are met in order. A hang-up counts whenever it came, and closing passes over the rest.
fn next_hint<'a>(hints: &'a [Hint], records: &[Record]) -> Option<&'a Hint> {
    let steps = records.iter().filter_map(|record| match &record.event {
        Event::Arrived { .. } => Some(Step::Call),
        Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
            answer.outcome.is_ok().then_some(Step::Fix)
        }
        Event::HungUp { .. } | Event::Acted { act: Act::MarkHungUp, .. } => Some(Step::HangUp),
        Event::Acted { act: Act::Take, .. } => Some(Step::Take),
        Event::Acted { act: Act::Position(_), .. } => Some(Step::Position),
        Event::Acted { act: Act::Note(_), .. } => Some(Step::Note),
        Event::Acted { act: Act::HandOver { .. }, .. } => Some(Step::HandOver),
        Event::Acted { act: Act::Close, .. } => Some(Step::Close),
        _ => None,
    });
    let (mut left, mut has_hung_up) = (hints, false);
    for step in steps {
        has_hung_up |= step == Step::HangUp;
        let reach = if step == Step::Close { left.len() } else { 1 };
        left = left
            .iter()
            .take(reach)
            .position(|hint| hint.until == step)
            .map_or(left, |done| &left[done + 1..]);
        if has_hung_up && left.first().is_some_and(|hint| hint.until == Step::HangUp) {
            left = &left[1..];
        }
    }
    left.first()
}
