//! The scenarios that are built in. All but the demo form a course, from easy to hard.

macro_rules! built_in {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../../assets/scenarios/", $name, ".toml")))),*] };
}

/// Each name and text.
pub const BUILT_IN: &[(&str, &str)] = built_in![
    "first-steps",
    "callers-word",
    "wrong-town",
    "boat-adrift",
    "moving-car",
    "ecall",
    "roamer",
    "no-sim",
    "second-call",
    "last-known",
    "far-mast",
    "crossing-arcs",
    "handset-disagrees",
    "better-fix",
    "network-outage",
    "one-crash",
    "new-year",
    "helsinki",
    "demo"
];

/// The names of its steps, in order.
pub fn course() -> impl Iterator<Item = &'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).filter(|name| *name != "demo")
}
