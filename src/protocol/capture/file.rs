//! pcap and pcapng as a stream. After a damaged record, it finds the start of the next.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::time::Duration;

use pcap_file::pcap::{PcapParseError, PcapParser, PcapTsResolution};
use pcap_file::pcapng::{Block, PcapNgParseError, PcapNgParser};
use pcap_file::{DataLink, Endianness};

/// Twice the most that capture tools keep of a packet.
const MAX_RECORD_BYTES: usize = 512 << 10;
const DAY: u64 = 86_400;
const PCAPNG: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];

pub struct Frame<'a> {
    /// Since 1970.
    pub time: Duration,
    pub link: DataLink,
    pub bytes: &'a [u8],
}

#[derive(Debug, thiserror::Error)]
pub enum BadCapture {
    #[error("it cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("it is empty")]
    Empty,
    #[error("it is not a pcap or pcapng capture")]
    OtherFormat,
    #[error("it is compressed; unpack it first, as with: zcat FILE")]
    Compressed,
}

pub fn is_capture(start: &[u8]) -> bool {
    matches!(
        start,
        [0xd4, 0xc3, 0xb2, 0xa1, ..]
            | [0x4d, 0x3c, 0xb2, 0xa1, ..]
            | [0xa1, 0xb2, 0xc3, 0xd4, ..]
            | [0xa1, 0xb2, 0x3c, 0x4d, ..]
    ) || start.starts_with(&PCAPNG)
        || start.starts_with(&[0x1f, 0x8b])
}

/// With its version, 2.4, so that no packet's time passes for one.
fn is_pcap_header(bytes: &[u8]) -> bool {
    matches!(bytes, [0xd4 | 0x4d, _, _, _, 2, 0, 4, 0, ..] | [0xa1, _, _, _, 0, 2, 0, 4, ..])
        && is_capture(bytes)
}

fn is_pcapng_header(bytes: &[u8]) -> bool {
    bytes.starts_with(&PCAPNG)
        && matches!(bytes.get(8..12), Some([0x4d, 0x3c, 0x2b, 0x1a] | [0x1a, 0x2b, 0x3c, 0x4d]))
}

enum Parser {
    Unknown,
    Pcap(PcapParser),
    PcapNg(PcapNgParser),
}

enum Step {
    /// This many bytes were a record.
    Took(usize),
    Damaged(usize),
    NeedsMore,
}

struct Reader {
    parser: Parser,
    time: Duration,
    is_lost: bool,
}

/// Gives each frame as soon as it is whole, and each fault as an `Err`, until `each` breaks.
pub fn read(
    mut source: impl Read,
    mut each: impl FnMut(Result<Frame, &'static str>) -> ControlFlow<()>,
) -> Result<(), BadCapture> {
    let mut reader = Reader { parser: Parser::Unknown, time: Duration::ZERO, is_lost: false };
    let (mut buffer, mut start, mut end) = (vec![0; 2 * MAX_RECORD_BYTES], 0, 0);
    let (mut flow, mut is_over) = (ControlFlow::Continue(()), false);
    while flow.is_continue() {
        match reader.step(&buffer[start..end], |frame| flow = each(Ok(frame)))? {
            Step::Took(length) => (start, reader.is_lost) = (start + length, false),
            Step::Damaged(length) => {
                start += length;
                if !std::mem::replace(&mut reader.is_lost, true) {
                    flow = each(Err("a record of the capture is damaged"));
                }
            }
            Step::NeedsMore if !is_over => {
                buffer.copy_within(start..end, 0);
                (start, end) = (0, end - start);
                match source.read(&mut buffer[end..]) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    read => {
                        let read = read?;
                        (end, is_over) = (end + read, read == 0);
                    }
                }
            }
            Step::NeedsMore => match reader.parser {
                Parser::Unknown => {
                    return Err(if end == 0 { BadCapture::Empty } else { BadCapture::OtherFormat });
                }
                _ if start == end => break,
                // A damaged length looks the same as an early end, so the rest is searched.
                _ => {
                    start += 1;
                    if !std::mem::replace(&mut reader.is_lost, true) {
                        flow = each(Err("the capture is cut short"));
                    }
                }
            },
        }
    }
    Ok(())
}

