//! All that a member of a hall knows.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::alone::Alone;
use super::leader::Leader;
use super::outbox::Outbox;
use super::picture::Picture;
use super::{Effect, Now, Standing};
use crate::desk::{CallId, Desk, Event, Notice, Record, Request, Site};
use crate::hall::entry::{Entry, Position, Term};
use crate::journal::{Change, Unsettled};

#[derive(Debug, Clone)]
pub enum Identity {
    Server {
        site: Arc<Site>,
        /// Without one, it forgets that the hall has had any.
        has_standby: bool,
    },
    /// With its name. It never leads, and keeps no journal.
    Desk(String),
}

pub struct Member {
    pub(super) identity: Identity,
    /// How long the stream keeps an entry.
    pub(super) retention: Duration,
    pub(super) random: fastrand::Rng,
    pub(super) picture: Picture,
    pub(super) outbox: Outbox,
    pub(super) role: Role,
    pub(super) link: Link,
    pub(super) standing: Option<Standing>,
    /// The time of the step that is being taken.
    pub(super) now: Now,
    pub(super) times: Times,
    /// The latest terms that this process has claimed.
    pub(super) own_terms: Vec<Term>,
    pub(super) last_id: CallId,
    /// The latest calls that it has heard of by itself.
    pub(super) own_calls: BTreeSet<CallId>,
    /// Its links that do not work.
    pub(super) faults: BTreeSet<String>,
    pub(super) certificate_notice: Option<Notice>,
    /// What it has asked the networks, by call and attempt.
    pub(super) requests: Vec<(CallId, usize, Request)>,
    effects: Vec<Effect>,
}

pub enum Role {
    Following,
    Alone(Box<Alone>),
    Leading(Box<Leader>),
}

pub enum Link {
    Joining,
    Joined,
    /// One entry is appended at a time.
    Appending(Arc<Entry>),
}

/// By the uptime.
pub struct Times {
    pub last_entry: Duration,
    pub joined: Duration,
    pub last_heartbeat: Duration,
    /// When the process last woke from standing still.
    pub woke: Option<Duration>,
}

impl Member {
    /// `desk` and `unsettled` are what a server's journal holds.
    pub fn new(
        identity: Identity,
        retention: Duration,
        (desk, unsettled): (Desk, Unsettled),
        seed: u64,
        now: Now,
    ) -> Self {
        let mut outbox = Outbox::default();
        outbox.restore(unsettled);
        let start = now.uptime;
        Self {
            identity,
            retention,
            random: fastrand::Rng::with_seed(seed),
            picture: Picture::unread(desk),
            outbox,
            role: Role::Following,
            link: Link::Joining,
            standing: None,
            now,
            times: Times { last_entry: start, joined: start, last_heartbeat: start, woke: None },
            own_terms: Vec::new(),
            last_id: CallId::default(),
            own_calls: BTreeSet::new(),
            faults: BTreeSet::new(),
            certificate_notice: None,
            requests: Vec::new(),
            effects: vec![Effect::Join(None)],
        }
    }

    /// What this member shows.
    pub fn desk(&self) -> &Desk {
        if let Role::Alone(alone) = &self.role { &alone.desk } else { &self.picture.desk }
    }

    pub fn is_leading(&self) -> bool {
        matches!(self.role, Role::Leading(_))
    }

    /// Whether another server positions the hall's calls, for all that this one knows.
    pub fn is_standby(&self) -> bool {
        match self.role {
            Role::Following => true,
            Role::Alone(_) => !self.may_have_led(),
            Role::Leading(_) => false,
        }
    }

    /// What the steps so far have asked for, in order.
    pub fn effects(&mut self) -> Vec<Effect> {
        self.effects.append(&mut self.outbox.effects);
        std::mem::take(&mut self.effects)
    }

    pub(super) fn emit(&mut self, effect: Effect) {
        self.effects.append(&mut self.outbox.effects);
        self.effects.push(effect);
    }

    pub(super) fn is_server(&self) -> bool {
        matches!(self.identity, Identity::Server { .. })
    }

    pub(super) fn is_in_hall(&self) -> bool {
        !matches!(self.link, Link::Joining) && !matches!(self.role, Role::Alone(_))
    }

    pub(super) fn led_last(&self) -> bool {
        self.picture.leader.is_some_and(|term| self.own_terms.contains(&term))
    }

    /// A server that has just started cannot tell.
    pub(super) fn may_have_led(&self) -> bool {
        self.led_last() || self.picture.leader.is_none()
    }

    pub(super) fn stand(&mut self, standing: Standing) {
        if self.standing.replace(standing.clone()).as_ref() != Some(&standing) {
            self.emit(Effect::Standing(standing));
        }
    }

    pub(super) fn show_anew(&mut self) {
        self.emit(Effect::Replace(self.desk().clone().into()));
    }

    pub(super) fn write(&mut self, records: &[Record]) {
        let is_server = self.is_server();
        for record in records.iter().filter(|record| is_server && record.event.call().is_some()) {
            self.emit(Effect::Journal(Change::Append(record.clone())));
        }
    }

    pub(super) fn show(&mut self, records: &[Record]) {
        records.iter().for_each(|record| self.emit(Effect::Show(record.clone())));
    }

    /// Sends the requests among these records, but for those that come with their answers.
    pub(super) fn request(&mut self, records: &[Record]) {
        let is_answered = |asked: (CallId, usize)| {
            records.iter().any(|record| match record.event {
                Event::Answered { call, attempt, .. } | Event::Deferred { call, attempt, .. } => {
                    (call, attempt) == asked
                }
                _ => false,
            })
        };
        for record in records {
            match &record.event {
                Event::Asked { call, attempt, trigger, question }
                    if !is_answered((*call, *attempt)) =>
                {
                    let request = Request { question: question.clone(), trigger: *trigger };
                    self.requests.push((*call, *attempt, request));
                }
                Event::Watched { .. } => {}
                _ => continue,
            }
            self.emit(Effect::Request(record.clone()));
        }
    }

    /// Gives up the connection, and the lead with it. What was decided and not appended is still
    /// in the outbox of whoever heard it.
    pub(super) fn rejoin(&mut self, from: Option<Position>) {
        if self.is_leading() {
            self.role = Role::Following;
        }
        self.link = Link::Joining;
        self.outbox.start_over();
        self.emit(Effect::Join(from));
    }
}
