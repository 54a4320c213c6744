//! Which call a pushed position belongs to (safety rule 4). One that belongs to none is a call.

use jiff::{SignedDuration, Timestamp};

use super::same_phone::has_sure_number;
use super::{
    Actor, Answer, Arrival, Attempt, Call, Desk, Event, Origin, Push, Refusal, Reply, Trigger,
    match_reply,
};
use crate::call::{ANumber, Ending, Flaw, Setup};
use crate::position::{Occasion, Report};

/// A report of origination or release comes within this time of the thing itself.
const PROMPTLY: SignedDuration = SignedDuration::from_mins(1);
/// A release that a redial's origination has overtaken comes within this time of it.
const OVERTAKEN: SignedDuration = SignedDuration::from_secs(15);
/// Any other may come this long after the call's end.
const AFTER_END: SignedDuration = SignedDuration::from_mins(5);
/// For each sender, until an operator takes them.
const MAX_UNCLAIMED: usize = 200;
const MAX_ATTEMPTS: usize = 2_000;

impl Desk {
    pub(super) fn pushing(
        &self,
        by: &Actor,
        push: Push,
        now: Timestamp,
    ) -> Result<Vec<Event>, Refusal> {
        let occasion = push.report.occasion.unwrap_or(Occasion::Unstated);
        let setup = self.site.without_stand_in(self.setup_of(&push.report));
        if occasion == Occasion::Deferred
            && let Some((call, attempt)) = self.awaiting(&push, &setup)
        {
            let Push { report, simulated, exchange, .. } = push;
            let reply = Reply {
                reports: vec![report],
                simulated,
                exchanges: vec![exchange],
                ..Reply::default()
            };
            return Ok(self.answering(call, attempt, reply).into_iter().collect());
        }
        let report = &push.report;
        let owner = |is_from: &dyn Fn(&Call) -> bool| self.owner(is_from, report, occasion, now);
        let known = match push.call {
            Some(id) => Some(self.call(id).ok_or(Refusal::NoSuchCall)?),
            None => self
                .watched(&push, &setup)
                .or_else(|| owner(&|call| call.is_from(&setup, &report.labels)))
                .or_else(|| owner(&|call| call.is_roamer_in(&setup, &report.labels))),
        };
        let mut events = match known {
            Some(call) if call.attempts.len() >= MAX_ATTEMPTS => return Err(Refusal::Flooded),
            Some(call) => {
                let is_news = call.setup.a_number.is_none() && has_sure_number(&setup, occasion);
                let news = if is_news { setup } else { Setup::default() };
                self.amending(call, news, push.network.clone(), now).into_iter().collect()
            }
            None if occasion.was_asked_for() => return Err(Refusal::Unasked),
            None => self.unclaimed(by, &push, setup, occasion, now)?,
        };
        let call = known
            .map(|call| call.id)
            .or(events.first().and_then(Event::call))
            .ok_or(Refusal::NoSuchCall)?;
        let network = known.and_then(|call| call.network.clone()).or(push.network.clone());
        let is_signalled = push.call.is_some();
        let answer = self.with_clock(match_reply::accept(&self.site, push), network.as_deref());
        if !known.is_some_and(|call| call.has_had_push(occasion, &answer, is_signalled, now)) {
            events.push(Event::Pushed { call, occasion, answer });
        }
        let is_no_news = |call: &Call| call.is_released() || call.has_just_redialled(now);
        if occasion == Occasion::Release && !known.is_some_and(is_no_news) {
            events.push(Event::HungUp {
                call,
                ending: Ending::Released("reported by the network".into()),
                round: None,
            });
        }
        Ok(events)
    }

