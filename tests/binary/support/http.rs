//! HTTP by hand, so that the tests share no code with what they test.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use serde_json::Value;

/// The first line and the body of a request or a response.
pub fn receive(stream: &TcpStream) -> Option<(String, String)> {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> =
        reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = head
        .iter()
        .find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    let mut body = String::new();
    reader
        .take(length.unwrap_or(if head.first()?.starts_with("HTTP/1.0 200") {
            u64::MAX
        } else {
            0
        }))
        .read_to_string(&mut body)
        .ok()?;
    Some((head.into_iter().next()?, body))
}

/// A token with a space in it is sent as the whole Authorization header.
pub fn request(address: &str, method_and_path: &str, token: &str, body: &str) -> (u16, Value) {
    try_request(address, method_and_path, token, body).unwrap()
}

/// `None` where the server is gone.
pub fn try_request(
    address: &str,
    method_and_path: &str,
    token: &str,
    body: &str,
) -> Option<(u16, Value)> {
    request_on(&mut TcpStream::connect(address).ok()?, method_and_path, token, body)
}

pub fn request_on(
    stream: &mut TcpStream,
    method_and_path: &str,
    token: &str,
    body: &str,
) -> Option<(u16, Value)> {
    let authorization = match token {
        "" => String::new(),
        _ if token.contains(' ') => format!("Authorization: {token}\r\n"),
        _ => format!("Authorization: Bearer {token}\r\n"),
    };
    let head = format!(
        "{method_and_path} HTTP/1.0\r\nHost: pejl\r\n{authorization}Content-Length: {}",
        body.len()
    );
    stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).ok();
    let (status, body) = receive(stream)?;
    Some((status.get(9..12)?.parse().ok()?, serde_json::from_str(&body).unwrap_or(body.into())))
}
