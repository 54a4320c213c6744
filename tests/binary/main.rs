//! The real binary, as operators, feeds and scripts use it.

#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "in a test, a surprise is a failure")]

mod backup;
mod commands;
mod console;
mod ecall;
mod erasing;
mod events;
mod exercises;
mod journal;
mod map_get;
mod peers;
mod pushes;
mod reload;
mod routes;
mod signalling;
mod street_map;
mod supervising;
mod support;
mod volte;
