//! Commands as the first release sends and answers them, for a hall that is being upgraded.

use std::sync::Arc;

use async_nats::Message;
use jiff::Timestamp;
use tokio::sync::oneshot;

use super::Nats;
use crate::call::Sighting;
use crate::desk::{Actor, Command, Heard};
use crate::engine::Decider;
use crate::hall::member::Input;
use crate::hall::running_member::RunningMember;

pub const COMMANDS: &str = "order";

/// For a desk or a server of the first release.
pub fn answer(nats: &Nats, member: &Arc<RunningMember>, request: Message) {
    let Some(reply) = request.reply.filter(|_| member.is_leading()) else { return };
    let ((tell, told), client) = (oneshot::channel(), nats.client.clone());
    if let Ok((by, mut command)) = serde_json::from_slice::<(Actor, Command)>(&request.payload) {
        // A server that has just lost the lead sends what it has heard, and so has this one.
        if let Command::Arrive(arrival) = &mut command
            && is_mirror(&by)
        {
            arrival.setup.sighting = Some(Sighting::unrecorded(Timestamp::now()));
        }
        member.hear(&by, command, Some(tell));
    }
    tokio::spawn(async move {
        // A command that cannot be read gets an empty reply, so that it does not block its desk.
        let decision = told.await.ok().and_then(|decision| serde_json::to_vec(&decision).ok());
        client.publish(reply, decision.unwrap_or_default().into()).await.ok();
    });
}

fn is_mirror(by: &Actor) -> bool {
    matches!(by, Actor::Sender(name) if name == "capture" || name.starts_with("HEP"))
}

/// Of a leader of the first release. It stops at the first that has no answer.
pub async fn ask(nats: &Nats, member: &RunningMember, inputs: Vec<Heard>) -> Option<()> {
    for Heard { stamp, by, mut command, .. } in inputs {
        let begins = matches!(command, Command::Arrive(_));
        if let Command::Arrive(arrival) = &mut command {
            // It knows a call again only by its key, and counts its ids in milliseconds.
            (arrival.key, arrival.id) = (Some(format!("hall {:x}", stamp.0)), None);
        }
        let request = serde_json::to_vec(&(by, command)).ok()?;
        let reply = nats.client.request(nats.subject(COMMANDS), request.into()).await.ok()?;
        let decision = serde_json::from_slice(&reply.payload).unwrap_or(Ok(None));
        member.handle(Input::Answer(stamp, decision));
        // What follows may name the call, which has another id now.
        if begins {
            break;
        }
    }
    Some(())
}
