//! A TCP proxy to one port on loopback, which can be cut.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

/// While it is whole, it holds its connections.
pub struct Proxy {
    pub port: u16,
    held: Arc<Mutex<Option<Vec<TcpStream>>>>,
}

impl Proxy {
    pub fn to(node: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy = Self {
            port: listener.local_addr().unwrap().port(),
            held: Arc::new(Mutex::new(Some(Vec::new()))),
        };
        let held = Arc::clone(&proxy.held);
        std::thread::spawn(move || {
            for near in listener.incoming().flatten() {
                if let Some(held) = &mut *held.lock().unwrap()
                    && let Ok(far) = TcpStream::connect(("127.0.0.1", node))
                {
                    for ends in [[&near, &far], [&far, &near]] {
                        let [mut from, mut to] = ends.map(|end| end.try_clone().unwrap());
                        std::thread::spawn(move || std::io::copy(&mut from, &mut to));
                    }
                    held.extend([near, far]);
                }
            }
        });
        proxy
    }

    pub fn cut(&self) {
        self.held
            .lock()
            .unwrap()
            .take()
            .iter()
            .flatten()
            .for_each(|end| drop(end.shutdown(Shutdown::Both)));
    }

    pub fn mend(&self) {
        *self.held.lock().unwrap() = Some(Vec::new());
    }
}
