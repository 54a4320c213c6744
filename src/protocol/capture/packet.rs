//! From a link's frame through IP and any wrappings to UDP, TCP or SCTP.
//!
//! Signalling is told by content and not by port. Checksums are not checked, since a capture on
//! the sending host has none.

use std::net::{IpAddr, Ipv4Addr};
use std::time::Duration;

use etherparse::{Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice, TcpSlice};

use super::Frame;
use super::fragments::{Fragment, Fragments};
use super::payloads::{self, Payloads};
use super::sctp::Associations;
use super::tcp::Streams;
use super::wrappings::{Inside, Kind, ip_packet_within};
use crate::protocol::signalling::{Message, Sink, Unread};
use crate::protocol::{hep, sigtran};

const MAX_LAYERS: u8 = 32;
const CUT_OFF: Unread = Unread::Damaged("a packet is cut off");
const NO_HOSTS: [IpAddr; 2] = [IpAddr::V4(Ipv4Addr::UNSPECIFIED); 2];

const MTP2_WITH_HEADER: Kind = Kind::Link(139);
const MTP2: Kind = Kind::Link(140);
const MTP3: Kind = Kind::Link(141);
const TCP: Kind = Kind::Protocol(6);
const UDP: Kind = Kind::Protocol(17);
const IPV6_FRAGMENT: Kind = Kind::Protocol(44);
const SCTP: Kind = Kind::Protocol(132);

#[derive(Default)]
pub struct Dissector {
    layers: Layers,
    hep: hep::Reader,
}

#[derive(Default)]
struct Layers {
    fragments: Fragments,
    streams: Streams,
    associations: Associations,
    /// Of the frame that is being read: how far in, and the innermost IP header's addresses.
    depth: u8,
    hosts: Option<[IpAddr; 2]>,
}

type Outcome = Result<(), Unread>;

impl Dissector {
    pub fn frame(&mut self, frame: &Frame, sink: Sink) {
        self.wait_until(frame.time, sink);
        let payloads = &mut Payloads { hep: &mut self.hep, now: frame.time, sink };
        (self.layers.depth, self.layers.hosts) = (0, None);
        if let Err(why) = self.layers.open(Kind::Link(frame.link.into()), frame.bytes, payloads) {
            sink(Message::Unread(why));
        }
    }

    /// Gives up on pieces whose rest is overdue, and reads what there is of them.
    pub fn wait_until(&mut self, now: Duration, sink: Sink) {
        let (layers, payloads) =
            (&mut self.layers, &mut Payloads { hep: &mut self.hep, now, sink });
        layers.streams.expire(payloads);
        layers.associations.expire(payloads);
        for (hosts, protocol, start) in layers.fragments.expire(now) {
            (payloads.sink)(Message::damaged("an IP fragment is missing"));
            (layers.depth, layers.hosts) = (0, Some(hosts));
            layers.open(Kind::Protocol(protocol), &start, payloads).ok();
        }
        self.hep.wait_until(now, &mut |message, _| sink(message));
    }

    /// `now` is the time of the last frame.
    pub fn finish(&mut self, now: Duration, sink: Sink) {
        // What the transports give up the first time may be a piece for HEP to give up.
        for days in [1, 2] {
            self.wait_until(now.saturating_add(Duration::from_secs(days * 86_400)), sink);
        }
    }
}

impl Layers {
    fn open(&mut self, kind: Kind, bytes: &[u8], payloads: &mut Payloads) -> Outcome {
        self.depth += 1;
        if self.depth > MAX_LAYERS {
            return Err(Unread::Damaged("a packet is in too many tunnels"));
        }
        let hosts = self.hosts.unwrap_or(NO_HOSTS);
        match kind {
            Kind::Ip => self.ip(bytes, payloads),
            UDP => self.udp(hosts, bytes, payloads),
            TCP => {
                self.streams.add(hosts, &TcpSlice::from_slice(bytes).or(Err(CUT_OFF))?, payloads)
            }
            SCTP => self.associations.add(hosts, bytes, payloads).map_err(Unread::Damaged),
            IPV6_FRAGMENT => self.ipv6_fragment(hosts, bytes, payloads),
            MTP2 => mtp2(bytes, false, payloads.sink),
            MTP2_WITH_HEADER => {
                let (&[_, extended, _, _], unit) = bytes.split_first_chunk().ok_or(CUT_OFF)?;
                mtp2(unit, extended == 1, payloads.sink)
            }
            MTP3 => {
                Message::isup(sigtran::mtp3(bytes), payloads.sink);
                Ok(())
            }
            _ => match kind.opener() {
                Some(open) => self.go_into(open(bytes).ok_or(CUT_OFF)?, payloads),
                None => {
                    let packet = ip_packet_within(bytes);
                    self.open(
                        Kind::Ip,
                        packet.ok_or_else(|| Unread::Carrier(kind.name()))?,
                        payloads,
                    )
                }
            },
        }
    }

