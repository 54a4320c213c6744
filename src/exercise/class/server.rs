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

use super::messages::{self, BEAT, Down, Up};
use crate::desk::{Actor, Arrival, Command, Origin, Refusal};
use crate::exercise::debrief::Run;
use crate::exercise::{Lesson, Stage};
use crate::link::{accept, tls};
use crate::sync::locked;
use crate::text::{self, Secret};

const MAX_TRAINEES: usize = 24;
const MAX_LINE_BYTES: u64 = 64 << 10;
const CODE_LENGTH: usize = 6;
/// Within this time, an address may give so many wrong codes, and all addresses together so many.
const GUESSES: (Duration, usize, usize) = (Duration::from_secs(30), 5, 30);

pub struct Class {
    pub stage: Arc<Stage>,
    pub address: SocketAddr,
    pub code: Secret,
    places: Mutex<Vec<Arc<Place>>>,
    /// Held while a trainee is being seated.
    seating: tokio::sync::Mutex<()>,
    wrong_codes: Mutex<VecDeque<(Instant, IpAddr)>>,
    ended: watch::Sender<Option<Run>>,
}

pub struct Place {
    pub lesson: Lesson,
    token: Mutex<Secret>,
    connections: AtomicU64,
}

impl Place {
    pub fn is_present(&self) -> bool {
        self.connections.load(Ordering::Relaxed) > 0
    }
}

/// Counts a connection for as long as it lasts, however it ends.
struct Presence(Arc<Place>);

