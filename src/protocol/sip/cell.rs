//! The cell in `P-Access-Network-Info` (RFC 7913) and `Cellular-Network-Info`.

use super::Sip;
use crate::call::{Cell, GivenBy};
use crate::text;

/// The hex digits of the area and of the cell. Only the total length tells how long the MNC is.
type Layout = (usize, usize);

/// The start of an access type, its everyday name, and each layout of its cell identity.
const RADIOS: [(&str, &str, &[Layout]); 6] = [
    ("3GPP-E-UTRAN", "4G", &[(4, 7), (6, 7)]),
    ("3GPP-NR", "5G", &[(6, 9)]),
    ("3GPP-UTRAN", "3G", &[(4, 7)]),
    ("3GPP-GERAN", "2G", &[(4, 4)]),
    ("IEEE-802.11", "Wi-Fi", &[]),
    ("3GPP-WLAN", "Wi-Fi", &[]),
];

impl Sip<'_> {
    pub(super) fn cell(&self) -> Option<Cell> {
        let entries = |header| self.headers.all(header).flat_map(|value| value.split(','));
        let serving = entries("P-Access-Network-Info").filter_map(read).max_by_key(Cell::trust)?;
        let last_seen =
            || entries("Cellular-Network-Info").filter_map(read).find(|it| it.plmn.is_some());
        let hint = serving.plmn.is_none().then(last_seen).flatten();
        Some(hint.map_or(serving, |cell| Cell { given_by: GivenBy::LastSeen, ..cell }))
    }
}

fn read(entry: &str) -> Option<Cell> {
    let mut fields = entry.split(';').map(|field| field.trim_ascii().trim_matches('"'));
    let kind = fields.next().filter(|kind| !kind.is_empty())?;
    let starts =
        |start: &str| kind.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start));
    let (_, radio, layouts) =
        RADIOS.into_iter().find(|(start, ..)| starts(start)).unwrap_or(("", kind, &[]));
    let is_networks = fields.clone().any(|field| field.eq_ignore_ascii_case("network-provided"));
    let identity = fields.find_map(|field| {
        let (name, value) = field.split_once('=')?;
        let names_cell = ["utran-cell-id-3gpp", "cgi-3gpp"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name.trim_ascii()));
        names_cell.then(|| value.trim_matches([' ', '"']))
    });
    let unsplit = Cell {
        radio: Some(text::excerpt(radio, 24)),
        id: identity.map(|identity| text::excerpt(identity, 32)),
        given_by: if is_networks { GivenBy::Network } else { GivenBy::Handset },
        ..Cell::default()
    };
    let split = |&(area, cell): &Layout| {
        let identity = identity.filter(|it| it.bytes().all(|b| b.is_ascii_hexdigit()))?;
        let (code, rest) = identity.split_at(identity.len().checked_sub(area + cell)?);
        let [area, id] = [&rest[..area], &rest[area..]].map(|hex| Some(hex.to_ascii_lowercase()));
        Some(Cell { plmn: Some(code.parse().ok()?), area, id, ..unsplit.clone() })
    };
    Some(layouts.iter().find_map(split).unwrap_or(unsplit))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(headers: &str) -> String {
        let invite =
            format!("INVITE sip:112@x SIP/2.0\r\nP-Access-Network-Info: {headers}\r\n\r\n");
        Sip::read(invite.as_bytes()).unwrap().cell().unwrap().in_words()
    }

    #[test]
    fn each_radio_has_its_own_layout_and_the_length_tells_the_mnc() {
        for (entry, words) in [
            (
                "3GPP-E-UTRAN-TDD; utran-cell-id-3gpp=240070001000A00B",
                "4G 240-07, area 0001, cell 000a00b",
            ),
            (
                "3gpp-e-utran;utran-cell-id-3gpp=\"3102600001000a00b\"",
                "4G 310-260, area 0001, cell 000a00b",
            ),
            (
                "3GPP-NR-FDD;utran-cell-id-3gpp=2400100000100000a00b",
                "5G 240-01, area 000001, cell 00000a00b",
            ),
            ("3GPP-GERAN;cgi-3gpp=240240001000a", "2G 240-24, area 0001, cell 000a"),
            ("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=24001abc", "4G, cell 24001abc"),
            ("IEEE-802.11n;i-wlan-node-id=020000000001", "Wi-Fi"),
        ] {
            assert_eq!(cell(&format!("{entry};network-provided")), words);
        }
    }

    #[test]
    fn rule_4_the_networks_word_outranks_the_handsets() {
        let (own, theirs) = (
            "3GPP-GERAN;cgi-3gpp=240010001000a",
            "3GPP-GERAN;network-provided;cgi-3gpp=240070001000a",
        );
        assert_eq!(cell(own), "2G 240-01, area 0001, cell 000a, says the handset");
        for both in
            [format!("{theirs}, {own}"), format!("{own}\r\nP-Access-Network-Info: {theirs}")]
        {
            assert_eq!(cell(&both), "2G 240-07, area 0001, cell 000a");
        }
        let on_wifi = cell(&format!("3GPP-WLAN\r\nCellular-Network-Info: {own};cell-info-age=60"));
        assert_eq!(
            on_wifi,
            "2G 240-01, area 0001, cell 000a, the last one seen; the call is on Wi-Fi"
        );
    }
}
