//! A location server that answers when, and as, a test tells it to.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};

use super::{eventually, http};

pub struct Network {
    pub url: String,
    requests: Receiver<Asked>,
}

pub struct Asked {
    pub body: String,
    pub stream: TcpStream,
}

impl Network {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/mlp", listener.local_addr().unwrap());
        let (sender, requests) = mpsc::channel();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let sender = sender.clone();
                std::thread::spawn(move || Asked::read(stream).map(|asked| sender.send(asked)));
            }
        });
        Self { url, requests }
    }

    pub fn next(&self) -> Asked {
        eventually("a request", || self.requests.try_recv().ok())
    }

    /// Leaves every request from now on to a thread.
    pub fn delegate(self, work: impl FnMut(Asked) + Send + 'static) {
        std::thread::spawn(move || self.requests.into_iter().for_each(work));
    }

    /// Positions whoever is asked about.
    pub fn answer_all(self) {
        self.delegate(|asked| asked.answer_with(&circle(40)));
    }

    pub fn is_unasked(&self) -> bool {
        self.requests.try_recv().is_err()
    }
}

impl Asked {
    pub fn read(stream: TcpStream) -> Option<Self> {
        http::receive(&stream).map(|(_, body)| Self { body, stream })
    }

    pub fn answer(mut self, xml: &str) {
        let response = format!(
            "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{xml}",
            xml.len()
        );
        self.stream.write_all(response.as_bytes()).ok();
    }

    /// About whoever was asked about.
    pub fn answer_with(self, xml: &str) {
        let msid = self.body.split("</msid>").next().unwrap().rsplit('>').next().unwrap();
        let xml = xml.replace("46701740605", msid);
        self.answer(&xml);
    }
}

const VAXHOLM: &str = "<coord><X>59 24 09.0N</X><Y>18 21 05.0E</Y></coord>";

fn answer(content: &str) -> String {
    format!(
        "<svc_result><eme_lia><eme_pos><msid>46701740605</msid>{content}</eme_pos></eme_lia></svc_result>"
    )
}

fn position(shape: &str) -> String {
    let time = jiff::Timestamp::now().strftime("%Y%m%d%H%M%S");
    answer(&format!("<pd><time>{time}</time><shape>{shape}</shape><lev_conf>80</lev_conf></pd>"))
}

pub fn arc() -> String {
    position(&format!(
        "<CircularArcArea>{VAXHOLM}<inRadius>1100</inRadius><outRadius>1650</outRadius>\
         <startAngle>20</startAngle><stopAngle>60</stopAngle></CircularArcArea>"
    ))
}

pub fn circle(radius_m: u32) -> String {
    circle_at(59.402_5, 18.351_39, radius_m)
}

/// A circle anywhere in or near Sweden.
pub fn somewhere(random: &mut fastrand::Rng, radius_m: u32) -> String {
    circle_at(56.0 + 10.0 * random.f64(), 13.0 + 5.0 * random.f64(), radius_m)
}

pub fn circle_at(lat: f64, lon: f64, radius_m: u32) -> String {
    let [lat, lon] = [lat, lon].map(|degrees| {
        let tenths = (degrees * 36_000.0).round() as u32;
        format!(
            "{} {:02} {:02}.{}",
            tenths / 36_000,
            tenths / 600 % 60,
            tenths / 10 % 60,
            tenths % 10
        )
    });
    position(&format!(
        "<CircularArea><coord><X>{lat}N</X><Y>{lon}E</Y></coord><radius>{radius_m}</radius></CircularArea>"
    ))
}

pub fn error(code: u16, slogan: &str) -> String {
    answer(&format!("<poserr><result resid=\"{code}\">{slogan}</result></poserr>"))
}

/// An answer as the report that a network would push.
pub fn report(trigger: &str, answer: &str) -> String {
    answer
        .replace("<eme_lia>", &format!("<emerep><eme_event eme_trigger=\"{trigger}\">"))
        .replace("</eme_lia>", "</eme_event></emerep>")
}
