//! A NATS cluster on loopback.

use std::process::{Command, Stdio};

use super::{Process, Proxy, Site, eventually, free_port, try_request};

/// The sample, so that what a site starts from is what is tested.
const NODE: &str = include_str!("../../../config/nats.conf");

pub struct Cluster {
    folder: Site,
    pub nodes: Vec<Process>,
    /// Each node's ports for clients, for the other nodes, and for monitoring.
    pub ports: Vec<[u16; 3]>,
    /// From each node to each, where routes can be cut. That from a node to itself is always cut.
    routes: Vec<[Proxy; 3]>,
}

impl Cluster {
    /// Three nodes with TLS and a login.
    pub fn start() -> Self {
        Self::with_routes(|_| Vec::new())
    }

    /// One whose nodes can be [isolated](Self::isolate).
    pub fn behind_proxies() -> Self {
        Self::with_routes(|ports| {
            let from = |node: usize| {
                let routes = [0, 1, 2].map(|to: usize| Proxy::to(ports[to][1]));
                routes[node].cut();
                routes
            };
            (0..3).map(from).collect()
        })
    }

    fn with_routes(routes: impl Fn(&[[u16; 3]]) -> Vec<[Proxy; 3]>) -> Self {
        let ports = Vec::from([0; 3].map(|_| [0; 3].map(|_| free_port())));
        let routes = routes(&ports);
        let mut cluster = Self { folder: Site::bare(), nodes: Vec::new(), ports, routes };
        let issued = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
        ["ca.pem", "node.pem"]
            .into_iter()
            .for_each(|name| cluster.folder.write(name, issued.cert.pem()));
        cluster.folder.write("node.key", issued.signing_key.serialize_pem());
        cluster.nodes = (0..3).map(|node| cluster.launch(node)).collect();
        eventually("a JetStream leader", || {
            cluster.monitor(0)?["meta_cluster"]["leader"].as_str().map(drop)
        });
        cluster
    }

    pub fn launch(&self, node: usize) -> Process {
        let ([clients, peers, monitor], folder) =
            (self.ports[node], self.folder.path("").display().to_string());
        let mut config = NODE
            .replace("0.0.0.0:4222", &format!("127.0.0.1:{clients}"))
            .replace("0.0.0.0:6222", &format!("127.0.0.1:{peers}"))
            .replace("/var/lib/nats", &format!("{folder}{node}"))
            .replace("/etc/nats/", &folder)
            .replace("server_name: nats1", &format!("server_name: {}", name(node)));
        for (other, [_, peers, _]) in self.ports.iter().enumerate() {
            let peers = self.routes.get(node).map_or(*peers, |routes| routes[other].port);
            config = config
                .replace(&format!("{}.example:6222", name(other)), &format!("127.0.0.1:{peers}"));
        }
        // Nodes tell each other their addresses, and would find a way around the proxies.
        if let Some(routes) = self.routes.get(node) {
            let dead_end = format!("advertise: \"127.0.0.1:{}\"\n  routes:", routes[node].port);
            config = config.replace("routes:", &dead_end);
        }
        self.folder.write(&name(node), format!("{config}\nhttp: 127.0.0.1:{monitor}\n"));
        Process::start(
            Command::new("/usr/sbin/nats-server")
                .arg("-c")
                .arg(self.folder.path(&name(node)))
                .stderr(Stdio::null()),
        )
    }

    /// From the other two. Its clients stay connected.
    pub fn isolate(&self, node: usize) {
        self.routes[node]
            .iter()
            .chain(self.routes.iter().map(|from| &from[node]))
            .for_each(Proxy::cut);
    }

    fn monitor(&self, node: usize) -> Option<serde_json::Value> {
        self.ask(node, "GET /jsz?streams=true")
    }

    fn ask(&self, node: usize, request: &str) -> Option<serde_json::Value> {
        Some(try_request(&format!("127.0.0.1:{}", self.ports[node][2]), request, "", "")?.1)
    }

    /// The node of the only client that there is.
    pub fn node_in_use(&self) -> usize {
        let is_used =
            |node: &usize| self.ask(*node, "GET /connz").is_some_and(|it| it["total"] == 1);
        eventually("a client", || (0..3).find(is_used))
    }

    /// The node that leads the stream, once all three have it whole.
    pub fn leader(&self) -> usize {
        eventually("the stream's leader", || {
            (0..3).find(|node| {
                let monitor = self.monitor(*node).unwrap_or_default();
                let stream = &monitor["account_details"][0]["stream_detail"][0]["cluster"];
                stream["leader"] == name(*node)
                    && (0..2).all(|replica| stream["replicas"][replica]["current"] == true)
            })
        })
    }

    pub fn authority(&self) -> String {
        self.folder.path("ca.pem").display().to_string()
    }

    pub fn client_ports(&self) -> Vec<u16> {
        self.ports.iter().map(|ports| ports[0]).collect()
    }

    /// The `[hall]` that reaches it through these ports.
    pub fn settings(&self, ports: &[u16]) -> String {
        let servers: Vec<String> =
            ports.iter().map(|port| format!("tls://127.0.0.1:{port}")).collect();
        format!(
            "[hall]\nservers = {servers:?}\nuser = \"pejl\"\npassword = \"change me\"\nca_file = {:?}\n",
            self.authority()
        )
    }
}

fn name(node: usize) -> String {
    format!("nats{}", node + 1)
}
