//! The trainer's side: lets trainees in, and keeps each one's console up to date.

use std::collections::VecDeque;
use std::net::{IpAddr, SocketAddr};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use tokio::io::BufReader;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{mpsc, watch};

use super::messages::{self, FromTrainee, FromTrainer, HEARTBEAT};
use crate::desk::{Actor, Arrival, Command, Origin, Refusal};
use crate::exercise::debrief::{End, Run};
use crate::exercise::{Participant, Simulation};
use crate::link::{accept, tls};
use crate::sync::locked;
use crate::text::{self, Secret};

pub const MAX_NAME_CHARS: usize = 20;
const MAX_TRAINEES: usize = 24;
const MAX_LINE_BYTES: u64 = 64 << 10;
const CODE_LENGTH: usize = 6;
/// Within this time, an address may give so many wrong codes, and all addresses together so many.
const GUESSES: (Duration, usize, usize) = (Duration::from_secs(30), 5, 30);

pub struct Class {
    pub simulation: Arc<Simulation>,
    pub address: SocketAddr,
    pub code: Secret,
    members: Mutex<Vec<Arc<Member>>>,
    /// Held while a trainee is being admitted.
    admitting: tokio::sync::Mutex<()>,
    wrong_codes: Mutex<VecDeque<(Instant, IpAddr)>>,
    ended: watch::Sender<Option<Run>>,
}

pub struct Member {
    pub participant: Participant,
    token: Mutex<Secret>,
    connections: AtomicU64,
}

impl Member {
    pub fn is_present(&self) -> bool {
        self.connections.load(Ordering::Relaxed) > 0
    }
}

/// Counts a connection for as long as it lasts, however it ends.
struct Presence(Arc<Member>);

