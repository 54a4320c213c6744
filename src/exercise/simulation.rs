//! What everyone in an exercise shares: the scenario as it now stands, and the clock.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use tokio::sync::watch;

use super::Scenario;
use crate::clock::Clock;
use crate::sync::locked;

/// A trainer's change to the scenario is noticed within this time.
pub const POLL: Duration = Duration::from_millis(200);

pub struct Simulation {
    scenario: Mutex<Scenario>,
    pub began: Timestamp,
    /// A trainer runs it for a class.
    pub is_led: bool,
    pub clock: watch::Sender<Clock>,
}

impl Simulation {
    /// With the clock standing at the start.
    pub fn new(scenario: Scenario) -> Arc<Self> {
        Self::with(scenario, false)
    }

    pub fn led(scenario: Scenario) -> Arc<Self> {
        Self::with(scenario, true)
    }

    fn with(scenario: Scenario, is_led: bool) -> Arc<Self> {
        let began = Timestamp::now();
        Arc::new(Self {
            scenario: Mutex::new(scenario),
            began,
            is_led,
            clock: watch::Sender::new(Clock::driven(began, 0)),
        })
    }

    pub fn scenario(&self) -> MutexGuard<'_, Scenario> {
        locked(&self.scenario)
    }

    pub fn now(&self) -> Timestamp {
        self.clock.borrow().now()
    }

    pub fn speed(&self) -> u32 {
        self.clock.borrow().speed()
    }

    pub fn set_speed(&self, speed: u32) {
        self.clock.send_modify(|clock| *clock = Clock::driven(clock.now(), speed));
    }

    /// Seconds from the start.
    pub fn elapsed(&self) -> f64 {
        self.now().duration_since(self.began).as_secs_f64()
    }

    pub fn has_begun(&self) -> bool {
        self.speed() > 0 || self.elapsed() > 0.0
    }

    pub fn time_at(&self, seconds: f64) -> Timestamp {
        self.began.saturating_add(SignedDuration::from_secs_f64(seconds)).unwrap_or(self.began)
    }

    /// A server's delay. It hurries with the clock, but goes on through a pause, since the client's
    /// timeout does too.
    pub async fn delay(&self, seconds: f64) {
        tokio::time::sleep(Duration::from_secs_f64(seconds / f64::from(self.speed().max(1)))).await;
    }

    pub async fn wait_until(&self, seconds: f64) {
        while self.elapsed() < seconds {
            let clock = *self.clock.borrow();
            tokio::time::sleep(clock.until(self.time_at(seconds), POLL)).await;
        }
    }
}
