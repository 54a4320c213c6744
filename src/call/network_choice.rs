//! A mobile network as the desk knows it, and the choice of one by GT or by cell.

use serde::{Deserialize, Serialize};

use super::{Gt, Plmn};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Network {
    pub name: String,
    pub gt_prefixes: Vec<Gt>,
    /// The codes of its cells. Networks that share masts share a code.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plmn: Vec<Plmn>,
    /// What this network has agreed to take in place of a missing A-number (SS 636394 7.5.1).
    pub stand_in: Option<String>,
    /// It looks up the cell named in the GT, and so never follows a caller (ITS 19 6.8).
    pub cell_based: bool,
    /// Its profile has no place for the GT.
    #[serde(default)]
    pub is_sent_no_gt: bool,
    /// It is reached without TLS.
    pub unencrypted: bool,
    pub services: Vec<Service>,
}

/// A part of MLP beyond the emergency request, which is used only where a site switches it on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Service {
    /// Ask with `slir`, in place of `eme_lir`.
    Standard,
    /// Have each answer pushed.
    Deferred,
    /// Have positions pushed at intervals, in place of repeating.
    Tracking,
    /// Be told when an absent phone is back.
    Availability,
    /// Let the operator ask for a quick, precise, last known or initial position.
    Choices,
    /// Use the server's `sessionid` in place of the password.
    Session,
}

impl Service {
    pub fn needs_push(self) -> bool {
        matches!(self, Self::Deferred | Self::Tracking | Self::Availability)
    }
}

impl Network {
    pub fn offers(&self, service: Service) -> bool {
        self.services.contains(&service)
    }

    /// The GT as this network's longest matching series and the rest.
    pub fn split<'a>(&self, gt: &'a Gt) -> Option<(&'a str, &'a str)> {
        let series = self.gt_prefixes.iter().map(Gt::digits);
        let longest =
            series.filter(|series| gt.digits().starts_with(series)).map(str::len).max()?;
        gt.digits().split_at_checked(longest)
    }
}

/// The network that the GT names, or else each that has the cell's code. The A-number has no say:
/// numbers are ported, and they roam.
pub fn networks_for<'a>(
    networks: &'a [Network],
    gt: Option<&Gt>,
    plmn: Option<&Plmn>,
) -> Vec<&'a Network> {
    let has_code = |network: &&Network| plmn.is_some_and(|code| network.plmn.contains(code));
    match gt.and_then(|gt| network_for(networks, gt)) {
        Some(network) => vec![network],
        None => networks.iter().filter(has_code).collect(),
    }
}

/// The network with the longest matching prefix.
pub fn network_for<'a>(networks: &'a [Network], gt: &Gt) -> Option<&'a Network> {
    let matches = networks.iter().filter_map(|network| Some((network.split(gt)?.0.len(), network)));
    matches.max_by_key(|(length, _)| *length).map(|(_, network)| network)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_prefix_wins_whatever_the_order() {
        let network = |name: &str, prefix: &str| Network {
            name: name.into(),
            gt_prefixes: vec![prefix.parse().unwrap()],
            ..Network::default()
        };
        let networks = [network("Wide", "4670"), network("Telia", "467050"), network("All", "46")];
        let chosen =
            |gt: &str| network_for(&networks, &gt.parse().unwrap()).map(|n| n.name.as_str());
        assert_eq!(chosen("46705000111"), Some("Telia"));
        assert_eq!(chosen("467075620173281"), Some("Wide"));
        assert_eq!(chosen("4"), None);
        assert_eq!(networks[1].split(&"46705000111".parse().unwrap()), Some(("467050", "00111")));
    }
}
