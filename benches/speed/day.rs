//! A day's calls through one console, as fast as they go, with a network at its worst.

use std::collections::{BTreeSet, VecDeque};
use std::time::Instant;

use crate::measure::*;
use crate::support::*;

const CALLS: usize = 12_000;
/// This many ring, are positioned, hang up and are closed together.
const AT_ONCE: usize = 200;

pub fn measure() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\ntimeout_seconds = 1");
    misbehave(network);
    let (mut console, address) = site.console();
    let (mut posted, mut samples, started) = (BTreeSet::new(), Vec::new(), Instant::now());
    for first in (0..CALLS).step_by(AT_ONCE) {
        let ids: Vec<String> =
            (first..first + AT_ONCE).map(|call| post(&address, &caller(call))).collect();
        eventually("a fix or a failure for each", || {
            pause(200);
            open_calls(&address).iter().all(has_an_outcome).then_some(())
        });
        for id in &ids {
            assert_eq!(request(&address, &format!("DELETE /calls/{id}"), TOKEN, "").0, 204);
        }
        for call in first..first + AT_ONCE {
            console.wait_for(&format!("GT       467050 {call:05}"));
            // Without the arrow, so quick an x would be taken for the last one doubled.
            console.press("\x1b[Ax\r");
        }
        console.wait_for("No calls.");
        posted.extend(ids);
        samples.push((memory_mib(console.pid(), "VmRSS"), open_files(console.pid())));
    }

    let stored = eventually("the journal", || {
        let stored = site.run(&["journal", "export", "--format", "jsonl"]).json();
        stored.iter().all(|call| call["closed"].is_string()).then_some(stored)
    });
    let ids: BTreeSet<String> =
        stored.iter().map(|call| call["id"].as_str().unwrap().into()).collect();
    assert!(ids == posted && stored.len() == CALLS && stored.iter().all(has_an_outcome));
    let positioned = stored.iter().filter(|call| call["positions"][0].is_object()).count();
    println!(
        "  {CALLS} calls in {:.0} s, all closed in the journal: {positioned} with a fix, the rest with a failure",
        started.elapsed().as_secs_f64()
    );
    let sixth = |which: usize| {
        let (memory, files) =
            samples.chunks(samples.len() / 6).nth(which).unwrap().iter().copied().unzip();
        (median(memory), median(files))
    };
    let (early, late) = (sixth(1), sixth(5));
    compare("memory, last 2,000 calls", "MiB", late.0, ("second 2,000", early.0));
    compare("open files, last 2,000 calls", "", late.1, ("second 2,000", early.1));
}

fn has_an_outcome(call: &serde_json::Value) -> bool {
    call["positions"][0].is_object() || call["failure"].is_string()
}

/// Of ten requests, one hangs, one is cut off, one gets rubbish and one an error.
fn misbehave(network: Network) {
    let (mut random, mut hanging) = (fastrand::Rng::with_seed(112), VecDeque::new());
    network.delegate(move |asked| match random.u8(..10) {
        0 => {
            hanging.push_front(asked);
            hanging.truncate(AT_ONCE);
        }
        1 => drop(asked),
        2 => asked.answer(&(0..2_000).map(|_| random.char('\0'..'ÿ')).collect::<String>()),
        3 => asked.answer_with(&error(1, "SYSTEM FAILURE")),
        _ => asked.answer_with(&somewhere(&mut random, 300)),
    });
}
