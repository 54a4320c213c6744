//! The release binary, each figure beside a peer or a floor. `docs/speed.md` has the methods.
//!
//! ```sh
//! cargo bench                 # all of it
//! cargo bench -- desk hall    # or some parts
//! ```

#![allow(clippy::unwrap_used, reason = "a tool that may stop at its first surprise")]

mod captures;
mod country;
mod day;
mod desk;
mod hall;
mod journal;
mod made_up_country;
mod map;
mod measure;
#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../../tests/binary/support/mod.rs"]
mod support;

const PARTS: [(&str, fn()); 8] = [
    ("desk", desk::measure),
    ("map", map::measure),
    ("country", country::measure),
    ("day", day::measure),
    ("captures", captures::measure),
    ("journal", journal::measure),
    ("hall", hall::measure),
    ("rush", hall::measure_rush),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let names = PARTS.map(|(name, _)| name);
    assert!(wanted.iter().all(|it| names.contains(&it.as_str())), "the parts are {names:?}");
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n{name}");
            measure();
        }
    }
}
