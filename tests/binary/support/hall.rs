//! A cluster, two servers and a network that positions everybody.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Cluster, Network, Process, Pty, Site, eventually, somewhere};

pub struct Hall {
    /// The leader, and then its standby.
    pub servers: Vec<(Process, String, Site)>,
    pub asked: Arc<AtomicUsize>,
    pub cluster: Cluster,
}

impl Hall {
    pub fn start() -> Self {
        let (cluster, network) = (Cluster::start(), Network::start());
        let settings = format!(
            "{}[positioning]\nrepeat_seconds = 3600",
            cluster.settings(&cluster.client_ports())
        );
        let servers = ["leading the hall", "standing by"].map(|state| {
            let site = Site::with(&network, &settings);
            let (server, address) = site.serve();
            eventually(state, || site.read("pejl.log").find(state));
            (server, address, site)
        });
        let asked = Arc::new(AtomicUsize::new(0));
        let counted = Arc::clone(&asked);
        network.delegate(move |request| {
            let mut random =
                fastrand::Rng::with_seed(counted.fetch_add(1, Ordering::SeqCst) as u64);
            request.answer_with(&somewhere(&mut random, 40))
        });
        Self { servers: servers.into(), asked, cluster }
    }

    /// With no network in its settings.
    pub fn desk(&self, name: &str, size: (u16, u16)) -> (Pty, Site) {
        let site = Site::bare();
        site.write(
            "pejl.toml",
            format!(
                "[desk]\nname = {name:?}\n{}",
                self.cluster.settings(&self.cluster.client_ports())
            ),
        );
        join_hall(site, size)
    }

    pub fn address(&self, server: usize) -> &str {
        &self.servers[server].1
    }
}

/// A console, once it is in its hall.
pub fn join_hall(site: Site, (cols, rows): (u16, u16)) -> (Pty, Site) {
    let pty = Pty::start(&site.command(&[]), cols, rows);
    pty.wait_for("hall ok");
    (pty, site)
}
