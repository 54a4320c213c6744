//! A class. Each trainee's desk runs in the trainer's process, and the trainee's console only shows
//! its records. So the truth stays with the trainer, and dropping out loses nothing.

mod client;
mod messages;
mod server;

pub use client::join;
pub use server::{Class, MAX_NAME_CHARS, Member};

pub const PORT: u16 = 9113;

#[cfg(test)]
mod tests;