    fn setup_of(&self, report: &Report) -> Setup {
        let Some(sent) = report.subscriber.as_ref().filter(|it| it.is_number).map(|it| &it.id)
        else {
            return Setup::default();
        };
        let home = self.site.home;
        let number = ANumber::typed(sent, home)
            .or_else(|why| ANumber::national(sent, home).ok().filter(ANumber::is_valid).ok_or(why));
        let flaw = number
            .as_ref()
            .err()
            .map(|why| Flaw::BadNumber { sent: sent.clone(), why: why.to_string() });
        let calling = Some(sent.chars().filter(char::is_ascii_digit).collect());
        Setup {
            a_number: number.ok(),
            calling,
            flaws: flaw.into_iter().collect(),
            ..Setup::default()
        }
    }

    /// The open request that a deferred answer is for. It may overtake the server's receipt, and is
    /// then known by its number.
    fn awaiting(&self, push: &Push, setup: &Setup) -> Option<(&Call, &Attempt)> {
        let open = || {
            let attempts = self
                .latest_calls()
                .flat_map(|call| call.attempts.iter().map(move |attempt| (call, attempt)));
            attempts.filter(|(call, attempt)| {
                attempt.answered.is_none()
                    && !is_another(call, setup)
                    && attempt.question.as_ref().is_some_and(|it| is_from(push, &it.network))
            })
        };
        let by_ticket = open().filter(|(_, attempt)| {
            attempt.deferred.as_ref().is_some_and(|it| Some(&it.ticket) == push.ticket.as_ref())
        });
        sole(by_ticket).or_else(|| {
            open().find(|(call, attempt)| {
                attempt.deferred.is_none()
                    && setup.a_number.is_some()
                    && call.setup.a_number == setup.a_number
            })
        })
    }

    fn watched(&self, push: &Push, setup: &Setup) -> Option<&Call> {
        let ticket = push.ticket.as_deref()?;
        sole(self.open_calls().filter(|call| {
            !is_another(call, setup)
                && call
                    .watching
                    .running()
                    .is_some_and(|(network, ours)| ours == ticket && is_from(push, network))
        }))
    }

    /// The latest call from the report's phone, if the report can be about it.
    fn owner(
        &self,
        is_from: &dyn Fn(&Call) -> bool,
        report: &Report,
        occasion: Occasion,
        now: Timestamp,
    ) -> Option<&Call> {
        let calls = self.latest_calls().filter(|call| !call.is_recorded());
        let mut calls: Vec<&Call> = calls.filter(|call| is_from(call)).collect();
        // Open calls are listed before closed ones, whichever came last.
        calls.sort_by_key(|call| call.id);
        let latest = *calls.last()?;
        // One that was closed with no hang-up may only have been a double of a call that goes on.
        let is_no_double = |call: &&Call| call.closed.is_none() || call.hung_up.is_some();
        calls.retain(|call| is_no_double(call) || !matches!(call.origin, Origin::Report(_)));
        let released = calls.windows(2).find(|pair| {
            occasion == Occasion::Release && pair[0].awaits_release(pair[1], report, now)
        });
        if let Some(pair) = released {
            return Some(pair[0]);
        }
        let call = calls.into_iter().rfind(is_no_double).unwrap_or(latest);
        let age = now.duration_since(call.began);
        let is_in_time = match (occasion, call.hung_up.or(call.closed)) {
            (Occasion::Origination, None) => age <= PROMPTLY,
            (Occasion::Origination, Some(_)) => age <= PROMPTLY && !call.has_had_report(occasion),
            (_, None) => age <= self.site.policy.max_call,
            (_, Some(end)) => now.duration_since(end) <= AFTER_END,
        };
        is_in_time.then_some(call)
    }

    fn unclaimed(
        &self,
        by: &Actor,
        push: &Push,
        setup: Setup,
        occasion: Occasion,
        now: Timestamp,
    ) -> Result<Vec<Event>, Refusal> {
        let waiting = self
            .open_calls()
            .filter(|call| call.is_unclaimed() && call.taken_by.is_none() && call.by == *by);
        if waiting.count() >= MAX_UNCLAIMED {
            return Err(Refusal::Unclaimed);
        }
        let only = sole(self.site.networks.iter()).filter(|_| occasion != Occasion::Handset);
        let network = push.network.clone().or(only.map(|network| network.name.clone()));
        self.arriving(
            Arrival { network, id: push.id, ..Arrival::new(setup, Origin::Report(occasion)) },
            now,
        )
    }
}

