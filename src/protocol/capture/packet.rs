//! From a link's frame through IP and any tunnels to UDP, TCP or SCTP.
//!
//! Protocols are told by content and not by port. Checksums are not checked, since a capture on
//! the sending host has none.

use std::net::IpAddr;
use std::time::Duration;

use etherparse::{Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice, TcpSlice};
use pcap_file::DataLink;

use super::Frame;
use super::datagram::datagram;
use super::fragments::{Fragment, Fragments};
use super::sctp::Associations;
use super::tcp::Streams;
use crate::protocol::signalling::{Message, Sink};
use crate::protocol::sigtran;

const MAX_TUNNELS: u8 = 6;
const CUT_OFF: &str = "a packet is cut off";

mod ether {
    pub const IPV4: u16 = 0x0800;
    pub const IPV6: u16 = 0x86dd;
    pub const VLANS: [u16; 3] = [0x8100, 0x88a8, 0x9100];
    pub const BRIDGED: u16 = 0x6558;
    pub const ERSPAN_2: u16 = 0x88be;
    pub const ERSPAN_3: u16 = 0x22eb;
}

mod ip {
    pub const IN_IP: [u8; 2] = [4, 41];
    pub const TCP: u8 = 6;
    pub const UDP: u8 = 17;
    pub const FRAGMENT: u8 = 44;
    pub const GRE: u8 = 47;
    pub const SCTP: u8 = 132;
    pub const OPTIONS: [u8; 3] = [0, 43, 60];
}

#[derive(Default)]
pub struct Dissector {
    fragments: Fragments,
    streams: Streams,
    associations: Associations,
    now: Duration,
    depth: u8,
}

type Outcome = Result<(), &'static str>;

fn after(bytes: &[u8], length: usize) -> Result<&[u8], &'static str> {
    bytes.get(length..).ok_or(CUT_OFF)
}

fn number(bytes: &[u8], at: usize) -> Result<u16, &'static str> {
    after(bytes, at)?.first_chunk().map(|pair| u16::from_be_bytes(*pair)).ok_or(CUT_OFF)
}

impl Dissector {
    pub fn frame(&mut self, frame: &Frame, sink: Sink) {
        self.wait_until(frame.time, sink);
        self.depth = 0;
        if let Err(why) = self.link(frame.link, frame.bytes, sink) {
            sink(Message::Unreadable(why));
        }
    }

    /// Gives up on pieces whose rest is overdue, and reads what there is of them.
    pub fn wait_until(&mut self, now: Duration, sink: Sink) {
        self.now = now;
        self.streams.expire(now, sink);
        self.associations.expire(now, sink);
        for (hosts, protocol, start) in self.fragments.expire(now) {
            sink(Message::Unreadable("an IP fragment is missing"));
            self.depth = 0;
            self.transport(hosts, protocol, &start, sink).ok();
        }
    }

    pub fn finish(&mut self, sink: Sink) {
        self.wait_until(self.now.saturating_add(Duration::from_secs(86_400)), sink);
    }

    fn link(&mut self, link: DataLink, bytes: &[u8], sink: Sink) -> Outcome {
        match link {
            DataLink::ETHERNET => return self.ethernet(bytes, sink),
            DataLink::LINUX_SLL => {
                return self.network(number(bytes, 14)?, after(bytes, 16)?, sink);
            }
            DataLink::LINUX_SLL2 => {
                return self.network(number(bytes, 0)?, after(bytes, 20)?, sink);
            }
            DataLink::NULL | DataLink::LOOP => return self.ip(after(bytes, 4)?, sink),
            DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 | DataLink::Unknown(12 | 14) => {
                return self.ip(bytes, sink);
            }
            DataLink::MTP2 => Message::isup(sigtran::mtp2(bytes), sink),
            DataLink::MTP2_WITH_PHDR => Message::isup(sigtran::mtp2(after(bytes, 4)?), sink),
            DataLink::MTP3 => Message::isup(sigtran::mtp3(bytes), sink),
            _ => return Err("its link type is not Ethernet, Linux cooked, raw IP, MTP2 or MTP3"),
        }
        Ok(())
    }

    fn ethernet(&mut self, bytes: &[u8], sink: Sink) -> Outcome {
        self.network(number(bytes, 12)?, after(bytes, 14)?, sink)
    }

    fn network(&mut self, mut kind: u16, mut bytes: &[u8], sink: Sink) -> Outcome {
        while ether::VLANS.contains(&kind) {
            (kind, bytes) = (number(bytes, 2)?, after(bytes, 4)?);
        }
        if matches!(kind, ether::IPV4 | ether::IPV6) { self.ip(bytes, sink) } else { Ok(()) }
    }

