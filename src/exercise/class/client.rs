//! The trainee's side: feeds a console from the trainer, and rejoins by itself.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use anyhow::{Context, Result, bail};
use tokio::io::BufReader;
use tokio::net::TcpStream;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::sync::{mpsc, oneshot};
use tokio::time::timeout;

use super::messages::{self, BEAT, Down, Up};
use crate::clock::Clock;
use crate::console::Input;
use crate::desk::{Command, Condition, Desk, FeedState, Site};
use crate::exercise::debrief::Run;
use crate::link::tls;

const MAX_LINE_BYTES: u64 = 64 << 20;
const LINK: &str = "trainer";

pub struct Pupil {
    /// As the trainer has it.
    pub name: String,
    pub site: Site,
    pub commands: mpsc::UnboundedSender<Command>,
    /// Comes when the trainer ends the exercise. The console is then told to stop.
    pub debrief: oneshot::Receiver<Run>,
}

struct Link {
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
) -> Result<Pupil> {
    let hello = Up::Hello { version: messages::VERSION, code, name, token: tls::random_code(24)? };
    let mut link = connect(&address, &hello).await?;
    let ((commands, mut queue), (tell, debrief)) = (mpsc::unbounded_channel(), oneshot::channel());
    let pupil = Pupil { name: link.name.clone(), site: link.site.clone(), commands, debrief };
    tokio::spawn(async move {
        let run = loop {
            if let Ok(run) = attend(link, &mut queue, &inputs).await {
                break run;
            }
            let condition = Condition::CutOff(
                "the trainer cannot be reached; this console rejoins by itself".into(),
            );
            inputs.send(Input::Link(LINK, FeedState { condition, ..FeedState::default() })).ok();
            link = loop {
                tokio::time::sleep(2 * BEAT).await;
                match connect(&address, &hello).await {
                    Ok(link) => break link,
                    // Asking again would only use up the guesses of another class.
                    Err(why) if why.is::<Denied>() => return,
                    Err(_) => {}
                }
            };
        };
        tell.send(run).ok();
        inputs.send(Input::Done).ok();
    });
    Ok(pupil)
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Denied(String);

async fn connect(address: &str, hello: &Up) -> Result<Link> {
    let unreachable =
        || format!("no trainer answers at {address}; check the address on the trainer's screen");
    let stream = timeout(10 * BEAT, TcpStream::connect(address))
        .await
        .with_context(unreachable)?
        .with_context(unreachable)?;
    stream.set_nodelay(true)?;
    let (from, mut to) = stream.into_split();
    let mut from = BufReader::new(from);
    messages::send(&mut to, hello).await?;
    match messages::receive(&mut from, MAX_LINE_BYTES).await.with_context(unreachable)? {
        Down::Welcome { name, site } => Ok(Link { from, to, name, site }),
        Down::Denied(why) => Err(Denied(why).into()),
        _ => bail!(unreachable()),
    }
}

async fn attend(
    Link { mut from, mut to, site, .. }: Link,
    queue: &mut mpsc::UnboundedReceiver<Command>,
    inputs: &Sender<Input>,
) -> Result<Run> {
    let show = |input| inputs.send(input).map_err(|_| anyhow::anyhow!("the console has ended"));
    show(Input::Desk(Desk::new(Arc::new(site)).into()))?;
    show(Input::Link(LINK, FeedState::default()))?;
    let speaking = async {
        loop {
            let command = timeout(BEAT, queue.recv())
                .await
                .ok()
                .map(|command| command.context("the console has ended"))
                .transpose()?;
            messages::send(
                &mut to,
                &command.map_or(Up::Beat, |command| Up::Command(command.into())),
            )
            .await?;
        }
    };
    let hearing = async {
        loop {
            match messages::receive(&mut from, MAX_LINE_BYTES).await? {
                Down::Record(record) => show(Input::Record(record))?,
                Down::Refused(refusal) => show(Input::Refused(refusal))?,
                Down::Beat { time, speed, caption } => {
                    [Input::Clock(Clock::driven(time, speed)), Input::Caption(caption)]
                        .into_iter()
                        .try_for_each(show)?
                }
                Down::Debrief(run) => return Ok(run),
                Down::Denied(_) | Down::Welcome { .. } => {}
            }
        }
    };
    tokio::select! { ended = speaking => ended, ended = hearing => ended }
}
