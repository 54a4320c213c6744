//! The hall without NATS.
