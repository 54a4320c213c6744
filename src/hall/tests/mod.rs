//! The hall without NATS. `tests/binary/peers/` has it with.

mod member;
mod simulation;
