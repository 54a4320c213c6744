//! One console: how soon it starts, asks and draws, and what it costs while idle.

use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use crate::map::{ARROWS, View};
use crate::measure::*;
use crate::support::*;

const OPEN_CALLS: usize = 500;
const ARRIVALS: usize = 200;
const KEYS: usize = 300;
const IDLE_SECONDS: u64 = 20;

/// A location server with the least possible overhead, which tells when each request was whole.
struct Timed {
    address: String,
    requests: Receiver<Instant>,
}

impl Timed {
    /// It places its callers within some 500 m of a point.
    fn start(at: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (address, (tell, requests)) =
            (listener.local_addr().unwrap().to_string(), mpsc::channel());
        let centre: Vec<f64> = at.split(',').map(|degrees| degrees.parse().unwrap()).collect();
        std::thread::spawn(move || {
            let mut random = fastrand::Rng::with_seed(112);
            for asked in listener.incoming().flatten().filter_map(Asked::read) {
                tell.send(Instant::now()).ok();
                if asked.body == CALL {
                    asked.answer("{}");
                } else {
                    let [lat, lon] = [0, 1].map(|axis| centre[axis] + (random.f64() - 0.5) / 100.0);
                    asked.answer_with(&circle_at(lat, lon, 300));
                }
            }
        });
        Self { address, requests }
    }
}

pub fn measure() {
    let view = View::chosen();
    let network = Timed::start(&view.at);
    // A repeat would be taken for the request that is being timed.
    let settings =
        format!("{}[positioning]\nrepeat_seconds = 3600\nprobe_seconds = 0", view.settings());
    let site = Site::asking(&format!("http://{}/mlp", network.address), &settings);

    let first_frame = |start: &dyn Fn() -> Pty, text| {
        let (started, program) = (Instant::now(), start());
        ms(shown(&program, text) - started)
    };
    let both = |_| {
        (
            first_frame(&|| on_a_wall(site.command(&[])), "q quit"),
            first_frame(&|| view.in_mapterm(), "q quit"),
        )
    };
    let (ours, theirs) = (0..21).map(both).unzip();
    compare("first frame", "ms", median(ours), ("mapterm", median(theirs)));

    site.write("pejl.log", "");
    let (mut console, address) = (on_a_wall(site.command(&[])), site.address("HTTP"));
    let (alone, bare) = arrivals(&network, &address, || {
        console.wait_for("±300 m");
        console.press("x\r");
        console.wait_for("No calls.");
    });
    compare("arrival to request", "ms", alone, ("bare HTTP", bare));
    (0..OPEN_CALLS).for_each(|call| drop(post(&address, &caller(call))));
    eventually("every fix", || {
        open_calls(&address).iter().all(|it| it["positions"][0].is_object()).then_some(())
    });

    let (ours, theirs) =
        (keys(&mut console, ["6", "2", "4", "8"]), keys(&mut view.in_mapterm(), ARROWS));
    compare(
        "key to frame, 500 calls, median",
        "ms",
        median(ours.clone()),
        ("mapterm", median(theirs)),
    );
    compare("the same, 99th percentile", "ms", percentile(ours, 99), ("60 Hz", 1e3 / 60.0));

    let used = || (cpu_ms(console.pid()), bytes_drawn(&console) as f64);
    let before = used();
    pause(IDLE_SECONDS * 1_000);
    let (after, seconds) = (used(), IDLE_SECONDS as f64);
    compare("idle with 500 calls, CPU", "%", (after.0 - before.0) / seconds / 10.0, ("limit", 1.0));
    compare("its output", "B/s", (after.1 - before.1) / seconds, ("9,600 baud", 960.0));
    compare("its peak memory", "MiB", memory_mib(console.pid(), "VmHWM"), ("limit", 64.0));

    let (busy, _) = arrivals(&network, &address, || {});
    compare("arrival to request, 500 calls", "ms", busy, ("with one", alone));
}

/// The medians from writing a call to its request at the network, and of a whole post to that server.
fn arrivals(network: &Timed, address: &str, mut between: impl FnMut()) -> (f64, f64) {
    let pair = |call| {
        pause(30);
        let started = Instant::now();
        request(&network.address, "POST /mlp", TOKEN, CALL);
        let bare = ms(started.elapsed());
        let (mut feed, body) = (TcpStream::connect(address).unwrap(), caller(call));
        pause(30);
        network.requests.try_iter().for_each(drop);
        let arrived = Instant::now();
        assert_eq!(request_on(&mut feed, "POST /calls", TOKEN, &body).unwrap().0, 201);
        let ours = ms(network.requests.recv().unwrap() - arrived);
        between();
        (ours, bare)
    };
    let (ours, bare) = (0..ARRIVALS).map(pair).unzip();
    (median(ours), median(bare))
}

/// From each key to the end of the first frame that it brings.
fn keys(program: &mut Pty, pans: [&str; 4]) -> Vec<f64> {
    program.wait_for("q quit");
    let pan = |key: &&str| {
        // Until mapterm has stopped gliding.
        let mut start = 0;
        while std::mem::replace(&mut start, bytes_drawn(program)) + 2_000 < start {
            pause(60);
        }
        let pressed = Instant::now();
        program.press(key);
        ms(next_frame(program, start).saturating_duration_since(pressed))
    };
    pans.iter().cycle().take(KEYS).map(pan).collect()
}
