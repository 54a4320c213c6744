//! Finds the names of datums and grids around a coordinate. A name that is given is obeyed.

use super::typography::split_digits;
use super::unreadable::{Unreadable, quoted};
use crate::position::Grid;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum System {
    /// WGS 84, or a datum within a metre of it.
    Wgs84,
    /// Without a zone: its degrees, or any of its grids.
    Sweref99,
    Utm,
    Grid(Grid),
    Unknown,
    /// A caption, which says nothing of the system.
    Any,
}

/// A space within a name stands for any of [`GAP`], or for nothing.
const NAMES: [(System, &str); 9] = [
    (System::Wgs84, "WGS 84|WGS 1984|CRS WGS 84|ETRS 89|EUREF 89"),
    (System::Sweref99, "SWEREF|SWEREF 99"),
    (System::Utm, "UTM|MGRS"),
    (System::Grid(Grid::Sweref99Tm), "SWEREF TM|SWEREF 99 TM"),
    (
        System::Grid(Grid::Rt90),
        "RT 90|RT 90 2 5 GON V|RT 90 2 5 GON W|RT 90 2 5 GON VÄST|RT 90 2 5 GON V 0 15",
    ),
    (System::Grid(Grid::British), "BRITISH GRID|BRITTISKT NÄT|BRITTISKT NAT|OSGB|OSGB 36|BNG"),
    (System::Grid(Grid::Polish), "PL 1992|POLISH PL 1992|POLSKT PL 1992|PUWG 1992"),
    (
        System::Unknown,
        "ED 50|NAD 27|NAD 83|WGS 72|RT 38|KKJ|GCJ 02|PULKOVO|TOKYO|RT 90 0 GON|RT 90 5 GON|\
         RT 90 7 5 GON|RT 90 2 5 GON O|RT 90 2 5 GON Ö",
    ),
    (
        System::Any,
        "POSITION|POS|PLATS|LOCATION|KOORDINAT|KOORDINATER|COORDINATE|COORDINATES|COORDS|GPS|\
         DATUM|ZON|ZONE|PLUS CODE|PLUS KOD|NMEA|ISO 6709",
    ),
];
const GAP: [char; 6] = [' ', '-', '_', '.', ',', ':'];
/// What may be left at either end of a coordinate when the names are gone.
pub const PUNCTUATION: [char; 6] = [' ', ';', ':', ',', '=', '.'];

/// The systems that a text names, each as it was spelt.
#[derive(Debug, Default)]
pub struct Named(Vec<(System, String)>);

impl Named {
    /// The names in plain text, and the text with a semicolon in the place of each.
    pub fn take(text: &str) -> Result<(Self, String), Unreadable> {
        let (mut named, mut kept, mut rest) = (Self::default(), String::new(), text);
        while let Some(first) = rest.chars().next() {
            // ISO 6709 puts its datum straight after the last digit.
            let starts_word = !kept.ends_with(char::is_alphanumeric) || rest.starts_with("CRS");
            let Some((system, after)) = starts_word.then(|| name_at(rest)).flatten() else {
                kept.push(first);
                rest = &rest[first.len_utf8()..];
                continue;
            };
            let spelt = quoted(&rest[..rest.len() - after.len()]);
            match system {
                System::Unknown => return Err(Unreadable::UnknownSystem(spelt)),
                System::Any => {}
                _ => named.0.push((system, spelt)),
            }
            kept.push(';');
            rest = after;
        }
        Ok((named, kept))
    }

    pub fn allows_degrees(&self) -> bool {
        self.0.iter().all(|(system, _)| matches!(system, System::Wgs84 | System::Sweref99))
    }

    pub fn allows(&self, grid: Grid) -> bool {
        self.0.iter().all(|(system, _)| match (system, grid) {
            (System::Grid(named), _) => *named == grid,
            (_, Grid::Utm { .. }) => true,
            (System::Sweref99, Grid::Sweref99Tm | Grid::Sweref99Local(_)) => true,
            _ => false,
        })
    }

    /// The one grid that the names leave.
    pub fn grid(&self) -> Option<Grid> {
        self.0.iter().find_map(|(system, _)| match system {
            System::Grid(grid) if self.allows(*grid) => Some(*grid),
            _ => None,
        })
    }

    /// The refusal for figures that do not fit the names, if there are any names.
    pub fn misfit(&self) -> Option<Unreadable> {
        let names: Vec<&str> = self.0.iter().map(|(_, spelt)| spelt.as_str()).collect();
        (!names.is_empty()).then(|| Unreadable::NotIn(names.join(" + ")))
    }

    /// For the forms that are always in WGS 84.
    pub fn require_degrees(&self) -> Result<(), Unreadable> {
        self.misfit().filter(|_| !self.allows_degrees()).map_or(Ok(()), Err)
    }
}

/// The longest name at the start of the text, and what follows it.
fn name_at(text: &str) -> Option<(System, &str)> {
    let listed = NAMES.iter().flat_map(|(system, names)| {
        names.split('|').filter_map(|name| Some((*system, after_name(text, name)?)))
    });
    let zones = Grid::local_zones().filter_map(|grid| {
        let zone = grid.name().strip_prefix("SWEREF 99")?;
        let after =
            after_name(text, grid.name()).or_else(|| after_name(text, &format!("SWEREF{zone}")))?;
        Some((System::Grid(grid), after))
    });
    listed.chain(zones).chain(epsg_at(text)).min_by_key(|(_, after)| after.len())
}

fn epsg_at(text: &str) -> Option<(System, &str)> {
    let (code, after) = split_digits(after_name(text, "EPSG")?.trim_start_matches(GAP));
    let system = match code.parse().ok()? {
        4326 | 4979 | 4258 | 4619 => System::Wgs84,
        code => Grid::from_epsg(code).map_or(System::Unknown, System::Grid),
    };
    Some((system, after))
}

fn after_name<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let mut parts = name.split(' ');
    let first = text.strip_prefix(parts.next()?)?;
    let after =
        parts.try_fold(first, |rest, part| rest.trim_start_matches(GAP).strip_prefix(part))?;
    let goes_on = |kind: fn(char) -> bool| name.ends_with(kind) && after.starts_with(kind);
    (!goes_on(char::is_alphabetic) && !goes_on(char::is_numeric)).then_some(after)
}
