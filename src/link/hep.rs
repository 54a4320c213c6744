//! The HEP listener, on UDP and TCP at one address. It only ever reads.

use std::collections::HashMap;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ipnet::IpNet;
use tokio::io::{AsyncReadExt, BufReader};
use tokio::net::{TcpListener, TcpStream, UdpSocket};
use tokio::sync::watch;

use super::capture::wall_clock;
use super::late_calls::Mirror;
use super::signalled_calls::FeedSource;
use super::{Feed, SignalledCalls, accept};
use crate::desk::{Actor, Origin};
use crate::protocol::hep::{self, Packet};
use crate::sync::locked;
use crate::text::Secret;

const NAME: &str = "hep";
/// For the rest of a packet that has begun. Between packets, a sender may be silent for ever.
const TIMEOUT: Duration = Duration::from_secs(10);
const POLL: Duration = Duration::from_millis(250);

#[derive(Debug, Clone)]
pub struct HepListener {
    pub address: SocketAddr,
    pub key: Option<Secret>,
    /// Empty allows any.
    pub senders: Vec<IpNet>,
}

struct Listening {
    /// Its key and senders change when the settings are read again.
    settings: watch::Receiver<HepListener>,
    signalled_calls: Arc<SignalledCalls>,
    feed: Arc<Feed>,
    /// One for each sender that is in the middle of a message.
    readers: Mutex<HashMap<Mirror, hep::Reader>>,
}

impl HepListener {
    pub fn admits(&self, peer: IpAddr) -> bool {
        self.senders.is_empty() || self.senders.iter().any(|net| net.contains(&peer.to_canonical()))
    }

    pub async fn start(
        settings: watch::Receiver<Self>,
        signalled_calls: Arc<SignalledCalls>,
    ) -> io::Result<SocketAddr> {
        let wanted = settings.borrow().address;
        let (udp, tcp) = bind(wanted).await?;
        let address = udp.local_addr()?;
        let listening = Arc::new(Listening {
            feed: signalled_calls.feed(NAME, true),
            settings,
            signalled_calls,
            readers: Mutex::default(),
        });
        tokio::spawn(Arc::clone(&listening).watch_unfinished());
        tokio::spawn(Arc::clone(&listening).read_datagrams(udp));
        tokio::spawn(accept::serve(tcp, move |stream, peer| {
            Arc::clone(&listening).read_stream(stream, peer)
        }));
        Ok(address)
    }
}

/// With port 0, the port that UDP is given may be taken for TCP.
async fn bind(address: SocketAddr) -> io::Result<(UdpSocket, TcpListener)> {
    loop {
        let udp = UdpSocket::bind(address).await?;
        match TcpListener::bind(udp.local_addr()?).await {
            Err(error) if address.port() == 0 && error.kind() == io::ErrorKind::AddrInUse => {}
            tcp => return Ok((udp, tcp?)),
        }
    }
}

impl Listening {
    async fn read_datagrams(self: Arc<Self>, socket: UdpSocket) {
        let mut buffer = vec![0; 1 << 16];
        loop {
            match socket.recv_from(&mut buffer).await {
                Ok((length, peer)) if self.admits(peer.ip()) => {
                    self.take(&buffer[..length], peer.ip())
                }
                Ok(_) => {}
                Err(error) => self.feed.unreadable(&error.to_string()),
            }
        }
    }

    async fn read_stream(self: Arc<Self>, stream: TcpStream, peer: IpAddr) {
        let (mut stream, mut packet) = (BufReader::new(stream), Vec::new());
        let mut header = [0; 6];
        while self.admits(peer) && stream.read_exact(&mut header).await.is_ok() {
            let Some(length) = hep::length(&header) else {
                // Its framing is lost. A sender connects again, and starts afresh.
                return self.take(&header, peer);
            };
            packet.clear();
            packet.extend(header);
            packet.resize(length, 0);
            match tokio::time::timeout(TIMEOUT, stream.read_exact(&mut packet[header.len()..]))
                .await
            {
                Ok(Ok(_)) => self.take(&packet, peer),
                _ => return self.feed.unreadable("a HEP packet is cut off"),
            }
        }
    }

    fn admits(&self, peer: IpAddr) -> bool {
        let is_allowed = self.settings.borrow().admits(peer);
        if !is_allowed {
            self.refuse(format!("{peer} is not among hep_senders; add it there if it is yours"));
        }
        is_allowed
    }

    fn take(&self, bytes: &[u8], peer: IpAddr) {
        let has_key = |packet: &Packet| {
            self.settings
                .borrow()
                .key
                .as_ref()
                .is_none_or(|key| key.matches(packet.key.unwrap_or_default()))
        };
        match Packet::read(bytes) {
            Ok(packet) if has_key(&packet) => {
                let (mirror, now) = ((peer, packet.agent), wall_clock());
                let source = self.source(mirror);
                locked(&self.readers).entry(mirror).or_default().deliver(
                    &packet,
                    now,
                    &mut |message, sent| self.signalled_calls.receive(message, now, sent, &source),
                );
            }
            Ok(_) => self.refuse(format!("{peer} does not send the hep_key")),
            Err(why) => self.feed.unreadable(why),
        }
    }

    /// Half an INVITE must not wait for the next packet.
    async fn watch_unfinished(self: Arc<Self>) {
        loop {
            tokio::time::sleep(POLL).await;
            let now = wall_clock();
            locked(&self.readers).retain(|mirror, reader| {
                reader.wait_until(now, &mut |message, sent| {
                    self.signalled_calls.receive(message, now, sent, &self.source(*mirror))
                });
                reader.is_waiting()
            });
        }
    }

    fn source(&self, mirror @ (peer, _): Mirror) -> FeedSource {
        let by = Actor::Sender(format!("HEP from {peer}"));
        FeedSource { feed: Arc::clone(&self.feed), origin: Origin::Feed, by, mirror: Some(mirror) }
    }

    fn refuse(&self, why: String) {
        self.feed.refused("a packet", &why);
    }
}