impl Drop for Presence {
    fn drop(&mut self) {
        self.0.connections.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Class {
    pub async fn open(stage: Arc<Stage>, address: SocketAddr) -> Result<Arc<Self>> {
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on {address}; give another with --address"))?;
        let class = Arc::new(Self {
            stage,
            address: listener.local_addr()?,
            code: Secret::new(tls::random_code(CODE_LENGTH)?),
            places: Mutex::default(),
            seating: tokio::sync::Mutex::default(),
            wrong_codes: Mutex::default(),
            ended: watch::Sender::new(None),
        });
        let door = Arc::clone(&class);
        tokio::spawn(accept::serve(listener, move |stream, peer| {
            let class = Arc::clone(&door);
            async move { class.serve_connection(stream, peer).await.unwrap_or_default() }
        }));
        Ok(class)
    }

    pub fn places(&self) -> Vec<Arc<Place>> {
        locked(&self.places).clone()
    }

    /// Stops the clock, and sends each trainee their own debrief.
    pub fn end(&self) -> Run {
        self.stage.set_speed(0);
        let run = Run::of(
            &self.stage,
            self.places().iter().map(|place| place.lesson.trainee()).collect(),
        );
        self.ended.send_replace(Some(run.clone()));
        run
    }

    /// Waits a little for the debriefs to get through.
    pub async fn dismiss(&self) {
        let gone = async {
            while self.places().iter().any(|place| place.is_present()) {
                tokio::time::sleep(BEAT / 10).await;
            }
        };
        tokio::time::timeout(4 * BEAT, gone).await.ok();
    }

    async fn serve_connection(&self, stream: TcpStream, peer: IpAddr) -> Result<()> {
        let (from, mut to) = stream.into_split();
        let mut from = BufReader::new(from);
        let presence =
            match self.admit(messages::receive(&mut from, MAX_LINE_BYTES).await?, peer).await {
                Ok(presence) => presence,
                Err(why) => return messages::send(&mut to, &Down::Denied(why.to_string())).await,
            };
        let (lesson, (refused, refusals)) = (&presence.0.lesson, mpsc::channel(16));
        tokio::select! {
            ended = listen(lesson, from, refused) => ended,
            ended = self.tell(lesson, to, refusals) => ended,
        }
    }

    async fn admit(&self, hello: Up, peer: IpAddr) -> Result<Presence> {
        let Up::Hello { version: messages::VERSION, code, name, token } = hello else {
            bail!("the trainer runs another version of Pejl")
        };
        let _seating = self.seating.lock().await;
        let places = self.places();
        // A console that has been let in gets back in, whatever others have been guessing.
        let place = match places.iter().find(|place| locked(&place.token).matches(token.as_bytes()))
        {
            Some(place) => Arc::clone(place),
            None => {
                self.check(&code, peer)?;
                self.seat(text::excerpt(&name, 20), &places).await?
            }
        };
        *locked(&place.token) = Secret::new(token);
        place.connections.fetch_add(1, Ordering::Relaxed);
        Ok(Presence(place))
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

    /// Whoever has dropped out gets their place back by name. A name that is in use gets a number.
    async fn seat(&self, name: String, places: &[Arc<Place>]) -> Result<Arc<Place>> {
        let mut names = (1..=places.len() + 1)
            .map(|n| if n == 1 { name.clone() } else { format!("{name} {n}") });
        let holder = |name: &String| places.iter().find(|place| place.lesson.name == *name);
        let name = names
            .find(|name| holder(name).is_none_or(|place| !place.is_present()))
            .unwrap_or_default();
        if let Some(place) = holder(&name) {
            return Ok(Arc::clone(place));
        }
        ensure!(places.len() < MAX_TRAINEES, "the class is full");
        ensure!(self.ended.borrow().is_none(), "the exercise is over");
        let place = Arc::new(Place {
            lesson: Lesson::new(name, &self.stage).await?,
            token: Mutex::new(self.code.clone()),
            connections: AtomicU64::new(0),
        });
        locked(&self.places).push(Arc::clone(&place));
        Ok(place)
    }

    async fn tell(
        &self,
        lesson: &Lesson,
        mut to: OwnedWriteHalf,
        mut refusals: mpsc::Receiver<Refusal>,
    ) -> Result<()> {
        let site = self.stage.scenario().site();
        messages::send(&mut to, &Down::Welcome { name: lesson.name.clone(), site }).await?;
        let (mut news, mut clock, mut ended, mut sent) =
            (lesson.news.clone(), self.stage.clock.subscribe(), self.ended.subscribe(), 0);
        loop {
            let own = ended.borrow().as_ref().map(|run| run.only(&lesson.name));
            if let Some(run) = own {
                messages::send(&mut to, &Down::Debrief(run)).await?;
                // Closing with unread beats in hand would reset the connection, and lose the debrief.
                return std::future::pending().await;
            }
            messages::send(
                &mut to,
                &Down::Beat {
                    time: self.stage.now(),
                    speed: self.stage.speed(),
                    caption: lesson.caption(false),
                },
            )
            .await?;
            for record in lesson.records_from(sent) {
                messages::send(&mut to, &Down::Record(record)).await?;
                sent += 1;
            }
            tokio::select! {
                _ = news.changed() => {}
                _ = clock.changed() => {}
                _ = ended.changed() => {}
                Some(refusal) = refusals.recv() => messages::send(&mut to, &Down::Refused(refusal)).await?,
                () = tokio::time::sleep(BEAT) => {}
            }
        }
    }
}

/// A trainee may do what an operator may, and nothing that a link does.
async fn listen(
    lesson: &Lesson,
    mut from: BufReader<OwnedReadHalf>,
    refused: mpsc::Sender<Refusal>,
) -> Result<()> {
    let by = Actor::Operator { desk: lesson.name.clone(), user: "trainee".into() };
    loop {
        if let Up::Command(command) = messages::receive(&mut from, MAX_LINE_BYTES).await?
            && matches!(
                *command,
                Command::Act(..)
                    | Command::Arrive(Arrival { origin: Origin::Hand { .. }, id: None, .. })
            )
            && let Err(refusal) = lesson.seat.engine.submit(&by, *command)
        {
            refused.try_send(refusal).ok();
        }
    }
}
