//! SIP messages as a person saves them: with any line ends, several in a file, and a log's own lines
//! in between.

use super::Attachment;
use crate::protocol::sip::{self, Sip};

/// Each as it would have been sent. There is none where the text is not SIP.
pub fn messages(text: &[u8]) -> Vec<Vec<u8>> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let text =
        Vec::from_iter(text.iter().map(|byte| if *byte == line_end { b'\n' } else { *byte }));
    let text = &without_indentation(&text);
    let lines = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
    let starts: Vec<usize> = lines.filter(|at| sip::starts(&text[*at..])).collect();
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    starts.iter().zip(ends).map(|(start, end)| restored(&text[*start..end])).collect()
}

/// For a message that begins no call, such as an INFO with a later MSD.
pub fn attachments(message: &[u8]) -> Vec<Attachment> {
    Sip::read(message).iter().flat_map(Attachment::all_in).collect()
}

/// As when a message is quoted in a mail. Its first line tells by how much.
fn without_indentation(text: &[u8]) -> Vec<u8> {
    let lines = text.split_inclusive(|byte| *byte == b'\n');
    let first = lines.clone().find(|line| sip::starts(line.trim_ascii_start())).unwrap_or_default();
    let indentation = &first[..first.len() - first.trim_ascii_start().len()];
    lines.flat_map(|line| line.strip_prefix(indentation).unwrap_or(line)).copied().collect()
}

/// An editor changes the line ends that `Content-Length` counts, and trims the last ones.
fn restored(message: &[u8]) -> Vec<u8> {
    let Some(sip) = Sip::read(message) else { return message.into() };
    let lines: Vec<&[u8]> = message.split_inclusive(|byte| *byte == b'\n').collect();
    let blank = lines.iter().position(|line| line.trim_ascii().is_empty());
    let (head, body) = blank.map_or((&lines[..], &[][..]), |at| (&lines[..at], &lines[at + 1..]));
    let is_length = |line: &&[u8]| {
        let name = line.split(|byte| *byte == b':').next().unwrap_or_default().trim_ascii();
        name.eq_ignore_ascii_case(b"Content-Length") || name.eq_ignore_ascii_case(b"l")
    };
    let longest_body: usize = body.iter().map(|line| line.len() + 1).sum();
    let ends_whole = head.last().is_some_and(|last| last.ends_with(b"\n") || is_length(last));
    if !ends_whole || sip.headers.content_length().is_some_and(|length| length > longest_body + 4) {
        return message.into();
    }
    let kept = head.iter().copied().filter(|line| !is_length(line));
    kept.chain([&b"\r\n"[..]]).chain(body.iter().copied()).flatten().copied().collect()
}
