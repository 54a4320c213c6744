//! Fifty desks on a cluster of three nodes, beside a bare publish and receive on that cluster.

use std::net::TcpStream;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use async_nats::jetstream::{self, consumer::pull::OrderedConfig, stream};
use futures_util::StreamExt;

use crate::measure::*;
use crate::support::*;

const DESKS: usize = 50;
const CALLS: usize = 1_200;
const BETWEEN_CALLS: Duration = Duration::from_millis(50);
const CALLS_IN_A_RUSH: usize = 3_000;
const BETWEEN_CALLS_IN_A_RUSH: Duration = Duration::from_millis(10);
/// So many posts can be out at once.
const FEEDS: usize = 20;

pub fn measure() {
    let mut hall = Hall::start();
    let desks = desks_in(&hall, DESKS);
    let (mut bare, started) =
        ([DESKS - 1, 0].map(|others| bare_stream(&hall.cluster, others)), Instant::now());
    let pair = |call: usize| {
        let wait_for = |quarters: usize| {
            std::thread::sleep(
                (BETWEEN_CALLS * quarters as u32 / 4).saturating_sub(started.elapsed()),
            )
        };
        wait_for(4 * call);
        let texts = match call {
            0 => ["NEW CALL", "1 call waiting"].map(String::from),
            _ => [format!("+{call} waiting"), format!("{} calls waiting", call + 1)],
        };
        let ours = std::thread::scope(|scope| {
            let (desks, texts) = (&desks, &texts);
            let watchers =
                [0, 1].map(|desk| scope.spawn(move || shown(&desks[desk].0, &texts[desk])));
            let (mut feed, body) = (TcpStream::connect(hall.address(0)).unwrap(), caller(call));
            pause(2);
            let arrived = Instant::now();
            assert_eq!(request_on(&mut feed, "POST /calls", TOKEN, &body).unwrap().0, 201);
            watchers.map(|watcher| ms(watcher.join().unwrap() - arrived))
        });
        wait_for(4 * call + 3);
        (ours, bare[call % 2]())
    };
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..CALLS).map(pair).unzip();
    let seconds = started.elapsed().as_secs_f64();
    let [to_all, to_one] =
        [0, 1].map(|turn| median(theirs.iter().copied().skip(turn).step_by(2).collect()));
    let [drawn, counted] =
        [0, 1].map(|desk| ours.iter().map(|times: &[f64; 2]| times[desk]).collect::<Vec<_>>());
    compare("call to desk, median", "ms", median(counted.clone()), ("bare, to fifty", to_all));
    compare("the same", "ms", median(counted), ("bare, to one", to_one));
    compare(
        "call to a whole frame, median",
        "ms",
        median(drawn.clone()),
        ("bare, to fifty", to_all),
    );
    println!("  its 99th percentile is {:.0} ms", percentile(drawn, 99));

    let pictures: Vec<Vec<String>> = desks.iter().map(|(desk, _)| whole_list(desk)).collect();
    for (picture, first) in pictures.iter().flat_map(|picture| picture.iter().zip(&pictures[0])) {
        assert_eq!(picture, first);
    }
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

pub fn measure_rush() {
    [DESKS / 5, DESKS].into_iter().for_each(rush);
}

/// Calls come at their own pace, however long the hall takes over each. No desk draws whole frames.
fn rush(count: usize) {
    let hall = Hall::start();
    let (desks, address) = (desks_in(&hall, count), hall.address(0));
    desks[0].0.resize(20, 4);
    let mut bare = bare_stream(&hall.cluster, count - 1);
    let started = Instant::now();
    let due = |call: usize| started + BETWEEN_CALLS_IN_A_RUSH * call as u32;
    let wait_for =
        |time: Instant| std::thread::sleep(time.saturating_duration_since(Instant::now()));
    let (ours, theirs) = std::thread::scope(|scope| {
        for feed in 0..FEEDS {
            scope.spawn(move || {
                for call in (feed..CALLS_IN_A_RUSH).step_by(FEEDS) {
                    wait_for(due(call));
                    post(address, &caller(call));
                }
            });
        }
        let counted = |call: usize| {
            desks[1].0.wait_until("a call", |seen| {
                (waiting(&seen.screen().contents()) > call).then_some(())
            });
            ms(due(call).elapsed())
        };
        let ours = scope.spawn(move || Vec::from_iter((0..CALLS_IN_A_RUSH).map(counted)));
        let between_two_calls = |call| {
            wait_for(due(call) + BETWEEN_CALLS_IN_A_RUSH / 2);
            bare()
        };
        let theirs = Vec::from_iter((0..CALLS_IN_A_RUSH).step_by(20).map(between_two_calls));
        (ours.join().unwrap(), theirs)
    });
    let seconds = started.elapsed().as_secs_f64();
    let what = format!("call to one of {count} desks, median");
    compare(&what, "ms", median(ours.clone()), ("bare, to as many", median(theirs)));
    println!("  its 99th percentile is {:.0} ms", percentile(ours, 99));

    for (desk, _) in &desks {
        desk.wait_for(&format!("{CALLS_IN_A_RUSH} calls waiting"));
    }
    eventually("every request", || {
        (hall.asked.load(Ordering::SeqCst) >= CALLS_IN_A_RUSH).then_some(())
    });
    assert_eq!(hall.asked.load(Ordering::SeqCst), CALLS_IN_A_RUSH);
    println!(
        "  {CALLS_IN_A_RUSH} calls in {seconds:.0} s, each asked about once; all desks count them all"
    );
}

