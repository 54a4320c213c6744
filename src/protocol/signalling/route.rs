//! Where a leg of a call runs, and what that says about two legs being one call.

use std::net::IpAddr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Node {
    Exchange(u32),
    Host(IpAddr),
}

/// From the caller's side to the centre's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Route {
    from: Node,
    to: Node,
}

impl Route {
    pub fn of_trunk(point_codes: [u32; 2], origin: u32) -> Self {
        let other = point_codes[usize::from(point_codes[0] == origin)];
        Self { from: Node::Exchange(origin), to: Node::Exchange(other) }
    }

    pub fn of_hosts([from, to]: [IpAddr; 2]) -> Self {
        Self { from: Node::Host(from), to: Node::Host(to) }
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    pub fn leads_to(self, next: Self) -> bool {
        self.to == next.from && self.from != next.to
    }

    /// One call neither leaves a node twice nor reaches one twice, unless that node forks it.
    pub fn runs_beside(self, other: Self) -> bool {
        self.from == other.from || self.to == other.to
    }
}