impl Call {
    /// Whether a release is this call's, though the phone has rung again. Releases come in the
    /// order of their calls, and in doubt it is safer to leave the redial up.
    fn awaits_release(&self, redial: &Call, report: &Report, now: Timestamp) -> bool {
        let is_within = |time: Timestamp, limit| now.duration_since(time) <= limit;
        let dated = report.outcome.as_ref().ok().and_then(|fix| fix.time);
        if redial.has_ended()
            && dated.is_some_and(|time| time >= redial.connected)
            && !redial.has_had_report(Occasion::Release)
        {
            return false;
        }
        let may_be_late = is_within(redial.connected, PROMPTLY)
            || self.hung_up.is_some_and(|end| is_within(end, PROMPTLY))
            || dated.is_some_and(|time| time < redial.connected);
        let ended_by = self.hung_up.unwrap_or(redial.connected).min(self.closed.unwrap_or(now));
        may_be_late && is_within(ended_by, AFTER_END) && !self.has_had_report(Occasion::Release)
    }

    /// Where only the network's reports tell of a phone, a quick redial shows as a second
    /// origination in the same call. The release that follows it at once is the first one's.
    fn has_just_redialled(&self, now: Timestamp) -> bool {
        let mut originations: Vec<&Attempt> = self.reports(Occasion::Origination).collect();
        originations.dedup_by_key(|it| it.answer().map(|answer| answer.outcome.clone()));
        originations.len() > self.reports(Occasion::Release).count() + 1
            && originations.last().is_some_and(|it| now.duration_since(it.asked) <= OVERTAKEN)
    }

    /// A handset's message may come both as an SMS and over HTTPS, a sender may try both servers
    /// of a hall, and both hear what is in signalling.
    fn has_had_push(
        &self,
        occasion: Occasion,
        answer: &Answer,
        is_signalled: bool,
        now: Timestamp,
    ) -> bool {
        let mut alike = self
            .reports(occasion)
            .filter(|it| it.answer().is_some_and(|known| known.outcome == answer.outcome));
        let is_dated = self.has_had(&answer.outcome);
        let mut circumstances = self.circumstances();
        answer.circumstances.iter().for_each(|later| circumstances.update(later));
        match occasion {
            _ if circumstances != self.circumstances() => false,
            // These also show that the network still watches.
            Occasion::Interval | Occasion::Return => false,
            Occasion::Handset if is_dated => true,
            _ if is_signalled => alike.any(|it| now.duration_since(it.asked) <= PROMPTLY),
            _ => is_dated && alike.next().is_some(),
        }
    }

    fn reports(&self, occasion: Occasion) -> impl Iterator<Item = &Attempt> {
        self.attempts.iter().filter(move |attempt| attempt.trigger == Trigger::Pushed(occasion))
    }

    fn has_had_report(&self, occasion: Occasion) -> bool {
        self.reports(occasion).next().is_some()
    }
}

fn is_another(call: &Call, setup: &Setup) -> bool {
    call.setup
        .a_number
        .as_ref()
        .zip(setup.a_number.as_ref())
        .is_some_and(|(ours, theirs)| ours != theirs)
}

fn is_from(push: &Push, network: &str) -> bool {
    push.network.as_deref().is_none_or(|sender| sender == network)
}

/// Two networks may hand out the same `req_id`, and a guess could be the wrong caller.
fn sole<T>(mut candidates: impl Iterator<Item = T>) -> Option<T> {
    candidates.next().filter(|_| candidates.next().is_none())
}
