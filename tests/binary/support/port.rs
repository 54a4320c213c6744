//! Ports for programs that cannot choose their own.

use std::net::{TcpListener, UdpSocket};
use std::ops::Range;
use std::sync::Mutex;

/// Below those that the system hands out, so that no connection or listener is given one by chance.
const PORTS: Range<u16> = 20_000..26_000;

/// A test claims a port by holding the one this far above it, which other test processes see too.
const CLAIM_OFFSET: u16 = PORTS.end - PORTS.start;

static CLAIMS: Mutex<Vec<UdpSocket>> = Mutex::new(Vec::new());

/// Free for TCP and UDP until the tests end, also while its program is stopped.
pub fn free_port() -> u16 {
    let claim = |port: u16| {
        let claim = UdpSocket::bind(("127.0.0.1", port + CLAIM_OFFSET)).ok()?;
        TcpListener::bind(("127.0.0.1", port)).and(UdpSocket::bind(("127.0.0.1", port))).ok()?;
        CLAIMS.lock().unwrap().push(claim);
        Some(port)
    };
    PORTS.into_iter().find_map(claim).unwrap()
}
