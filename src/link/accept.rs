//! Accepts connections, within a limit that no sender can use up for another.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::task::AbortHandle;

/// Well below the usual 1,024 open files, which requests to the networks need too.
const MAX_CONNECTIONS: usize = 256;

pub async fn serve<F>(listener: TcpListener, serve_connection: impl Fn(TcpStream, IpAddr) -> F)
where
    F: Future<Output = ()> + Send + 'static,
{
    let mut open: Vec<(IpAddr, AbortHandle)> = Vec::new();
    loop {
        let (stream, peer) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                tracing::warn!("a connection could not be accepted: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        stream.set_nodelay(true).ok();
        open.retain(|(_, task)| !task.is_finished());
        if open.len() >= MAX_CONNECTIONS {
            make_room(&mut open);
            // Lets the aborted task close its socket.
            tokio::task::yield_now().await;
        }
        open.push((peer.ip(), tokio::spawn(serve_connection(stream, peer.ip())).abort_handle()));
    }
}

/// Ends the oldest connection of the sender that has the most.
fn make_room(open: &mut Vec<(IpAddr, AbortHandle)>) {
    let mut held = HashMap::<IpAddr, usize>::new();
    open.iter().for_each(|(peer, _)| *held.entry(*peer).or_default() += 1);
    let most = held.values().max();
    if let Some(oldest) = open.iter().position(|(peer, _)| held.get(peer) == most) {
        open.remove(oldest).1.abort();
    }
}