/// How many calls a screen that shows only that says are waiting.
fn waiting(screen: &str) -> usize {
    let count = screen.split_once(" call").and_then(|(before, _)| before.trim().parse().ok());
    count.unwrap_or(0)
}

fn desks_in(hall: &Hall, count: usize) -> Vec<(Pty, Site)> {
    let desks: Vec<(Pty, Site)> =
        (0..count).map(|desk| hall.desk(&format!("desk {desk}"), (80, 24))).collect();
    // One machine cannot draw fifty screens. The others apply every event, and show only a count.
    desks[1..].iter().for_each(|(desk, _)| desk.resize(20, 4));
    for (desk, _) in &desks[2..] {
        let process = Path::new("/proc").join(desk.pid().to_string());
        process
            .join("task")
            .read_dir()
            .unwrap()
            .flatten()
            .for_each(|thread| run_last(&thread.path()));
        std::fs::write(process.join("autogroup"), "19").ok();
    }
    desks
}

/// Each call's row from its number on, in a terminal so tall that it lists them all.
fn whole_list(desk: &Pty) -> Vec<String> {
    desk.resize(80, 24 + 4 * CALLS as u16);
    let rows = desk.wait_until("every call with its fix", |seen| {
        let screen = seen.screen().contents();
        // Its age comes before, and "stale" may come after.
        let rows = screen
            .lines()
            .filter_map(|row| Some(row.split_once("NEW     ±40 m")?.0.chars().skip(8).collect()));
        Some(rows.collect()).filter(|rows: &Vec<String>| rows.len() == CALLS)
    });
    desk.resize(80, 24);
    rows
}

/// In a real hall the other desks have processors of their own, and take nothing from this one.
fn run_last(thread: &Path) {
    let mut chrt = Command::new("chrt");
    assert!(
        chrt.args(["--idle", "-p", "0"])
            .arg(thread.file_name().unwrap())
            .status()
            .unwrap()
            .success()
    );
}

/// Gives a function that times one message through a replicated stream to an ordered consumer.
/// So many more consumers get it too, each on a connection of its own.
fn bare_stream(cluster: &Cluster, others: usize) -> impl FnMut() -> f64 + use<> {
    let name = format!("bare{others}");
    let join = async |node: usize| {
        let options =
            async_nats::ConnectOptions::with_user_and_password("pejl".into(), "change me".into());
        let options = options.add_root_certificates(cluster.authority().into());
        let url = format!("tls://127.0.0.1:{}", cluster.client_ports()[node % 3]);
        let context = jetstream::new(options.connect(url).await.unwrap());
        let config = stream::Config { name: name.clone(), num_replicas: 3, ..Default::default() };
        (context.get_or_create_stream(config).await.unwrap(), context)
    };
    let consume = async |node| {
        let consumer = join(node).await.0.create_consumer(OrderedConfig::default()).await.unwrap();
        consumer.messages().await.unwrap()
    };
    let [runtime, background] =
        [0; 2].map(|_| tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap());
    let (sender, mut messages) = runtime.block_on(async { (join(0).await.1, consume(1).await) });
    for other in 0..others {
        background.spawn(background.block_on(consume(other)).count());
    }
    std::thread::spawn(move || {
        run_last(&std::fs::read_link("/proc/thread-self").unwrap());
        background.block_on(std::future::pending::<()>())
    });
    move || {
        runtime.block_on(async {
            let started = Instant::now();
            let stored = sender.publish(name.clone(), CALL.into()).await.unwrap();
            messages.next().await.unwrap().unwrap();
            let time = ms(started.elapsed());
            stored.await.unwrap();
            time
        })
    }
}
