//! What it takes to drive the real binary: a terminal, a network, and a folder of settings.

mod cluster;
mod events;
mod hall;
mod http;
#[path = "../../../src/map/samples.rs"]
pub mod made_up_map;
mod network;
#[allow(dead_code, reason = "shared with other tests and a benchmark")]
pub mod packets;
mod port;
mod process;
mod proxy;
mod pty;
#[allow(dead_code, reason = "shared with the tests beside the code")]
pub mod range_server;

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

pub use cluster::Cluster;
pub use events::Events;
pub use hall::{Hall, join_hall};
pub use http::*;
pub use network::*;
pub use port::free_port;
pub use process::Process;
pub use proxy::Proxy;
pub use pty::{Pty, eventually};

pub const PEJL: &str = env!("CARGO_BIN_EXE_pejl");
pub const PASSWORD: &str = "hemligt-losen";
pub const TOKEN: &str = "open-sesame";
pub const CALL: &str = r#"{"a_number": "+46701740605", "gt": "46705000111"}"#;

/// 070-174 06 05 calls 112, with the GT 46705000111.
pub const IAM: &str = "01 00 60 01 0a 00 02 06 04 03 90 11 f2 0a 07 83 13 07 71 04 06 05 \
                       3f 08 84 17 64 07 05 00 11 01 39 02 3f c0 00";

/// A home folder of its own, so that no test meets the user's settings or data.
pub struct Site(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Site {
    pub fn bare() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Telia at `network`, a listener on a free port, and whatever `more` begins the file with.
    pub fn with(network: &Network, more: &str) -> Self {
        Self::asking(&network.url, more)
    }

    pub fn asking(url: &str, more: &str) -> Self {
        let site = Self::bare();
        let settings = format!(
            r#"{more}
            [[network]]
            name = "Telia"
            gt_prefixes = ["467050"]
            url = "{url}"
            id = "SOS"
            password = "{PASSWORD}"
            stop_angle = "sweep"
            [log]
            path = "pejl.log"
            [journal]
            path = "journal.db"
            [listen]
            http = "127.0.0.1:0"
            token = "{TOKEN}"
            feed_token = "feed"
            read_token = "read"
            "#
        );
        site.write("pejl.toml", settings);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(PEJL);
        command.args(args).current_dir(self.0.path()).env_clear().env("HOME", self.0.path());
        command.envs([("TERM", "xterm-256color"), ("LANG", "C.UTF-8"), ("TZ", "UTC")]);
        if self.path("pejl.toml").exists() {
            command.args(["--config", "pejl.toml"]);
        }
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        let output = self.command(args).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), out, err }
    }

    /// The console at 80×24, and the address that it listens on.
    pub fn console(&self) -> (Pty, String) {
        self.write("pejl.log", "");
        let pty = Pty::start(&self.command(&[]), 80, 24);
        pty.wait_for("PEJL");
        (pty, self.address("HTTP"))
    }

    /// `pejl serve`, and the address that it listens on.
    pub fn serve(&self) -> (Process, String) {
        self.write("pejl.log", "");
        (Process::start(&mut self.command(&["serve"])), self.address("HTTP"))
    }

    pub fn change(&self, old: &str, new: &str) {
        self.write("pejl.toml", self.read("pejl.toml").replace(old, new));
    }

    /// Sends SIGHUP, and gives what the log then says.
    pub fn reload(&self, server: &Process) -> String {
        let known = self.read("pejl.log").len();
        server.signal("HUP");
        eventually("a reload", || {
            Some(self.read("pejl.log").split_off(known)).filter(|new| new.contains("reloaded"))
        })
    }

    /// Writes `NAME.pem` and `NAME.key`: self-signed, for 127.0.0.1, with this many days left.
    pub fn certify(&self, name: &str, days: i64) {
        let mut params = rcgen::CertificateParams::new(["127.0.0.1".into()]).unwrap();
        params.distinguished_name.push(rcgen::DnType::CommonName, name);
        let end = jiff::Timestamp::now().as_second() + days * 86_400 + 3_600;
        params.not_after = rcgen::date_time_ymd(1970, 1, 1) + Duration::from_secs(end as u64);
        let key = rcgen::KeyPair::generate().unwrap();
        self.write(&format!("{name}.pem"), params.self_signed(&key).unwrap().pem());
        self.write(&format!("{name}.key"), key.serialize_pem());
    }

    pub fn address(&self, protocol: &str) -> String {
        let said = format!("listening for {protocol} on ");
        eventually(&said, || {
            Some(self.read("pejl.log").rsplit_once(&said)?.1.lines().next()?.into())
        })
    }
}

/// One of a thousand callers, with a GT of its own.
pub fn caller(n: usize) -> String {
    format!(r#"{{"a_number": "+447700900{:03}", "gt": "467050{n:05}"}}"#, n % 1_000)
}

/// Posts a call, and gives its id.
pub fn post(address: &str, body: &str) -> String {
    let (status, answer) = request(address, "POST /calls", TOKEN, body);
    assert_eq!(status, 201, "{answer}");
    answer["id"].as_str().unwrap().into()
}

pub fn open_calls(address: &str) -> Vec<serde_json::Value> {
    serde_json::from_value(request(address, "GET /calls", TOKEN, "").1).unwrap()
}

pub fn metrics(address: &str) -> String {
    request(address, "GET /metrics", "read", "").1.as_str().unwrap().into()
}
