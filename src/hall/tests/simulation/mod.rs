//! Two servers and three desks, running the hall's own code in a seeded simulation.
//!
//! `SEEDS=1234 cargo test every_heard_call` repeats one run, and with `TRACE=1` tells all of it.
//! `SEEDS=0..100000 cargo test --release every_heard_call` makes many.

mod checks;
mod faults;
mod members;
mod nats;
mod process;
mod stream;
mod traffic;
mod world;

use std::ops::Range;
use std::panic::catch_unwind;

use world::{Tally, Without, World};

const SEEDS: Range<u64> = 0..300;

fn run(seed: u64, without: Option<Without>) -> Result<Tally, String> {
    let run = || {
        let mut world = World::new(seed, without);
        (0..world.processes.len()).for_each(|who| world.after(0..500, move |it| it.start(who)));
        world.plan_traffic();
        world.plan_faults();
        world.play();
        world.ledger.check_end(&world.stream, &world.processes).map(|()| world.tally)
    };
    catch_unwind(run).unwrap_or(Err("it panicked".into()))
}

fn seeds() -> Range<u64> {
    let Ok(given) = std::env::var("SEEDS") else { return SEEDS };
    let number = |text: &str| text.parse().unwrap();
    given
        .split_once("..")
        .map_or_else(|| number(&given)..number(&given) + 1, |(a, b)| number(a)..number(b))
}

#[test]
fn rule_6_every_heard_call_reaches_every_desk_once_whatever_fails() {
    let threads = std::thread::available_parallelism().unwrap().get();
    let runs: Vec<(u64, Result<Tally, String>)> = std::thread::scope(|scope| {
        let share = |first| {
            let seeds = seeds().skip(first).step_by(threads);
            scope.spawn(|| Vec::from_iter(seeds.map(|seed| (seed, run(seed, None)))))
        };
        let shares = Vec::from_iter((0..threads).map(share));
        shares.into_iter().flat_map(|share| share.join().unwrap()).collect()
    });
    let (mut total, mut failures) = (Tally::new(), Vec::new());
    for (seed, outcome) in &runs {
        match outcome {
            Ok(tally) => tally.iter().for_each(|(what, n)| *total.entry(what).or_default() += n),
            Err(why) => failures.push(format!("SEEDS={seed}: {why}")),
        }
    }
    println!("{} runs: {total:#?}", runs.len());
    assert!(failures.is_empty(), "{} runs failed:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn a_seed_gives_the_same_run_every_time() {
    assert_eq!(run(1, None), run(1, None));
}

#[test]
fn the_checks_fail_when_any_part_of_the_design_is_taken_out() {
    for (without, complaint) in [
        (Without::KeptInputs, "is missing"),
        (Without::Recovery, "is missing"),
        (Without::Sightings, "is there twice"),
        (Without::Tombstones, "has come back"),
        (Without::NamedFixes, "which no desk chose"),
        (Without::ConditionalAppends, "was taken from"),
    ] {
        let failed =
            |seed: &u64| run(*seed, Some(without)).is_err_and(|why| why.contains(complaint));
        let seed = (0..2_000).find(failed);
        assert!(seed.is_some(), "nothing {complaint} without {without:?}");
        println!("without {without:?}, seed {seed:?} is the first where something {complaint}");
    }
}
