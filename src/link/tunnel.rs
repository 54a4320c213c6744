//! Asks a proxy for the way to a server, as a probe must by itself (RFC 9110 clause 9.3.6).

use std::io;

use reqwest::{StatusCode, Url};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use super::endpoint::Proxy;

const MAX_HEAD_BYTES: usize = 16 << 10;

/// After a success, the stream leads to the server.
pub async fn open(
    stream: &mut (impl AsyncRead + AsyncWrite + Unpin),
    proxy: &Proxy,
    server: &Url,
) -> io::Result<StatusCode> {
    let (host, port) =
        (server.host_str().unwrap_or_default(), server.port_or_known_default().unwrap_or(0));
    let mut lines = vec![format!("CONNECT {host}:{port} HTTP/1.1"), format!("Host: {host}:{port}")];
    lines.extend(
        proxy
            .login
            .iter()
            .map(|it| format!("Proxy-Authorization: Basic {}", it.encoded().reveal())),
    );
    stream.write_all((lines.join("\r\n") + "\r\n\r\n").as_bytes()).await?;
    stream.flush().await?;

    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") && head.len() < MAX_HEAD_BYTES {
        head.push(stream.read_u8().await?);
    }
    let status = head.strip_prefix(b"HTTP/1.").and_then(|rest| rest.get(2..5));
    let status = status.and_then(|digits| StatusCode::from_bytes(digits).ok());
    status.ok_or(io::Error::other("the proxy does not speak HTTP"))
}
