//! One trainee's way through an exercise: the desk, all that has happened there, and the captions.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use tokio::sync::watch;

use super::debrief::Trainee;
use super::hints::Hints;
use super::{Simulation, TraineeDesk};
use crate::console::Caption;
use crate::desk::Record;
use crate::sync::locked;

pub struct Participant {
    pub name: String,
    pub desk: TraineeDesk,
    simulation: Arc<Simulation>,
    records: Arc<Mutex<Vec<Record>>>,
    hints: Arc<Mutex<Hints>>,
    /// Changes with each record.
    pub news: watch::Receiver<()>,
}

impl Participant {
    pub async fn new(name: String, simulation: &Arc<Simulation>) -> Result<Self> {
        let (records, (changed, news)) = (Arc::<Mutex<Vec<Record>>>::default(), watch::channel(()));
        let hints = Arc::new(Mutex::new(Hints::new(simulation)));
        let (kept, following) = (Arc::clone(&records), Arc::clone(&hints));
        let sink = move |record: &Record| {
            locked(&kept).push(record.clone());
            locked(&following).follow(record);
            changed.send_replace(());
        };
        Ok(Self {
            name,
            desk: TraineeDesk::new(simulation, Arc::new(sink)).await?,
            simulation: Arc::clone(simulation),
            records,
            hints,
            news,
        })
    }

    pub fn records_from(&self, index: usize) -> Vec<Record> {
        locked(&self.records).get(index..).unwrap_or_default().into()
    }

    pub fn trainee(&self) -> Trainee {
        Trainee {
            name: self.name.clone(),
            calls: self.desk.calls(),
            records: locked(&self.records).iter().map(Record::slimmed).collect(),
        }
    }

    /// Every caller has hung up, and every call is closed.
    pub fn is_over(&self) -> bool {
        let length = self.simulation.scenario().length();
        self.simulation.elapsed() > length && self.desk.engine.desk().open_calls().len() == 0
    }

    /// In English, for the console to translate.
    pub fn caption(&self, is_alone: bool) -> Caption {
        let (scenario, now) = (self.simulation.scenario(), self.simulation.elapsed());
        let state = match self.simulation.speed() {
            0 if self.simulation.has_begun() => {
                Some(("Paused".into(), "The trainer has stopped the clock.".into()))
            }
            0 => Some(("Class".into(), "Waiting for the trainer to start.".into())),
            _ if now > scenario.length() && is_alone => {
                Some(("The end".into(), "Close every call, or press q, to see the debrief.".into()))
            }
            _ => None,
        };
        let hint = locked(&self.hints).caption(self.simulation.now());
        let (desk, calls) = (self.desk.engine.desk(), self.desk.calls());
        // A caller is heard once the call is taken, and the one taken last is nearest the ear.
        let heard = calls.iter().rev().filter(|_| is_alone).filter_map(|(index, id)| {
            let call = desk.call(*id).filter(|call| {
                call.taken_by.is_some() && call.closed.is_none() && call.hung_up.is_none()
            })?;
            Some((call.caller_in_short(), scenario.callers[*index].said(now).next_back()?.into()))
        });
        let notice = if self.simulation.speed() == 0 { state } else { hint.or(state) };
        let caption: Caption = heard.take(2).chain(notice).collect();
        match (caption.is_empty(), is_alone) {
            (false, _) => caption,
            (true, true) => vec![(scenario.title.clone(), scenario.summary.clone())],
            // The title could give the exercise away.
            (true, false) => vec![("Class".into(), "The trainer speaks for the callers.".into())],
        }
    }
}
