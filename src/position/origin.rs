//! Where a fix comes from, in an operator's words and not by the name of its method.

use super::{Fix, Shape, Source};
use crate::text::t;

/// What was measured. The lists of methods are open, so one that is not known claims nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Technique {
    Satellites,
    WiFi,
    Cell,
    Masts,
    Unknown,
}

/// A part of a method's name, in capitals, as MLP, AML and PIDF-LO write it. The first one found counts.
const METHODS: [(&str, Technique); 14] = [
    ("GPS", Technique::Satellites),
    ("GNSS", Technique::Satellites),
    ("GANSS", Technique::Satellites),
    ("WI-FI", Technique::WiFi),
    ("WIFI", Technique::WiFi),
    ("WLAN", Technique::WiFi),
    ("802.11", Technique::WiFi),
    ("OTD", Technique::Masts),
    ("TDOA", Technique::Masts),
    ("FLT", Technique::Masts),
    ("RFPM", Technique::Masts),
    ("TRIANGULATION", Technique::Masts),
    ("CELL", Technique::Cell),
    ("CID", Technique::Cell),
];

impl Fix {
    /// "the phone's own GPS", "from the mast's cell".
    pub fn origin(&self) -> &'static str {
        self.origin_long_and_short()[0]
    }

    /// For a column: 12 characters at most.
    pub fn origin_label(&self) -> &'static str {
        self.origin_long_and_short()[1]
    }

    fn origin_long_and_short(&self) -> [&'static str; 2] {
        use Source::{Aml, Caller, Crossing, Ecall, Network, Sip};
        match (self.source, self.technique()) {
            (Aml | Sip, Technique::Satellites) => [t("the phone's own GPS"), t("phone's GPS")],
            (Aml | Sip, Technique::WiFi) => [t("from Wi-Fi near the phone"), t("phone, Wi-Fi")],
            (Aml | Sip, _) => [t("the phone's own fix"), t("phone")],
            (Network, Technique::Satellites) => {
                [t("the phone's GPS, via the network"), t("network GPS")]
            }
            (Network, Technique::Cell) => [t("from the mast's cell"), t("mast's cell")],
            (Network, Technique::Masts) => [t("measured from several masts"), t("masts")],
            (Network, _) => [t("from the mobile network"), t("network")],
            (Ecall, _) => [t("the vehicle's own fix"), t("vehicle")],
            (Crossing, _) => [t("crossing arcs"), t("crossing")],
            (Caller, _) => [t("stated by the caller"), t("caller")],
        }
    }

    fn technique(&self) -> Technique {
        let method = self.method.as_deref().unwrap_or_default().to_uppercase();
        match METHODS.iter().find(|(part, _)| method.contains(part)) {
            Some((_, technique)) => *technique,
            None if matches!(self.shape, Shape::Arc { .. }) => Technique::Cell,
            None => Technique::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::position::samples::{VAXHOLM, arc, circle};

    #[test]
    fn a_method_is_told_by_what_it_measures_and_an_unknown_one_claims_nothing() {
        let origin = |source, method: &str| {
            Fix { source, method: Some(method.into()), ..circle(VAXHOLM, 50.0).into() }.origin()
        };
        for method in ["E-OTD", "OTDOA", "U-TDOA", "AFLT", "RFPM"] {
            assert_eq!(origin(Source::Network, method), "measured from several masts");
        }
        assert_eq!(origin(Source::Network, "A-GPS"), "the phone's GPS, via the network");
        assert_eq!(origin(Source::Network, "ECID"), "from the mast's cell");
        assert_eq!(origin(Source::Network, "OTHER"), "from the mobile network");
        assert_eq!(origin(Source::Sip, "gps"), "the phone's own GPS");
        assert_eq!(origin(Source::Aml, "FUSED"), "the phone's own fix");
        assert_eq!(Fix::from(arc()).origin(), "from the mast's cell");
    }
}