    fn go_into(&mut self, inside: Inside, payloads: &mut Payloads) -> Outcome {
        match inside {
            Inside::Packet(kind, bytes) => self.open(kind, bytes, payloads),
            Inside::Housekeeping => Ok(()),
            Inside::Closed(name) => Err(Unread::Carrier(name.into())),
        }
    }

    fn ip(&mut self, bytes: &[u8], payloads: &mut Payloads) -> Outcome {
        const DAMAGED: Unread = Unread::Damaged("an IP header is damaged");
        // A length of 0 comes of a network card that cuts packets up itself.
        let up_to = |length: usize, header: usize| {
            let payload = &bytes[header..];
            payload.get(..length).filter(|_| length > 0).unwrap_or(payload)
        };
        if bytes.first().is_some_and(|first| first >> 4 == 6) {
            let header = Ipv6HeaderSlice::from_slice(bytes).or(Err(DAMAGED))?;
            self.hosts = Some([header.source_addr(), header.destination_addr()].map(IpAddr::from));
            let bytes = up_to(header.payload_length().into(), 40);
            return self.open(Kind::Protocol(header.next_header().0), bytes, payloads);
        }
        let header = Ipv4HeaderSlice::from_slice(bytes).or(Err(DAMAGED))?;
        let hosts = [header.source_addr(), header.destination_addr()].map(IpAddr::from);
        self.hosts = Some(hosts);
        let protocol = header.protocol().0;
        let bytes = up_to(header.payload_len().unwrap_or(0).into(), header.slice().len());
        if !header.is_fragmenting_payload() {
            return self.open(Kind::Protocol(protocol), bytes, payloads);
        }
        let (id, is_last) = (header.identification().into(), !header.more_fragments());
        let offset = header.fragments_offset().byte_offset().into();
        self.fragment(Fragment { hosts, protocol, id, offset, is_last, bytes }, payloads)
    }

    fn ipv6_fragment(&mut self, hosts: [IpAddr; 2], bytes: &[u8], to: &mut Payloads) -> Outcome {
        let header = Ipv6FragmentHeaderSlice::from_slice(bytes).or(Err(CUT_OFF))?;
        let (protocol, id) = (header.next_header().0, header.identification());
        let (offset, is_last) =
            (header.fragment_offset().byte_offset().into(), !header.more_fragments());
        let bytes = &bytes[header.slice().len()..];
        self.fragment(Fragment { hosts, protocol, id, offset, is_last, bytes }, to)
    }

    fn fragment(&mut self, fragment: Fragment, payloads: &mut Payloads) -> Outcome {
        let kind = Kind::Protocol(fragment.protocol);
        self.fragments.add(fragment).map_or(Ok(()), |whole| self.open(kind, &whole, payloads))
    }

    /// Most of it is speech and the like, so only what may hold a call is counted as unread.
    fn udp(&mut self, hosts: [IpAddr; 2], bytes: &[u8], payloads: &mut Payloads) -> Outcome {
        let (&[a, b, c, d, ..], payload) = bytes.split_first_chunk::<8>().ok_or(CUT_OFF)?;
        if payloads.whole(hosts, payload) {
            return Ok(());
        }
        let ports = [[c, d], [a, b]].map(|port| Kind::UdpPort(u16::from_be_bytes(port)));
        let tunnelled = ports.into_iter().find_map(|port| port.opener()?(payload));
        match tunnelled.or_else(|| Some(Inside::Packet(Kind::Ip, ip_packet_within(payload)?))) {
            Some(inside) => self.go_into(inside, payloads),
            None if payloads::holds_an_invite(payload) => Err(Unread::Carrier(ports[0].name())),
            None => Ok(()),
        }
    }
}

fn mtp2(unit: &[u8], is_marked_extended: bool, sink: Sink) -> Outcome {
    if is_marked_extended || sigtran::has_extended_numbers(unit) {
        return Err(Unread::Carrier("MTP2 extended".into()));
    }
    Message::isup(sigtran::mtp2(unit), sink);
    Ok(())
}
