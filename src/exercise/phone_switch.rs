//! Carries each caller to one desk: the IAM, the reports, a handset's or a vehicle's messages and
//! the hang-up.

use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};
use fastrand::Rng;
use serde_json::{Value, json};

use super::Simulation;
use super::network::{Networks, Pusher, by_handset, by_vehicle};
use super::scenario::Caller;
use super::simulation::POLL;
use crate::call::{CountryCode, Setup};
use crate::desk::CallId;
use crate::engine::Engine;
use crate::position::{Fix, Occasion, Vehicle};
use crate::protocol::mlp::PushAddress;
use crate::protocol::{aml, ecall, hex, isup};
use crate::sync::locked;

/// Seconds into a call of a handset's first message, and between the later ones.
const HANDSET: (f64, f64) = (6.0, 30.0);

pub struct Switch {
    pub simulation: Arc<Simulation>,
    pub engine: Arc<Engine>,
    pub networks: Arc<Networks>,
    pub pusher: Pusher,
    /// The desk's listener, without a path.
    pub desk: PushAddress,
    /// The desk's `/mlp`, with each network's own password.
    pub reports: Vec<PushAddress>,
    /// Each caller that has been put through, and the desk's id for the call.
    pub calls: Mutex<Vec<(usize, CallId)>>,
}

impl Switch {
    /// A desk that joins late gets the calls that are still going on.
    pub async fn run(self: Arc<Self>) {
        let (joined, mut is_rung) = (self.simulation.elapsed(), Vec::new());
        loop {
            let (now, mut next) = (self.simulation.elapsed(), f64::INFINITY);
            for (index, caller) in self
                .simulation
                .scenario()
                .callers
                .iter()
                .enumerate()
                .filter(|_| self.simulation.has_begun())
            {
                is_rung.resize(is_rung.len().max(index + 1), false);
                if caller.at > now {
                    next = next.min(caller.at);
                } else if !std::mem::replace(&mut is_rung[index], true) && caller.end() >= joined {
                    tokio::spawn(Arc::clone(&self).connect(index));
                }
            }
            tokio::time::timeout(POLL, self.simulation.wait_until(next.min(now + 60.0))).await.ok();
        }
    }

    async fn connect(self: Arc<Self>, index: usize) -> Result<()> {
        let (caller, mut rng) = {
            let scenario = self.simulation.scenario();
            (scenario.callers[index].clone(), Rng::with_seed(!scenario.seed ^ index as u64))
        };
        let report = |occasion| {
            let (this, caller) = (Arc::clone(&self), caller.clone());
            tokio::spawn(async move {
                this.networks
                    .report(index, caller.clone(), occasion, &this.reports[caller.network])
                    .await
            })
        };
        report(Occasion::Origination);
        let mut msds = caller.vehicle.iter().peekable();
        let id = self.post_call(&caller, index, msds.next().map(|(_, it)| it), &mut rng).await?;
        locked(&self.calls).push((index, id));

        let mut message = caller.at + caller.handset_after.unwrap_or(HANDSET.0);
        let mut has_sent = false;
        // The trainer may cut the call short at any time.
        while let Some((now, end)) = self.while_up(index, id) {
            if now >= message {
                (message, has_sent) = (now + HANDSET.1, true);
                self.send_from_handset(&caller, &mut rng).await;
            }
            if let Some((_, vehicle)) = msds.next_if(|(after, _)| now >= caller.at + after) {
                self.post_call(&caller, index, Some(vehicle), &mut rng).await.ok();
            }
            let next =
                msds.peek().map_or(end, |(after, _)| end.min(caller.at + after)).min(message);
            tokio::time::timeout(POLL, self.simulation.wait_until(next)).await.ok();
        }
        self.pusher
            .0
            .delete(self.route(&format!("calls/{id}")).url)
            .bearer_auth(self.desk.password.reveal())
            .send()
            .await?;
        report(Occasion::Release);
        // A message that the scenario has made late comes even after the hang-up.
        if caller.handset_after.is_some() && !has_sent {
            self.simulation.wait_until(message).await;
            self.send_from_handset(&caller, &mut rng).await;
        }
        Ok(())
    }

    /// Posted again, it is the same call with a later MSD.
    async fn post_call(
        &self,
        caller: &Caller,
        index: usize,
        vehicle: Option<&Vehicle>,
        rng: &mut Rng,
    ) -> Result<CallId> {
        let setup = Setup {
            a_number: caller.number.clone(),
            restricted: caller.is_restricted,
            gt: caller.sends_gt.then(|| caller.gt.clone()),
            ..Setup::default()
        };
        let iam = hex::encode(&isup::write_iam(&setup, CountryCode::default()));
        let msd = vehicle.map(|vehicle| {
            let fix = by_vehicle(caller, vehicle.heading_deg, self.simulation.elapsed(), rng);
            hex::encode(&ecall::write(vehicle, &Fix { time: Some(self.simulation.now()), ..fix }))
        });
        let request =
            self.pusher.request(&self.route("calls"), json!({"isup": iam, "msd": msd}).to_string());
        let posted = request.header("Idempotency-Key", index).send().await?.bytes().await?;
        let id = serde_json::from_slice::<Value>(&posted)?["id"].take();
        Ok(id.as_str().context("the desk refused the call")?.parse()?)
    }

    async fn send_from_handset(&self, caller: &Caller, rng: &mut Rng) {
        if let Some(fix) = by_handset(caller, self.simulation.elapsed(), rng) {
            let number = caller.number.as_ref().map(|it| it.digits());
            let form = aml::write_form(
                number,
                &caller.imei,
                &Fix { time: Some(self.simulation.now()), ..fix },
            );
            self.pusher.post(&self.route("aml"), form).await.ok();
        }
    }

    /// The time and the call's end, until it has come.
    fn while_up(&self, index: usize, id: CallId) -> Option<(f64, f64)> {
        let handed_over =
            self.engine.desk().call(id).and_then(|call| Some(call.handed_over.as_ref()?.at));
        let handed_over =
            handed_over.map(|at| at.duration_since(self.simulation.began).as_secs_f64());
        let (now, caller) = (self.simulation.elapsed(), &self.simulation.scenario().callers[index]);
        let leaves = handed_over.zip(caller.leaves_after).map(|(at, after)| at + after);
        Some((now, caller.end().min(leaves.unwrap_or(f64::INFINITY))))
            .filter(|(now, end)| now < end)
    }

    fn route(&self, path: &str) -> PushAddress {
        PushAddress { url: format!("{}/{path}", self.desk.url), ..self.desk.clone() }
    }
}