impl Reader {
    fn step(&mut self, bytes: &[u8], give: impl FnOnce(Frame)) -> Result<Step, BadCapture> {
        // A writer that is restarted at once leaves no end between its two captures.
        let is_pcapng_after_pcap =
            matches!(self.parser, Parser::Pcap(_)) && is_pcapng_header(bytes);
        if is_pcap_header(bytes) || is_pcapng_after_pcap {
            (self.parser, self.time) = (Parser::Unknown, Duration::ZERO);
        }
        let (parser, rest) = match &mut self.parser {
            Parser::Pcap(parser) => {
                return Ok(pcap(parser, bytes, &mut self.time, self.is_lost, give));
            }
            Parser::PcapNg(parser) => {
                return Ok(pcapng(parser, bytes, &mut self.time, self.is_lost, give));
            }
            Parser::Unknown if bytes.len() < 4 => return Ok(Step::NeedsMore),
            Parser::Unknown if bytes.starts_with(&[0x1f, 0x8b]) => {
                return Err(BadCapture::Compressed);
            }
            Parser::Unknown if !is_capture(bytes) => return Err(BadCapture::OtherFormat),
            Parser::Unknown if bytes.starts_with(&PCAPNG) => match PcapNgParser::new(bytes) {
                Ok((rest, parser)) => (Parser::PcapNg(parser), rest),
                Err(PcapNgParseError::IncompleteBuffer(..)) if bytes.len() < MAX_RECORD_BYTES => {
                    return Ok(Step::NeedsMore);
                }
                Err(_) => return Err(BadCapture::OtherFormat),
            },
            Parser::Unknown => match PcapParser::new(bytes) {
                Ok((rest, parser)) => (Parser::Pcap(parser), rest),
                Err(PcapParseError::IncompleteBuffer(..)) => return Ok(Step::NeedsMore),
                Err(_) => return Err(BadCapture::OtherFormat),
            },
        };
        self.parser = parser;
        Ok(Step::Took(bytes.len() - rest.len()))
    }
}

/// The first 32-bit fields of a record.
fn fields<const N: usize>(bytes: &[u8], order: Endianness) -> Option<[usize; N]> {
    let read = if order == Endianness::Big { u32::from_be_bytes } else { u32::from_le_bytes };
    Some(bytes.as_chunks().0.first_chunk::<N>()?.map(|field| read(field) as usize))
}

fn pcap(
    parser: &PcapParser,
    bytes: &[u8],
    time: &mut Duration,
    is_lost: bool,
    give: impl FnOnce(Frame),
) -> Step {
    let header = parser.header();
    let Some([seconds, _, kept, whole]) = fields(bytes, header.endianness) else {
        return Step::NeedsMore;
    };
    // With no marks between records, a likely time and likely lengths are all there is to go by.
    let is_likely = kept <= whole
        && whole <= MAX_RECORD_BYTES
        && (time.is_zero() || time.as_secs().abs_diff(seconds as u64) < DAY);
    if !(1..=MAX_RECORD_BYTES).contains(&kept) || (is_lost && !is_likely) {
        return Step::Damaged(1);
    }
    let Ok((rest, packet)) = parser.next_raw_packet(bytes) else { return Step::NeedsMore };
    let unit = if header.ts_resolution == PcapTsResolution::MicroSecond { 1_000 } else { 1 };
    *time = Duration::from_secs(packet.ts_sec.into())
        + Duration::from_nanos(u64::from(packet.ts_frac) * unit);
    give(Frame { time: *time, link: header.datalink, bytes: &packet.data });
    Step::Took(bytes.len() - rest.len())
}

fn pcapng(
    parser: &mut PcapNgParser,
    bytes: &[u8],
    time: &mut Duration,
    is_lost: bool,
    give: impl FnOnce(Frame),
) -> Step {
    const PACKET: usize = 6;
    let Some([kind, length]) = fields(bytes, parser.state().endianness()) else {
        return Step::NeedsMore;
    };
    // A new section may have the other byte order.
    let is_section = bytes.starts_with(&PCAPNG);
    if !is_section && (length > MAX_RECORD_BYTES || (is_lost && kind != PACKET)) {
        return Step::Damaged(1);
    }
    let (rest, block) = match parser.next_block(bytes) {
        Ok(parsed) => parsed,
        Err(PcapNgParseError::IncompleteBuffer(..))
            if bytes.len() < MAX_RECORD_BYTES && (is_section || bytes.len() < length) =>
        {
            return Step::NeedsMore;
        }
        Err(_) => return Step::Damaged(1),
    };
    let packet = match &block {
        Block::EnhancedPacket(it) => Some((it.interface_id as usize, it.timestamp, &it.data)),
        Block::Packet(it) => Some((it.interface_id.into(), it.timestamp, &it.data)),
        Block::SimplePacket(it) => Some((0, *time, &it.data)),
        _ => None,
    };
    if let Some((interface, at, data)) = packet {
        let Some(interface) = parser.interfaces().get(interface) else { return Step::Damaged(1) };
        *time = at;
        give(Frame { time: at, link: interface.linktype, bytes: data });
    }
    Step::Took(bytes.len() - rest.len())
}