    fn ip(&mut self, bytes: &[u8], sink: Sink) -> Outcome {
        const DAMAGED: &str = "an IP header is damaged";
        self.depth += 1;
        if self.depth > MAX_TUNNELS {
            return Err("a packet is in too many tunnels");
        }
        // A length of 0 comes of a network card that cuts packets up itself.
        let up_to = |length: usize, header: usize| {
            let payload = &bytes[header..];
            payload.get(..length).filter(|_| length > 0).unwrap_or(payload)
        };
        if bytes.first().is_some_and(|first| first >> 4 == 6) {
            let header = Ipv6HeaderSlice::from_slice(bytes).or(Err(DAMAGED))?;
            let hosts = [header.source_addr(), header.destination_addr()].map(IpAddr::from);
            return self.transport(
                hosts,
                header.next_header().0,
                up_to(header.payload_length().into(), 40),
                sink,
            );
        }
        let header = Ipv4HeaderSlice::from_slice(bytes).or(Err(DAMAGED))?;
        let (hosts, protocol) = (
            [header.source_addr(), header.destination_addr()].map(IpAddr::from),
            header.protocol().0,
        );
        let bytes = up_to(header.payload_len().unwrap_or(0).into(), header.slice().len());
        if !header.is_fragmenting_payload() {
            return self.transport(hosts, protocol, bytes, sink);
        }
        let (id, offset) =
            (header.identification().into(), header.fragments_offset().byte_offset().into());
        self.fragment(
            Fragment { hosts, protocol, id, offset, is_last: !header.more_fragments(), bytes },
            sink,
        )
    }

    fn fragment(&mut self, fragment: Fragment, sink: Sink) -> Outcome {
        let (hosts, protocol) = (fragment.hosts, fragment.protocol);
        self.depth += 1;
        match self.fragments.add(fragment).filter(|_| self.depth <= MAX_TUNNELS) {
            Some(whole) => self.transport(hosts, protocol, &whole, sink),
            None => Ok(()),
        }
    }

    fn transport(
        &mut self,
        hosts: [IpAddr; 2],
        mut protocol: u8,
        mut bytes: &[u8],
        sink: Sink,
    ) -> Outcome {
        while ip::OPTIONS.contains(&protocol) {
            let [next, length] = number(bytes, 0)?.to_be_bytes();
            (protocol, bytes) = (next, after(bytes, 8 + 8 * usize::from(length))?);
        }
        match protocol {
            ip::UDP => datagram(hosts, after(bytes, 8)?, sink),
            ip::TCP => self.streams.add(
                hosts,
                &TcpSlice::from_slice(bytes).or(Err(CUT_OFF))?,
                self.now,
                sink,
            ),
            ip::SCTP => return self.associations.add(hosts, bytes, self.now, sink),
            ip::GRE => return self.gre(bytes, sink),
            ip::FRAGMENT => {
                let header = Ipv6FragmentHeaderSlice::from_slice(bytes).or(Err(CUT_OFF))?;
                let (protocol, id, offset) = (
                    header.next_header().0,
                    header.identification(),
                    header.fragment_offset().byte_offset().into(),
                );
                return self.fragment(
                    Fragment {
                        hosts,
                        protocol,
                        id,
                        offset,
                        is_last: !header.more_fragments(),
                        bytes: after(bytes, 8)?,
                    },
                    sink,
                );
            }
            _ if ip::IN_IP.contains(&protocol) => return self.ip(bytes, sink),
            _ => {}
        }
        Ok(())
    }

    fn gre(&mut self, bytes: &[u8], sink: Sink) -> Outcome {
        const SEQUENCED: u16 = 0x1000;
        let flags = number(bytes, 0)?;
        // A checksum, a key and a sequence number take four bytes each.
        let inner = after(bytes, 4 + 4 * (flags & 0xb000).count_ones() as usize)?;
        match number(bytes, 2)? {
            ether::ERSPAN_2 if flags & SEQUENCED != 0 => self.ethernet(after(inner, 8)?, sink),
            ether::BRIDGED | ether::ERSPAN_2 => self.ethernet(inner, sink),
            ether::ERSPAN_3 => {
                self.ethernet(after(inner, 12 + 8 * usize::from(number(inner, 10)? & 1))?, sink)
            }
            kind => self.network(kind, inner, sink),
        }
    }
}
