//! Gives each input to every parser. None may panic or hang, and every fix must be fit to draw.
//!
//! ```sh
//! cargo install cargo-fuzz
//! cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none parsers FOLDER_OF_SAMPLES
//! ```

#![no_main]
#![allow(unused, reason = "Pejl has no library, so its modules are taken in whole")]

#[path = "../../src/call/mod.rs"]
mod call;
#[path = "../../src/position/mod.rs"]
mod position;
#[path = "../../src/protocol/mod.rs"]
mod protocol;
#[path = "../../src/text/mod.rs"]
mod text;

use std::ops::ControlFlow;
use std::time::Duration;

use position::{Format, Report};
use protocol::signalling::{Message, Rules, Signal, Tracker, saved};
use protocol::{aml, capture, ecall, hex, isup, mlp, pidf};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if capture::is_capture(bytes) {
        return follow(bytes);
    }
    let answer = mlp::read_answer(bytes, mlp::Dialect::default(), &mlp::Hider::default());
    answer.into_iter().flat_map(|answer| answer.reports).for_each(check);
    pidf::read(bytes).into_iter().flatten().chain(aml::read(bytes)).for_each(check);
    ecall::read(bytes).into_iter().for_each(check);
    follow_saved(bytes);
    mlp::Hider::default().message(bytes);
    mlp::has_ended(bytes);
    mlp::server::read_request(bytes);

    let text = String::from_utf8_lossy(bytes);
    let iam = hex::decode(&text).unwrap_or(bytes.into());
    isup::read_iam(&iam, Default::default());
    isup::explain(&iam);
    ecall::read(&iam).into_iter().for_each(check);
    position::parse::read(&text);
});

fn follow(file: &[u8]) {
    let mut tracker = Tracker::new(Rules { explain: true, ..Rules::default() });
    let mut dissector = capture::Dissector::default();
    capture::read(file, |frame| {
        if let Ok(frame) = frame {
            dissector.frame(&frame, &mut |message| _ = tracker.receive(message, frame.time));
        }
        ControlFlow::Continue(())
    });
    dissector.finish(Duration::ZERO, &mut |message| _ = tracker.receive(message, Duration::ZERO));
    check_attachments(tracker);
}

fn follow_saved(text: &[u8]) {
    let (mut tracker, hosts) = (Tracker::new(Rules::default()), [[0; 4].into(); 2]);
    for bytes in &saved::messages(text) {
        tracker.receive(Message::Sip { hosts, bytes }, Duration::ZERO);
    }
    check_attachments(tracker);
}

fn check_attachments(mut tracker: Tracker) {
    for (_, signal) in tracker.signals() {
        if let Signal::Located(attachment) = signal {
            attachment.reports().into_iter().for_each(check);
        }
    }
}

fn check(report: Report) {
    report.circumstances.in_words(|time| time.to_string());
    let Ok(fix) = report.outcome else { return };
    assert!(fix.trail.iter().all(|at| at.is_on_earth()));
    let point = fix.shape.point();
    assert!(fix.shape.is_well_formed() && point.lat.abs() <= 90.0 && point.lon.abs() <= 180.0);
    assert!(fix.shape.reach_m().is_none_or(f64::is_finite));
    assert!(
        fix.shape.outlines(50.0).iter().flat_map(|it| it.points()).all(|at| at.lat.is_finite())
    );
    Format::ALL.map(|format| format.write(point));
}
