//! Pejl beside other people's programs. `.ci/run` installs them and runs these.

mod nats;
mod proj;
mod sip;
mod tshark;
