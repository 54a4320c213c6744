//! The edge: sockets. Links carry out what the desk decides, and decide nothing.

pub mod accept;
mod attachments;
pub mod capture;
mod connection_error;
mod endpoint;
mod feed_health;
mod hep;
pub mod http;
mod http_failure;
mod late_calls;
pub mod metrics;
mod mlp_client;
mod mlp_connection;
#[cfg(unix)]
mod named_pipe;
mod probe;
mod requests;
mod response_body;
mod signalled_calls;
mod stall;
mod strays;
pub mod tls;
mod tunnel;

pub use connection_error::{diagnose, tls_refusal};
pub use endpoint::{BasicLogin, Endpoint, Proxy, Server};
pub use feed_health::{Feed, Feeds};
pub use hep::HepListener;
pub use mlp_client::Client;
pub use mlp_connection::Connection;
pub use requests::{Requests, phone};
pub use signalled_calls::{SignalledCalls, Signalling};

#[cfg(test)]
mod tests;
