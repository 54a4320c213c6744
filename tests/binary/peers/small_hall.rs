//! A hall on one NATS node, whose parts a test stops, starts and robs.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use crate::support::packets::{hep, iam, m3ua, rel};
use crate::support::*;

pub const WIDE: (u16, u16) = (160, 45);

pub struct Node {
    folder: Site,
    pub port: u16,
    pub process: Option<Process>,
}

impl Node {
    pub fn with(config: &str) -> Self {
        let port = free_port();
        let mut node = Self { folder: Site::bare(), port, process: None };
        let store = node.folder.path("store");
        let all =
            format!("listen: 127.0.0.1:{port}\njetstream {{ store_dir: {store:?} }}\n{config}");
        node.folder.write("nats.conf", all);
        node.start();
        node
    }

    pub fn start(&mut self) {
        let mut command = Command::new("/usr/sbin/nats-server");
        command.arg("-c").arg(self.folder.path("nats.conf")).stderr(Stdio::null());
        self.process = Some(Process::start(&mut command));
        eventually("NATS", || TcpStream::connect(("127.0.0.1", self.port)).ok());
    }

    pub fn stop(&mut self) {
        self.process = None;
    }

    /// Stops it, runs a shell command beside its `store`, and starts it again.
    pub fn restart_after(&mut self, script: &str) {
        self.stop();
        let shell =
            Command::new("sh").args(["-c", script]).current_dir(self.folder.path("")).status();
        assert!(shell.unwrap().success());
        self.start();
    }

    /// Publishes as any other client would, and waits for JetStream's answer.
    pub fn request(&self, subject: &str, body: &str) {
        let mut client = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let head = format!("CONNECT {{}}\r\nSUB done 1\r\nPUB {subject} done {}", body.len());
        write!(client, "{head}\r\n{body}\r\n").unwrap();
        let mut lines = BufReader::new(client).lines().map(Result::unwrap);
        let answer = lines.find(|line| line.starts_with('{')).unwrap();
        assert!(!answer.contains("error"), "{answer}");
    }

    /// The subject of each message from now on.
    pub fn subjects(&self) -> impl Iterator<Item = String> + use<> {
        let mut client = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        write!(client, "CONNECT {{}}\r\nSUB > 1\r\nPING\r\n").unwrap();
        let mut lines = BufReader::new(client).lines().map(Result::unwrap);
        lines.find(|line| line == "PONG").unwrap();
        lines.filter_map(|line| Some(line.strip_prefix("MSG ")?.split(' ').next()?.into()))
    }

    pub fn settings(&self) -> String {
        format!("[hall]\nservers = [\"nats://127.0.0.1:{}\"]\n", self.port)
    }
}

pub struct Server {
    pub process: Process,
    pub http: String,
    pub site: Site,
}

impl Server {
    /// `hall` is its `[hall]`. It has logged `standing` when this returns.
    pub fn start(network: &str, hall: &str, standing: &str) -> Self {
        let site = Site::asking(network, &format!("{hall}[positioning]\nrepeat_seconds = 3600"));
        site.write("pejl.toml", site.read("pejl.toml") + "hep = \"127.0.0.1:0\"");
        let (process, http) = site.serve();
        let server = Self { process, http, site };
        server.wait_for_log(standing);
        server
    }

    pub fn wait_for_log(&self, words: &str) {
        eventually(words, || self.site.read("pejl.log").find(words));
    }

    /// After it has been killed.
    pub fn restart(&mut self) {
        (self.process, self.http) = self.site.serve();
    }

    pub fn mirror(&self, packet: &[u8]) {
        TcpStream::connect(self.site.address("HEP")).unwrap().write_all(packet).unwrap();
    }

    pub fn health(&self) -> Value {
        request(&self.http, "GET /health", "", "").1
    }

    /// The callers of the calls in its journal, in order.
    pub fn journal(&self) -> Vec<usize> {
        let calls = self.site.run(&["journal", "list", "--json"]).json();
        sorted(calls.iter().filter_map(|call| caller_in(call["gt"].as_str()?)))
    }
}

/// A network that positions everybody, and notes whom.
pub struct Asking {
    pub url: String,
    asked: Arc<Mutex<Vec<String>>>,
}

impl Asking {
    pub fn start() -> Self {
        let network = Network::start();
        let asking = Self { url: network.url.clone(), asked: Arc::default() };
        let asked = Arc::clone(&asking.asked);
        network.delegate(move |request| {
            asked.lock().unwrap().push(request.body.clone());
            request.answer_with(&somewhere(&mut fastrand::Rng::new(), 40))
        });
        asking
    }

    pub fn requests(&self) -> usize {
        self.asked.lock().unwrap().len()
    }
}

pub struct SmallHall {
    pub desk: Pty,
    /// The leader, and then its standby.
    pub servers: [Server; 2],
    pub network: Asking,
    pub nats: Node,
    _home: Site,
}

impl SmallHall {
    pub fn start() -> Self {
        Self::on(Node::with(""))
    }

    pub fn on(nats: Node) -> Self {
        let network = Asking::start();
        let servers = ["leading the hall", "standing by"]
            .map(|standing| Server::start(&network.url, &nats.settings(), standing));
        let (desk, _home) = desk_in(&nats.settings());
        Self { desk, servers, network, nats, _home }
    }

    /// Waits until the desk and both journals have just these callers, each positioned. A server
    /// hands in what it has heard in order, so one more call through each shows that no copy is left.
    #[track_caller]
    pub fn ends_with(&self, callers: &[usize]) {
        let last = [98, 99];
        self.servers.iter().zip(last).for_each(|(server, n)| drop(post(&server.http, &caller(n))));
        let all = [callers, &last].concat();
        wait_for_callers(&self.desk, &all);
        for server in &self.servers {
            eventually("the same in the journal", || (server.journal() == all).then_some(()));
        }
    }
}

pub fn desk_in(hall: &str) -> (Pty, Site) {
    let site = Site::bare();
    site.write("pejl.toml", hall);
    join_hall(site, WIDE)
}

/// Until the list has just these, each with a fix.
#[track_caller]
pub fn wait_for_callers(desk: &Pty, callers: &[usize]) {
    desk.wait_until(&format!("the callers {callers:?}"), |seen| {
        let screen = seen.screen().contents();
        let rows = Vec::from_iter(
            screen.lines().filter(|row| row.contains(" +4") && row.contains(" 467050 000")),
        );
        let listed = sorted(rows.iter().filter_map(|row| caller_in(row)));
        (listed == callers && rows.iter().all(|row| row.contains('±'))).then_some(())
    });
}

/// By its GT.
fn caller_in(text: &str) -> Option<usize> {
    text.split_once("467050")?.1.trim_start().get(..5)?.parse().ok()
}

fn sorted(callers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut callers = Vec::from_iter(callers);
    callers.sort();
    callers
}

pub fn start_of(n: usize) -> Vec<u8> {
    let iam = iam(&format!("7017406{:02}", 5 + n), &format!("467050{n:05}"), "112F");
    hep(9, "", &m3ua([1, 2], n as u16, &iam))
}

pub fn release_of(n: usize) -> Vec<u8> {
    hep(9, "", &m3ua([1, 2], n as u16, &rel(16)))
}
