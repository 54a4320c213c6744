//! What a network says about one phone: a fix or why there is none, and perhaps an address.

use serde::{Deserialize, Serialize};

use super::{Failure, Fix};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub subscriber: Option<Subscriber>,
    pub outcome: Result<Fix, Failure>,
    pub address: Address,
}

/// MLP's `msid`, as it was sent.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subscriber {
    pub id: String,
    /// False for an IMSI, an IMEI, an encrypted identity and the like.
    pub is_number: bool,
}

/// ETSI's `caller_location`, or MLP's `civicloc`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Address {
    pub name: Option<String>,
    pub lines: Vec<String>,
}

impl Address {
    /// The name and the lines in one row, if there are any.
    pub fn in_words(&self) -> Option<String> {
        let parts: Vec<&str> = self.name.iter().chain(&self.lines).map(String::as_str).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        Self { subscriber: None, outcome: Err(failure), address: Address::default() }
    }
}
