//! Pejl beside other people's programs. `.ci/run` installs them and runs these.

mod hall_state;
mod nats;
mod no_lost_call;
mod old_servers;
mod proj;
mod prometheus;
mod sip;
mod small_hall;
mod systemd;
mod tshark;
