//! A member's link to NATS: one connection after another, each to the next node.

use std::collections::HashSet;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tokio::sync::{mpsc, watch};

use super::reader::Reader;
use super::{Hall, Nats, first_release, join, messages, search};
use crate::desk::{Actor, CallId, Command, FeedState, LinkNews, Query, Record};
use crate::engine::{Decider, Engine};
use crate::hall::entry::Position;
use crate::hall::member::{AppendError, Effect, Identity, Input, Message, STREAM};
use crate::hall::running_member::{News, RunningMember};
use crate::journal::{Access, Journal, Unsettled};

/// Between two tries to join, and two looks at a connection.
const POLL: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub struct HallLink {
    member: Arc<RunningMember>,
    hall: watch::Sender<Hall>,
    nats: watch::Receiver<Option<Nats>>,
}

struct Link {
    hall: watch::Receiver<Hall>,
    member: Arc<RunningMember>,
    /// Tells this process from any other.
    instance: u64,
    /// Which node is tried first.
    turn: usize,
    /// The stream was last read afresh without the journal.
    is_journal_unread: bool,
}

/// A connection on which the stream has been read.
struct Session {
    nats: Nats,
    reader: Reader,
    /// A setting that the stream will not take.
    complaint: Option<String>,
}

impl HallLink {
    /// Makes the engine a member of the hall. Must be called within a Tokio runtime.
    pub fn start(
        hall: Hall,
        identity: Identity,
        engine: Arc<Engine>,
        journal: Option<(Arc<Journal>, Unsettled)>,
        tell: impl Fn(News) + Send + Sync + 'static,
    ) -> Self {
        let (member, effects) =
            RunningMember::start(identity, hall.retention, engine, journal, tell);
        let (connected, nats) = watch::channel(None);
        let hall = watch::Sender::new(hall);
        let link = Link {
            hall: hall.subscribe(),
            member: Arc::clone(&member),
            instance: fastrand::u64(..),
            turn: fastrand::u8(..).into(),
            is_journal_unread: false,
        };
        tokio::spawn(link.run(effects, connected));
        Self { member, hall, nats }
    }

    /// The login and the certificates count from the next connection on, so that a mistake in them
    /// cuts nobody off. Those meant for other servers are not taken.
    pub fn renew_login(&self, new: Hall) {
        self.hall.send_modify(|hall| {
            if hall.servers == new.servers {
                (hall.credentials, hall.tls) = (new.credentials, new.tls);
            }
        });
    }

    pub fn is_leading(&self) -> bool {
        self.member.is_leading()
    }

    /// For calls that this server's journal has erased.
    pub fn forget(&self, erased: HashSet<CallId>) {
        self.member.handle(Input::Erased(erased));
    }

    /// Asks the leader's journal.
    pub async fn search(&self, query: &Query) -> Result<Vec<Vec<Record>>> {
        let nats = self.nats.borrow().clone().context("this desk is cut off")?;
        search::ask(&nats, query).await
    }

    /// For the servers' access logs.
    pub async fn tell_shown(&self, call: CallId, access: &Access) -> Result<()> {
        let nats = self.nats.borrow().clone().context("this desk is cut off")?;
        search::tell_shown(&nats, call, access).await
    }
}

impl Link {
    async fn run(
        mut self,
        mut effects: mpsc::UnboundedReceiver<Effect>,
        connected: watch::Sender<Option<Nats>>,
    ) {
        let mut next = None;
        while let Some(effect) = match next.take() {
            None => effects.recv().await,
            effect => effect,
        } {
            // Anything else was meant for the connection before.
            let Effect::Join(from) = effect else { continue };
            let (session, started) = (self.join(from).await, tokio::time::Instant::now());
            connected.send_replace(Some(session.nats.clone()));
            match self.serve(session, &mut effects).await {
                Ok((from, is_node_at_fault)) => {
                    self.turn += usize::from(is_node_at_fault);
                    next = Some(Effect::Join(from));
                }
                Err(why) => {
                    tracing::info!("joining the hall anew: {why}");
                    self.turn += 1;
                    self.member.handle(Input::Disconnected);
                }
            }
            connected.send_replace(None);
            tokio::time::sleep_until(started + POLL).await;
        }
    }

