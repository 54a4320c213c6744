//! The trainee's side: feeds a console from the trainer, and rejoins by itself.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use anyhow::{Context, Result, bail};
use tokio::io::BufReader;
use tokio::net::TcpStream;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::sync::{mpsc, oneshot};
use tokio::time::timeout;

use super::messages::{self, FromTrainee, FromTrainer, HEARTBEAT};
use crate::clock::Clock;
use crate::console::{Effect, Input};
use crate::desk::{Condition, Desk, FeedState, Site};
use crate::exercise::debrief::Run;
use crate::link::tls;

const MAX_LINE_BYTES: u64 = 64 << 20;
const LINK: &str = "trainer";

pub struct Joined {
    /// As the trainer has it.
    pub name: String,
    pub site: Site,
    pub effects: mpsc::UnboundedSender<Effect>,
    /// Comes when the trainer ends the exercise. The console is then told to stop.
    pub debrief: oneshot::Receiver<Run>,
}

struct Connection {
    from: BufReader<OwnedReadHalf>,
    to: OwnedWriteHalf,
    name: String,
    site: Site,
}

pub async fn join(
    address: String,
    code: String,
    name: String,
    inputs: Sender<Input>,
) -> Result<Joined> {
    let hello =
        FromTrainee::Hello { version: messages::VERSION, code, name, token: tls::random_code(24)? };
    let mut connection = connect(&address, &hello).await?;
    let ((effects, mut queue), (tell, debrief)) = (mpsc::unbounded_channel(), oneshot::channel());
    let joined =
        Joined { name: connection.name.clone(), site: connection.site.clone(), effects, debrief };
    tokio::spawn(async move {
        let run = loop {
            if let Ok(run) = relay(connection, &mut queue, &inputs).await {
                break run;
            }
            let condition = Condition::CutOff(
                "the trainer cannot be reached; this console rejoins by itself".into(),
            );
            inputs.send(Input::Link(LINK, FeedState { condition, ..FeedState::default() })).ok();
            connection = loop {
                tokio::time::sleep(2 * HEARTBEAT).await;
                match connect(&address, &hello).await {
                    Ok(connection) => break connection,
                    // Asking again would only use up the guesses of another class.
                    Err(why) if why.is::<Denied>() => return,
                    Err(_) => {}
                }
            };
        };
        tell.send(run).ok();
        inputs.send(Input::Done).ok();
    });
    Ok(joined)
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Denied(String);

async fn connect(address: &str, hello: &FromTrainee) -> Result<Connection> {
    let unreachable =
        || format!("no trainer answers at {address}; check the address on the trainer's screen");
    let stream = timeout(10 * HEARTBEAT, TcpStream::connect(address))
        .await
        .with_context(unreachable)?
        .with_context(unreachable)?;
    stream.set_nodelay(true)?;
    let (from, mut to) = stream.into_split();
    let mut from = BufReader::new(from);
    messages::send(&mut to, hello).await?;
    match messages::receive(&mut from, MAX_LINE_BYTES).await.with_context(unreachable)? {
        FromTrainer::Welcome { name, site } => Ok(Connection { from, to, name, site }),
        FromTrainer::Denied(why) => Err(Denied(why).into()),
        _ => bail!(unreachable()),
    }
}

async fn relay(
    Connection { mut from, mut to, site, .. }: Connection,
    queue: &mut mpsc::UnboundedReceiver<Effect>,
    inputs: &Sender<Input>,
) -> Result<Run> {
    let show = |input| inputs.send(input).map_err(|_| anyhow::anyhow!("the console has ended"));
    show(Input::Desk(Desk::new(Arc::new(site)).into()))?;
    show(Input::Link(LINK, FeedState::default()))?;
    let sending = async {
        loop {
            let message = match timeout(HEARTBEAT, queue.recv()).await {
                Ok(Some(Effect::Send(command))) => FromTrainee::Command(command),
                Ok(Some(Effect::Ask(call, topic))) => FromTrainee::Ask(call, topic),
                Ok(None) => bail!("the console has ended"),
                _ => FromTrainee::Heartbeat,
            };
            messages::send(&mut to, &message).await?;
        }
    };
    let receiving = async {
        loop {
            match messages::receive(&mut from, MAX_LINE_BYTES).await? {
                FromTrainer::Record(record) => show(Input::Record(record))?,
                FromTrainer::Told(told) => show(Input::Told(told))?,
                FromTrainer::Refused(refusal) => show(Input::Refused(refusal))?,
                FromTrainer::Heartbeat { time, speed, caption } => {
                    [Input::Clock(Clock::driven(time, speed)), Input::Caption(caption)]
                        .into_iter()
                        .try_for_each(show)?
                }
                FromTrainer::Debrief(run) => return Ok(run),
                FromTrainer::Denied(_) | FromTrainer::Welcome { .. } => {}
            }
        }
    };
    tokio::select! { ended = sending => ended, ended = receiving => ended }
}
