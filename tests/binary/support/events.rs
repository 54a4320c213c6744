//! A reader of `/events`.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::Value;

pub struct Events(BufReader<TcpStream>);

impl Events {
    /// It is being served when this returns.
    pub fn follow(address: &str, token: &str) -> Self {
        let mut stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(90))).unwrap();
        write!(stream, "GET /events HTTP/1.0\r\nAuthorization: Bearer {token}\r\n\r\n").unwrap();
        let mut events = Self(BufReader::new(stream));
        let head = events.block().join("\n");
        assert!(head.contains(" 200 ") && head.contains("text/event-stream"), "{head}");
        events
    }

    /// The first event from here on that is wanted.
    pub fn until(&mut self, is_wanted: impl Fn(&str, &Value) -> bool) -> Value {
        self.find(|(name, data)| is_wanted(name, data)).unwrap().1
    }

    fn block(&mut self) -> Vec<String> {
        (&mut self.0).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect()
    }
}

impl Iterator for Events {
    /// Its name, which is empty for an open call, and its data.
    type Item = (String, Value);

    fn next(&mut self) -> Option<Self::Item> {
        // Only comments come while nothing happens, and they must not keep a failing test alive.
        for _ in 0..6 {
            let block = Some(self.block()).filter(|lines| !lines.is_empty())?;
            let field = |name| block.iter().find_map(|line| line.strip_prefix(name));
            if let Some(data) = field("data: ") {
                return Some((
                    field("event: ").unwrap_or("").into(),
                    serde_json::from_str(data).unwrap(),
                ));
            }
        }
        unreachable!("no event came")
    }
}
