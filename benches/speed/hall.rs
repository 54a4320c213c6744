//! Fifty desks on a cluster of three nodes, beside a bare publish and receive on that cluster.

use std::process::Command;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use async_nats::jetstream::{self, consumer::pull::OrderedConfig, stream};
use futures_util::StreamExt;

use crate::measure::*;
use crate::rig::*;

const DESKS: usize = 50;
const CALLS: usize = 1_200;
const BETWEEN_CALLS: Duration = Duration::from_millis(50);

pub fn measure() {
    let mut hall = Hall::start();
    let desks: Vec<(Pty, Site)> =
        (0..DESKS).map(|desk| hall.desk(&format!("desk {desk}"), (80, 24))).collect();
    // In a real hall, the others have processors of their own.
    for (desk, _) in &desks[1..] {
        for thread in std::fs::read_dir(format!("/proc/{}/task", desk.pid())).unwrap().flatten() {
            assert!(
                Command::new("chrt")
                    .args(["--idle", "-p", "0"])
                    .arg(thread.file_name())
                    .status()
                    .unwrap()
                    .success()
            );
        }
    }
    let (mut bare, started) = (bare_stream(&hall.cluster), Instant::now());
    let pair = |call: usize| {
        let wait_for = |halves: usize| {
            std::thread::sleep(
                (BETWEEN_CALLS * halves as u32 / 2).saturating_sub(started.elapsed()),
            )
        };
        wait_for(2 * call);
        let ours = std::thread::scope(|scope| {
            let (text, posted) = (format!("+{call} waiting"), Instant::now());
            scope.spawn(|| post(hall.address(0), &caller(call)));
            ms(shown(&desks[0].0, if call == 0 { "NEW CALL" } else { &text }) - posted)
        });
        wait_for(2 * call + 1);
        (ours, bare())
    };
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..CALLS).map(pair).unzip();
    let seconds = started.elapsed().as_secs_f64();
    for (what, percent) in [("post to screen, median", 50), ("the same, 99th percentile", 99)] {
        compare(
            what,
            "ms",
            percentile(ours.clone(), percent),
            ("bare JetStream", percentile(theirs.clone(), percent)),
        );
    }

    let pictures: Vec<Vec<String>> = desks.iter().map(|(desk, _)| whole_list(desk)).collect();
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));
    assert_eq!(hall.asked.load(Ordering::SeqCst), CALLS);
    println!(
        "  {CALLS} calls in {seconds:.0} s, each asked about once; all {DESKS} desks list the same"
    );

    let killed = Instant::now();
    hall.servers[0].0.kill();
    post(hall.address(1), CALL);
    let taken_over = shown(&desks[0].0, &format!("+{CALLS} waiting")) - killed;
    compare("killed leader to next call shown", "s", taken_over.as_secs_f64(), ("limit", 5.0));
}

/// Each call's row from its number on, in a terminal so tall that it lists them all.
fn whole_list(desk: &Pty) -> Vec<String> {
    desk.resize(80, 24 + 4 * CALLS as u16);
    let rows = desk.wait_until("every call with its fix", |seen| {
        let screen = seen.screen().contents();
        let rows = screen.lines().filter(|row| row.contains("NEW     ±40 m"));
        Some(rows.map(|row| row.chars().skip(8).collect()).collect())
            .filter(|rows: &Vec<String>| rows.len() == CALLS)
    });
    desk.resize(80, 24);
    rows
}

/// Gives a function that times one message through a replicated stream to an ordered consumer.
fn bare_stream(cluster: &Cluster) -> impl FnMut() -> f64 + use<> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let connect = async |node: usize| {
        let options =
            async_nats::ConnectOptions::with_user_and_password("pejl".into(), "change me".into());
        let options = options.add_root_certificates(cluster.authority().into());
        jetstream::new(
            options
                .connect(format!("tls://127.0.0.1:{}", cluster.client_ports()[node]))
                .await
                .unwrap(),
        )
    };
    let (sender, mut messages) = runtime.block_on(async {
        let config = stream::Config { name: "bare".into(), num_replicas: 3, ..Default::default() };
        let stream = connect(0).await.create_stream(config).await.unwrap();
        let consumer = stream.create_consumer(OrderedConfig::default()).await.unwrap();
        (connect(1).await, consumer.messages().await.unwrap())
    });
    move || {
        runtime.block_on(async {
            let started = Instant::now();
            let stored = sender.publish("bare", CALL.into()).await.unwrap();
            messages.next().await.unwrap().unwrap();
            let time = ms(started.elapsed());
            stored.await.unwrap();
            time
        })
    }
}
