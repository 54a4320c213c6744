//! A server or a desk in a hall: who leads, what is handed in and what is merged.
//!
//! It has no I/O and no clock. An [`Input`] and the time go in, and [`Effect`]s come out.
//!
//! Whatever a member hears goes into its outbox, and at a server into the journal. It is handed to
//! the server that leads until the stream shows it. That server decides on each input once, and
//! knows a copy of a call by its signalling. Should the stream lose its tail, each server finds in
//! its journal what is missing, and hands that in again.

mod alone;
mod cut_off;
mod election;
mod follow;
mod io;
mod leader;
mod names;
mod outbox;
mod picture;
mod presence;
mod recovery;
mod state;
mod step;

pub use election::STREAM;
pub use io::{
    AppendError, Effect, HandIn, Histories, Input, Joined, Message, Now, Standing, Stored,
};
pub use presence::STANDBY;
pub use state::{Identity, Member};