impl Drop for Presence {
    fn drop(&mut self) {
        self.0.connections.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Class {
    pub async fn open(simulation: Arc<Simulation>, address: SocketAddr) -> Result<Arc<Self>> {
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on {address}; give another with --address"))?;
        let class = Arc::new(Self {
            simulation,
            address: listener.local_addr()?,
            code: Secret::new(tls::random_code(CODE_LENGTH)?),
            members: Mutex::default(),
            admitting: tokio::sync::Mutex::default(),
            wrong_codes: Mutex::default(),
            ended: watch::Sender::new(None),
        });
        let shared = Arc::clone(&class);
        tokio::spawn(accept::serve(listener, move |stream, peer| {
            let class = Arc::clone(&shared);
            async move { class.serve_connection(stream, peer).await.unwrap_or_default() }
        }));
        Ok(class)
    }

    pub fn members(&self) -> Vec<Arc<Member>> {
        locked(&self.members).clone()
    }

    /// Stops the clock, and sends each trainee their own debrief.
    pub fn end(&self) -> Run {
        self.simulation.set_speed(0);
        let run = Run::of(
            &self.simulation,
            self.members().iter().map(|member| member.participant.trainee()).collect(),
            End::ByTrainer,
        );
        self.ended.send_replace(Some(run.clone()));
        run
    }

    /// Waits a little for the debriefs to get through.
    pub async fn wait_for_trainees(&self) {
        let gone = async {
            while self.members().iter().any(|member| member.is_present()) {
                tokio::time::sleep(HEARTBEAT / 10).await;
            }
        };
        tokio::time::timeout(4 * HEARTBEAT, gone).await.ok();
    }

    async fn serve_connection(&self, stream: TcpStream, peer: IpAddr) -> Result<()> {
        let (from, mut to) = stream.into_split();
        let mut from = BufReader::new(from);
        let presence =
            match self.admit(messages::receive(&mut from, MAX_LINE_BYTES).await?, peer).await {
                Ok(presence) => presence,
                Err(why) => {
                    return messages::send(&mut to, &FromTrainer::Denied(why.to_string())).await;
                }
            };
        let (participant, (refused, refusals)) = (&presence.0.participant, mpsc::channel(16));
        tokio::select! {
            ended = take_commands(participant, from, refused) => ended,
            ended = self.send_updates(participant, to, refusals) => ended,
        }
    }

    async fn admit(&self, hello: FromTrainee, peer: IpAddr) -> Result<Presence> {
        let FromTrainee::Hello { version: messages::VERSION, code, name, token } = hello else {
            bail!("the trainer runs another version of Pejl")
        };
        let _admitting = self.admitting.lock().await;
        let members = self.members();
        // A console that has been let in gets back in, whatever others have been guessing.
        let member =
            match members.iter().find(|member| locked(&member.token).matches(token.as_bytes())) {
                Some(member) => Arc::clone(member),
                None => {
                    self.check(&code, peer)?;
                    self.member_named(text::excerpt(&name, MAX_NAME_CHARS), &members).await?
                }
            };
        *locked(&member.token) = Secret::new(token);
        member.connections.fetch_add(1, Ordering::Relaxed);
        Ok(Presence(member))
    }

    fn check(&self, code: &str, peer: IpAddr) -> Result<()> {
        let ((span, each, all), mut wrong) = (GUESSES, locked(&self.wrong_codes));
        wrong.retain(|(at, _)| at.elapsed() < span);
        let is_barred =
            wrong.len() >= all || wrong.iter().filter(|(_, from)| *from == peer).count() >= each;
        ensure!(!is_barred, "too many wrong codes; wait half a minute");
        if !self.code.matches(code.replace(['-', ' '], "").to_uppercase().as_bytes()) {
            wrong.push_back((Instant::now(), peer));
            bail!("the code is wrong; it is on the trainer's screen");
        }
        Ok(())
    }

    /// Whoever has dropped out gets their place back by name. A name that is in use, in any case,
    /// gets a number.
    async fn member_named(&self, name: String, members: &[Arc<Member>]) -> Result<Arc<Member>> {
        let mut names = (1..=members.len() + 1)
            .map(|n| if n == 1 { name.clone() } else { format!("{name} {n}") });
        let holder = |name: &String| {
            members
                .iter()
                .find(|member| member.participant.name.to_lowercase() == name.to_lowercase())
        };
        let name = names
            .find(|name| holder(name).is_none_or(|member| !member.is_present()))
            .unwrap_or_default();
        if let Some(member) = holder(&name) {
            return Ok(Arc::clone(member));
        }
        ensure!(members.len() < MAX_TRAINEES, "the class is full");
        ensure!(self.ended.borrow().is_none(), "the exercise is over");
        let member = Arc::new(Member {
            participant: Participant::new(name, &self.simulation).await?,
            token: Mutex::new(self.code.clone()),
            connections: AtomicU64::new(0),
        });
        locked(&self.members).push(Arc::clone(&member));
        Ok(member)
    }

    async fn send_updates(
        &self,
        participant: &Participant,
        mut to: OwnedWriteHalf,
        mut refusals: mpsc::Receiver<Refusal>,
    ) -> Result<()> {
        let site = self.simulation.scenario().site();
        messages::send(&mut to, &FromTrainer::Welcome { name: participant.name.clone(), site })
            .await?;
        let (mut news, mut clock, mut ended, mut sent) =
            (participant.news(), self.simulation.clock.subscribe(), self.ended.subscribe(), 0);
        let mut answers_sent = 0;
        loop {
            let own = ended.borrow().as_ref().map(|run| run.only(&participant.name));
            if let Some(run) = own {
                messages::send(&mut to, &FromTrainer::Debrief(run)).await?;
                // Closing with heartbeats unread would reset the connection, and lose the debrief.
                return std::future::pending().await;
            }
            messages::send(
                &mut to,
                &FromTrainer::Heartbeat {
                    time: self.simulation.now(),
                    speed: self.simulation.speed(),
                    caption: participant.caption(),
                },
            )
            .await?;
            for record in participant.records_from(sent) {
                messages::send(&mut to, &FromTrainer::Record(record)).await?;
                sent += 1;
            }
            for answer in participant.desk.told_from(answers_sent) {
                messages::send(&mut to, &FromTrainer::Told(answer)).await?;
                answers_sent += 1;
            }
            tokio::select! {
                _ = news.changed() => {}
                _ = clock.changed() => {}
                _ = ended.changed() => {}
                Some(refusal) = refusals.recv() => messages::send(&mut to, &FromTrainer::Refused(refusal)).await?,
                () = tokio::time::sleep(HEARTBEAT) => {}
            }
        }
    }
}

/// A trainee may do what an operator may, and nothing that a link does.
async fn take_commands(
    participant: &Participant,
    mut from: BufReader<OwnedReadHalf>,
    refused: mpsc::Sender<Refusal>,
) -> Result<()> {
    let by = Actor::Operator { desk: participant.name.clone(), user: "trainee".into() };
    loop {
        match messages::receive(&mut from, MAX_LINE_BYTES).await? {
            FromTrainee::Command(command) if is_an_operators(&command) => {
                let refusal = participant.desk.engine.submit(&by, *command).err();
                refusal.map(|refusal| refused.try_send(refusal));
            }
            FromTrainee::Ask(call, topic) => drop(participant.ask(call, topic)),
            _ => {}
        }
    }
}

fn is_an_operators(command: &Command) -> bool {
    matches!(
        command,
        Command::Act(..) | Command::Arrive(Arrival { origin: Origin::Hand { .. }, id: None, .. })
    )
}