    async fn join(&mut self, from: Option<Position>) -> Session {
        loop {
            match self.try_to_join(from).await {
                Ok(session) => return session,
                Err(why) => self.member.handle(Input::Unreachable(why.to_string())),
            }
            self.turn += 1;
            tokio::time::sleep(POLL).await;
        }
    }

    async fn try_to_join(&mut self, from: Option<Position>) -> Result<Session> {
        let hall = self.hall.borrow().clone();
        let (nats, journal) = (hall.connect(self.turn).await?, self.member.journal.as_ref());
        let complaint = if journal.is_some() { nats.set_up().await? } else { None };
        complaint.iter().for_each(|complaint| tracing::warn!("{complaint}"));
        if let Identity::Desk(name) = &self.member.identity {
            let alive = Message::Desk(name.clone());
            messages::send(&nats, self.instance, &alive).await?;
        }
        let (read, reader) = join::join(&nats, from, journal).await?;
        if let Input::Joined(joined) = &read {
            self.is_journal_unread = joined.journal.is_none();
        }
        self.member.handle(read);
        Ok(Session { nats, reader, complaint })
    }

    /// Ends when the member wants to join anew. Gives from where, and whether to try another node.
    async fn serve(
        &self,
        Session { nats, reader, complaint }: Session,
        effects: &mut mpsc::UnboundedReceiver<Effect>,
    ) -> Result<(Option<Position>, bool)> {
        let listen = async {
            match &self.member.identity {
                Identity::Server { .. } => messages::listen_as_server(&nats, &self.member).await,
                Identity::Desk(name) => {
                    messages::listen_as_desk(&nats, &self.member, self.instance, name).await
                }
            }
        };
        let Err(why) = tokio::select! {
            biased;
            failed = listen => failed,
            ended = self.carry_out(&nats, effects) => return ended,
            failed = self.follow(reader) => failed,
            failed = self.watch(&nats, complaint) => failed,
            never = self.watch_journal() => Ok(never),
        };
        Err(why)
    }

    async fn carry_out(
        &self,
        nats: &Nats,
        effects: &mut mpsc::UnboundedReceiver<Effect>,
    ) -> Result<(Option<Position>, bool)> {
        let mut is_node_at_fault = true;
        loop {
            match effects.recv().await.context("this desk is cut off")? {
                Effect::Join(from) => return Ok((from, is_node_at_fault)),
                Effect::Append(entry, after) => {
                    let outcome = nats.append(&entry, after).await;
                    is_node_at_fault = !matches!(outcome, Err(AppendError::Conflict));
                    self.member.handle(Input::Appended(outcome));
                }
                Effect::Send(message) => messages::send(nats, self.instance, &message).await?,
                Effect::AskFirstRelease(inputs) => {
                    _ = first_release::ask(nats, &self.member, inputs).await
                }
                _ => {}
            }
        }
    }

    async fn follow(&self, mut reader: Reader) -> Result<Infallible> {
        loop {
            let entries = reader.next().await?;
            entries.into_iter().for_each(|stored| self.member.handle(Input::Entry(stored.into())));
        }
    }

    async fn watch(&self, nats: &Nats, complaint: Option<String>) -> Result<Infallible> {
        loop {
            ensure!(nats.is_connected(), "NATS cannot be reached");
            if let Some(complaint) = &complaint {
                let news =
                    LinkNews::Feed { name: STREAM.into(), state: FeedState::fault(complaint) };
                self.member.hear(&Actor::Pejl, Command::Link(news), None);
            }
            tokio::time::sleep(POLL).await;
        }
    }

    async fn watch_journal(&self) -> Infallible {
        if let Some(journal) = self.member.journal.as_ref().filter(|_| self.is_journal_unread) {
            join::wait_for_journal(journal).await;
            self.member.handle(Input::JournalReadable);
        }
        std::future::pending().await
    }
}
