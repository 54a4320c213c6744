//! A web server on loopback that serves ranges of one file, and misbehaves when it is told to.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

pub struct RangeServer {
    /// With no path. The file is at every path.
    pub origin: String,
    state: Arc<Mutex<State>>,
    connections: Arc<Mutex<Vec<JoinHandle<io::Result<()>>>>>,
}

type Twist = Box<dyn FnMut(&Request, &mut Answer) + Send>;

struct State {
    file: Vec<u8>,
    etag: String,
    twist: Twist,
    requests: Vec<Request>,
    sent: usize,
}

#[derive(Debug, Clone)]
pub struct Request {
    /// From 0, since the server was last told how to answer.
    pub number: usize,
    pub target: String,
    /// By their names in lower case.
    pub headers: BTreeMap<String, String>,
    pub range: Range<usize>,
}

pub struct Answer {
    pub status: u16,
    pub headers: BTreeMap<&'static str, String>,
    pub body: Vec<u8>,
    pub then: Then,
}

pub enum Then {
    Close,
    /// Silent, until the client goes.
    Stall,
    /// Zeros, until the client goes.
    GoOn,
}

impl Answer {
    pub fn plain(status: u16, body: impl Into<Vec<u8>>) -> Self {
        let body = body.into();
        let headers = [("Content-Length", body.len().to_string())].into();
        Self { status, headers, body, then: Then::Close }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.insert(name, value.into());
        self
    }

    /// What a well-behaved server says.
    fn to(request: &Request, file: &[u8], etag: &str) -> Self {
        let (start, end) = (request.range.start, request.range.end.min(file.len()));
        if request.headers.get("if-match").is_some_and(|wanted| wanted != etag) {
            return Self::plain(412, "");
        }
        if start >= end {
            return Self::plain(416, "");
        }
        let range = format!("bytes {start}-{}/{}", end - 1, file.len());
        Self::plain(206, &file[start..end]).with("Content-Range", range).with("ETag", etag)
    }
}

impl RangeServer {
    pub fn start(file: &[u8]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (etag, twist) = (String::new(), Box::new(|_: &Request, _: &mut Answer| {}));
        let state = State { file: Vec::new(), etag, twist, requests: Vec::new(), sent: 0 };
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let server =
            Self { origin, state: Arc::new(Mutex::new(state)), connections: Arc::default() };
        server.replace(file);
        let (state, connections) = (Arc::clone(&server.state), Arc::clone(&server.connections));
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let state = Arc::clone(&state);
                connections.lock().unwrap().push(std::thread::spawn(move || serve(stream, &state)));
            }
        });
        server
    }

    pub fn url(&self) -> String {
        format!("{}/world.pmtiles", self.origin)
    }

    pub fn replace(&self, file: &[u8]) {
        let mut state = self.state.lock().unwrap();
        state.etag = format!("\"{}\"", BuildHasherDefault::<DefaultHasher>::new().hash_one(file));
        state.file = file.into();
    }

    /// Lets `twist` change each answer from now on, and starts the counts again. Earlier clients
    /// must have gone.
    pub fn answer(&self, twist: impl FnMut(&Request, &mut Answer) + Send + 'static) {
        self.finish_abandoned_requests();
        let mut state = self.state.lock().unwrap();
        (state.twist, state.requests, state.sent) = (Box::new(twist), Vec::new(), 0);
    }

    /// Connections are accepted in order, so once an empty one is closed, all before it have a thread.
    fn finish_abandoned_requests(&self) {
        let mut last = TcpStream::connect(self.origin.trim_start_matches("http://")).unwrap();
        last.shutdown(Shutdown::Write).unwrap();
        assert_eq!(last.read(&mut [0]).unwrap(), 0);
        let connections = std::mem::take(&mut *self.connections.lock().unwrap());
        connections.into_iter().for_each(|it| drop(it.join().unwrap()));
    }

    pub fn behave(&self) {
        self.answer(|_, _| {});
    }

    pub fn requests(&self) -> Vec<Request> {
        self.state.lock().unwrap().requests.clone()
    }

    /// Bytes of bodies.
    pub fn sent(&self) -> usize {
        self.state.lock().unwrap().sent
    }
}

fn serve(mut stream: TcpStream, state: &Mutex<State>) -> io::Result<()> {
    let Some(mut request) = read_request(&stream) else { return Ok(()) };
    let Answer { status, headers, body, then } = {
        let mut state = state.lock().unwrap();
        request.number = state.requests.len();
        let mut answer = Answer::to(&request, &state.file, &state.etag);
        (state.twist)(&request, &mut answer);
        state.requests.push(request);
        state.sent += answer.body.len();
        answer
    };
    let headers: String = headers.iter().map(|(name, it)| format!("{name}: {it}\r\n")).collect();
    let head = format!("HTTP/1.1 {status} -\r\nConnection: close\r\n{headers}\r\n");
    stream.write_all(&[head.as_bytes(), &body].concat())?;
    match then {
        Then::Close => Ok(()),
        Then::Stall => stream.read(&mut [0]).map(drop),
        Then::GoOn => loop {
            stream.write_all(&[0; 1 << 16])?;
            state.lock().unwrap().sent += 1 << 16;
        },
    }
}

fn read_request(stream: &TcpStream) -> Option<Request> {
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
    let target = lines.next()?.split(' ').nth(1)?.into();
    let header = |line: String| line.split_once(": ").map(|(a, b)| (a.to_lowercase(), b.into()));
    let headers: BTreeMap<String, String> = lines.map_while(header).collect();
    let range = headers.get("range").and_then(|it| it.strip_prefix("bytes=")?.split_once('-'));
    let number = |text: &str| text.parse::<usize>().unwrap();
    let range = range.map_or(0..0, |(first, last)| number(first)..number(last) + 1);
    Some(Request { number: 0, target, headers, range })
}
