//! One trainee's way through an exercise: the desk, all that has happened there, and the captions.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use tokio::sync::watch;

use super::debrief::Trainee;
use super::hints::Hints;
use super::scenario::Step;
use super::{Simulation, TraineeDesk};
use crate::console::{Caption, Told, Topic};
use crate::desk::{Call, CallId, Record};
use crate::sync::locked;

/// A call that could not be put through is waited for this many seconds beyond the end.
const LAST_CALL: f64 = 3.0;

pub struct Participant {
    pub name: String,
    pub desk: TraineeDesk,
    simulation: Arc<Simulation>,
    records: Arc<Mutex<Vec<Record>>>,
    hints: Arc<Mutex<Hints>>,
    changed: watch::Sender<()>,
}

impl Participant {
    pub async fn new(name: String, simulation: &Arc<Simulation>) -> Result<Self> {
        let (records, changed) = (Arc::<Mutex<Vec<Record>>>::default(), watch::Sender::new(()));
        let hints = Arc::new(Mutex::new(Hints::new(simulation)));
        let (kept, following, telling) =
            (Arc::clone(&records), Arc::clone(&hints), changed.clone());
        let sink = move |record: &Record| {
            locked(&kept).push(record.clone());
            locked(&following).follow(record);
            telling.send_replace(());
        };
        Ok(Self {
            name,
            desk: TraineeDesk::new(simulation, Arc::new(sink)).await?,
            simulation: Arc::clone(simulation),
            records,
            hints,
            changed,
        })
    }

    /// Changes with each record and each answer from now on.
    pub fn news(&self) -> watch::Receiver<()> {
        self.changed.subscribe()
    }

    pub fn records_from(&self, index: usize) -> Vec<Record> {
        locked(&self.records).get(index..).unwrap_or_default().into()
    }

    /// By the caller's place in the scenario.
    pub fn call_from(&self, caller: usize) -> Option<Call> {
        let (_, id) = self.desk.calls().into_iter().find(|(index, _)| *index == caller)?;
        self.desk.engine.desk().call(id).cloned()
    }

    pub fn ask(&self, call: CallId, topic: Topic) -> Option<Told> {
        let told = self.desk.ask(call, topic)?;
        locked(&self.hints).meet(Step::Question, told.at);
        self.changed.send_replace(());
        Some(told)
    }

    pub fn trainee(&self) -> Trainee {
        Trainee {
            name: self.name.clone(),
            calls: self.desk.calls(),
            told: self.desk.told_from(0),
            records: locked(&self.records).iter().map(Record::slimmed).collect(),
        }
    }

    /// Every caller has called and has hung up or been closed, and no message is on its way.
    pub fn has_had_everything(&self) -> bool {
        let (calls, now) = (self.desk.calls(), self.simulation.elapsed());
        let (callers, length, late) = {
            let scenario = self.simulation.scenario();
            (scenario.callers.len(), scenario.length(), scenario.last_late_message())
        };
        let desk = self.desk.engine.desk();
        let goes_on = |(_, id): &(usize, CallId)| {
            desk.call(*id).is_some_and(|call| call.closed.is_none() && !call.is_released())
        };
        calls.len() == callers && now >= late && !calls.iter().any(goes_on)
            || now > length + LAST_CALL
    }

    pub fn is_over(&self) -> bool {
        self.has_had_everything() && self.is_idle()
    }

    fn is_idle(&self) -> bool {
        self.desk.engine.desk().open_calls().len() == 0
    }

    /// In English, for the console to translate.
    pub fn caption(&self) -> Caption {
        let (simulation, state) = (&self.simulation, self.state());
        let hint = locked(&self.hints).caption(simulation.now());
        let notice = if simulation.speed() == 0 { state } else { hint.or(state) };
        let caption: Caption = self.heard().into_iter().take(2).chain(notice).collect();
        match (caption.is_empty(), simulation.is_led) {
            (false, _) => caption,
            (true, false) => {
                let scenario = simulation.scenario();
                vec![(scenario.title.clone(), scenario.summary.clone())]
            }
            // The title could give the exercise away.
            (true, true) => vec![(
                "Class".into(),
                "The trainer speaks for the callers. [question] asks one.".into(),
            )],
        }
    }

    fn state(&self) -> Option<(String, String)> {
        let (lead, words) = match self.simulation.speed() {
            0 if self.simulation.has_begun() => ("Paused", "The trainer has stopped the clock."),
            0 => ("Class", "Waiting for the trainer to start."),
            _ if self.simulation.is_led => return None,
            _ if self.has_had_everything() => {
                ("The end", "Close every call, or press q, to see the debrief.")
            }
            _ if self.is_idle() && !self.desk.calls().is_empty() => {
                ("Not over", "Stay at the desk, since more is to come. q breaks off.")
            }
            _ => return None,
        };
        Some((lead.into(), words.into()))
    }

    /// Each caller's last words. One is heard once the call is taken, and the one taken last is
    /// nearest the ear. In a class, the trainer reads out all but the answers.
    fn heard(&self) -> Caption {
        let (simulation, told) = (&self.simulation, self.desk.told_from(0));
        let (calls, scenario, desk) =
            (self.desk.calls(), simulation.scenario(), self.desk.engine.desk());
        let last_words = |(index, id): &(usize, CallId)| {
            let call = desk.call(*id).filter(|call| {
                call.taken_by.is_some() && call.closed.is_none() && call.hung_up.is_none()
            })?;
            let said = scenario.callers[*index].said(simulation.elapsed()).next_back();
            let said = said
                .filter(|_| !simulation.is_led)
                .map(|(at, words)| (simulation.time_at(at), words));
            let answered =
                told.iter().rfind(|it| it.call == *id).map(|it| (it.at, it.words.as_str()));
            Some((call.caller_in_short(), said.max(answered)?.1.into()))
        };
        calls.iter().rev().filter_map(last_words).collect()
    }
}
