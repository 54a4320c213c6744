//! Answers as old servers frame them, written byte for byte.

use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::*;
use crate::position::Warning;

#[derive(Clone, Copy)]
enum Then {
    StaysOpen,
    Closes,
}

/// The pieces are sent with pauses between, longer than the client waits before it looks.
async fn answered(head: &str, pieces: &[&[u8]], then: Then) -> Reply {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap()).parse().unwrap();
    let serve = async {
        let (mut stream, mut request) = (listener.accept().await.unwrap().0, Vec::new());
        while !request.ends_with(b"</svc_init>\n") {
            stream.read_buf(&mut request).await.unwrap();
        }
        stream.write_all(format!("{head}\r\n\r\n").as_bytes()).await.unwrap();
        for piece in pieces {
            tokio::time::sleep(Duration::from_millis(20)).await;
            stream.write_all(piece).await.ok();
        }
        let _open = matches!(then, Then::StaysOpen).then_some(stream);
        std::future::pending().await
    };
    tokio::select! { reply = ask(endpoint(url)) => reply, never = serve => never }
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[track_caller]
fn assert_whole(reply: &Reply) {
    let fix = reply.reports[0].outcome.as_ref().unwrap();
    assert!(!fix.warnings.contains(&Warning::CutOff));
    assert!(reply.exchanges[0].response.contains("</svc_result>"));
}

#[tokio::test]
async fn an_answer_is_used_when_its_document_ends_and_not_before() {
    let plain = position().into_bytes();
    let utf16 = Vec::from_iter(position().encode_utf16().flat_map(u16::to_le_bytes));
    for head in [
        "HTTP/1.1 200 OK",
        "HTTP/1.0 200 OK\r\nConnection: keep-alive",
        "HTTP/1.1 200 OK\r\nContent-Length: 9999",
        "HTTP/1.1 200 OK\r\nContent-Length: 99999999",
        "HTTP/1.1 500 Oops",
    ] {
        for body in [&plain, &utf16, &gzip(&position())] {
            let (most, end) = body.split_at(body.len() - 10);
            assert_whole(&answered(head, &[most, end], Then::StaysOpen).await);
        }
    }
}

#[tokio::test]
async fn a_last_chunk_that_never_comes_or_a_connection_that_drops_costs_no_answer() {
    let chunk = format!("{:x}\r\n{}\r\n", position().len(), position());
    let head = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked";
    for then in [Then::StaysOpen, Then::Closes] {
        assert_whole(&answered(head, &[chunk.as_bytes()], then).await);
    }
}

#[tokio::test]
async fn half_an_answer_is_no_position() {
    for body in [position().into_bytes(), gzip(&position())] {
        let head = "HTTP/1.1 200 OK\r\nContent-Length: 9999";
        let reply = answered(head, &[&body[..body.len() / 2]], Then::Closes).await;
        assert_eq!(cause(&reply), Some(Cause::Broken));
    }
}

#[tokio::test]
async fn folded_and_careless_headers_are_taken() {
    for header in ["Content-Type: text/xml;\r\n\tcharset=UTF-8", "Server : GMLC", "no colon"] {
        let head = format!("HTTP/1.1 200 OK\r\n{header}\r\nContent-Length: {}", position().len());
        assert_whole(&answered(&head, &[position().as_bytes()], Then::StaysOpen).await);
    }
}

#[tokio::test]
async fn deflate_is_taken_where_it_is_announced() {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(position().as_bytes()).unwrap();
    let head = "HTTP/1.1 200 OK\r\nContent-Encoding: deflate";
    assert_whole(&answered(head, &[&packer.finish().unwrap()], Then::Closes).await);
}

#[tokio::test]
async fn an_answer_over_a_mebibyte_is_refused_packed_or_not() {
    let large = position().replace("</svc_result>", &(" ".repeat(1 << 20) + "</svc_result>"));
    for body in [gzip(&large), large.into_bytes()] {
        let cause = cause(&answered("HTTP/1.1 200 OK", &[&body], Then::Closes).await);
        assert!(matches!(cause, Some(Cause::Unreadable(why)) if why.ends_with("than 1 MiB")));
    }
}

#[tokio::test]
async fn an_error_page_without_an_end_is_no_timeout() {
    let reply = answered("HTTP/1.1 401 Unauthorized", &[b"Who?"], Then::StaysOpen).await;
    assert_eq!(cause(&reply), Some(Cause::Http(401)));
}
