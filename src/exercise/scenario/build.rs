//! Checks a scenario file, and fills in what it leaves to chance.

use std::ops::Range;

use fastrand::Rng;
use jiff::SignedDuration;
use toml::Spanned;

use super::file::{CallTable, File, NetworkTable};
use super::time::Time;
use super::{Caller, Expect, Handset, Hint, Kind, Method, Operator, Outage, Route, Scenario};
use crate::call::{ANumber, CountryCode, Network, Service};
use crate::desk::Policy;
use crate::map::{Atlas, NotOnePlace};
use crate::position::LatLon;
use crate::protocol::mlp::{Dialect, Profile, StopAngle};
use crate::text::{self, Mistake, Source};

const MAX_CALLS: usize = 2_000;
const MAX_NETWORKS: usize = 8;
const MAX_PLACES: usize = 50;
const MAX_CHARS: usize = 300;
const USUAL_LENGTH: f64 = 90.0;
/// Brisker than on a real desk, so that a minute shows a whole call.
const USUAL_REPEAT: f64 = 10.0;
const TIMEOUT: SignedDuration = SignedDuration::from_secs(12);

pub fn build(source: &Source, atlas: &Atlas) -> Result<Scenario, Mistake> {
    let file: File = source.parse()?;
    let name = source.path.file_stem().unwrap_or_default().to_string_lossy();
    let line = |words: &str| text::excerpt(words, MAX_CHARS);
    let repeat = match &file.repeat {
        Some(time) if time.get_ref().0 < 1.0 => {
            return Err(source.at(time.span(), "repeat after 1 second at the least"));
        }
        time => time.as_ref().map_or(USUAL_REPEAT, |time| time.get_ref().0),
    };
    let mut scenario = Scenario {
        name: text::excerpt(&name, 60),
        title: line(file.title.as_deref().unwrap_or(&name)),
        summary: line(&file.summary),
        seed: file.seed.cast_unsigned(),
        policy: Policy {
            automatic: file.automatic.unwrap_or(true),
            repeat: SignedDuration::from_secs(repeat as i64),
            timeout: TIMEOUT,
            ..Policy::default()
        },
        networks: Vec::new(),
        callers: Vec::new(),
        outages: Vec::new(),
        hints: hints(&file.hint, source)?,
    };
    let usual = NetworkTable {
        name: "Telia".into(),
        gt_prefix: None,
        kind: Kind::default(),
        profile: Profile::default(),
        services: vec![],
        reports: false,
    };
    let usual = file.network.is_empty().then(|| Spanned::new(0..0, usual));
    for table in file.network.iter().chain(&usual) {
        let operator =
            operator(table.get_ref(), &scenario).map_err(|why| source.at(table.span(), why))?;
        scenario.networks.push(operator);
    }
    let builder = Builder { source, atlas };
    for table in &file.outage {
        let network = builder.network(&table.network, &scenario)?.unwrap_or(0);
        scenario.outages.push(Outage {
            network,
            at: table.at.0,
            lasts: table.lasts.0,
            kind: table.kind,
        });
    }
    file.call
        .iter()
        .try_for_each(|table| builder.add_calls(table.get_ref(), table.span(), &mut scenario))?;
    if scenario.callers.is_empty() {
        return Err(source.at(0..0, "nobody calls; add a [[call]] with a place"));
    }
    scenario.callers.sort_by(|a, b| a.at.total_cmp(&b.at));
    Ok(scenario)
}

fn hints(tables: &[Spanned<Hint>], source: &Source) -> Result<Vec<Hint>, Mistake> {
    let mut hints: Vec<Hint> = Vec::new();
    let mut latest = 0.0;
    for table in tables {
        let (hint, mistake) = (table.get_ref(), |remedy| Err(source.at(table.span(), remedy)));
        match hint.at {
            Some(Time(at)) if at < latest => {
                return mistake("put the hints in the order of their times");
            }
            Some(Time(at)) => latest = at,
            None if hints.last().is_some_and(|before| before.until.is_none()) => {
                return mistake(
                    "this hint is never shown; add at here, or until to the one before",
                );
            }
            None => {}
        }
        hints.push(Hint { text: text::excerpt(&hint.text, MAX_CHARS), ..*hint });
    }
    Ok(hints)
}

fn operator(table: &NetworkTable, scenario: &Scenario) -> Result<Operator, String> {
    let (index, name) = (scenario.networks.len(), text::excerpt(&table.name, 20));
    let prefix = table
        .gt_prefix
        .clone()
        .map_or_else(|| format!("4670{}", 50 + 5 * index).parse(), Ok)
        .map_err(|why| why.to_string())?;
    let is_alike = |other: &Operator| {
        other.network.name.eq_ignore_ascii_case(&name)
            || other.network.gt_prefixes.iter().any(|it| {
                it.digits().starts_with(prefix.digits()) || prefix.digits().starts_with(it.digits())
            })
    };
    if index >= MAX_NETWORKS
        || name.is_empty()
        || prefix.digits().len() > 9
        || scenario.networks.iter().any(is_alike)
    {
        return Err(format!(
            "give at most {MAX_NETWORKS} networks, each with a name and a gt_prefix of its own, of up to 9 digits"
        ));
    }
    let is_cell = table.kind == Kind::Cell;
    if is_cell
        && (table.profile != Profile::Ss636394
            || table
                .services
                .iter()
                .any(|it| matches!(it, Service::Tracking | Service::Availability)))
    {
        return Err("a cell database knows only the GT, so it needs the ss636394 profile and cannot follow a phone; remove that".into());
    }
    let network = Network {
        name,
        gt_prefixes: vec![prefix],
        plmn: Vec::new(),
        stand_in: is_cell.then(|| "0".into()),
        cell_based: is_cell,
        is_sent_no_gt: table.profile != Profile::Ss636394,
        unencrypted: false,
        services: table.services.clone(),
    };
    let stop_angle = Some(if is_cell { StopAngle::Bearing } else { StopAngle::Sweep });
    let dialect = Dialect {
        profile: table.profile,
        stop_angle,
        minor_version: network.offers(Service::Deferred).then_some(4),
    };
    Ok(Operator { network, kind: table.kind, dialect, reports: table.reports })
}

/// An ordinary caller, with a number from the range that is set aside for fiction.
pub fn anyone(scenario: &Scenario, at: f64, route: Route, network: usize) -> Caller {
    let index = scenario.callers.len();
    let mut rng = Rng::with_seed(scenario.seed ^ (index as u64) << 32);
    let operator = &scenario.networks[network];
    let prefix = &operator.network.gt_prefixes[0];
    let rest = if operator.kind == Kind::Cell {
        format!("62{:05}", 17_328 + index)
    } else {
        "00111".into()
    };
    let mut around = |least: f64, most: f64| {
        route.start.travel(rng.f64() * 360.0, least + rng.f64() * (most - least))
    };
    Caller {
        at,
        lasts: USUAL_LENGTH,
        number: ANumber::international(&format!("467017406{:02}", 99 - index % 90)).ok(),
        imei: format!("004999010{:05}", index + 1),
        is_restricted: false,
        network,
        gt: format!("{prefix}{rest}").parse().unwrap_or(prefix.clone()),
        sends_gt: true,
        methods: vec![Method::Arc, Method::EOtd, Method::AGps],
        masts: vec![around(900.0, 3_000.0)],
        last_seen: around(3_000.0, 8_000.0),
        route,
        handset: None,
        handset_after: None,
        vehicle: Vec::new(),
        absent_for: 0.0,
        says: Vec::new(),
        colleague_after: None,
        expect: Expect::default(),
    }
}

struct Builder<'a> {
    source: &'a Source,
    atlas: &'a Atlas,
}

impl Builder<'_> {
    fn add_calls(
        &self,
        table: &CallTable,
        span: Range<usize>,
        scenario: &mut Scenario,
    ) -> Result<(), Mistake> {
        let count = self
            .within(
                &table.count,
                1..=MAX_CALLS.saturating_sub(scenario.callers.len()),
                "a scenario has 1 to 2,000 calls; change count",
            )?
            .unwrap_or(1);
        let spread_m = self
            .within(&table.spread_m, 0.0..=500_000.0, "give 0 to 500000 metres")?
            .unwrap_or(0.0);
        if scenario.callers.len() >= MAX_CALLS {
            return Err(self.source.at(span, "a scenario has at most 2,000 calls; remove some"));
        }
        let (route, network) = (self.route(table, span)?, self.network(&table.network, scenario)?);
        let [last_seen, handset] = [&table.last_seen, &table.handset_place]
            .map(|named| named.as_ref().map(|it| self.place(it)).transpose());
        let (masts, last_seen, handset) = (self.masts(table)?, last_seen?, handset?);
        let number = table.number.as_ref().map(|typed| match typed.get_ref().as_str() {
            "none" => Ok(None),
            digits => ANumber::typed(digits, CountryCode::default()).map(Some).map_err(|why| {
                self.source.at(typed.span(), format!("{why}; \"none\" is a phone with no SIM"))
            }),
        });
        let (number, mut rng) =
            (number.transpose()?, Rng::with_seed(scenario.seed ^ scenario.callers.len() as u64));
        let mut at = table.at.map_or(0.0, |time| time.0);
        for turn in 0..count {
            let (way, metres) = (rng.f64() * 360.0, spread_m * rng.f64().sqrt());
            let moved =
                |place: &LatLon| if spread_m > 0.0 { place.travel(way, metres) } else { *place };
            let route = Route {
                start: moved(&route.start),
                onward: route.onward.iter().map(moved).collect(),
                ..route
            };
            let usual =
                anyone(scenario, at, route, network.unwrap_or(turn % scenario.networks.len()));
            scenario.callers.push(Caller {
                lasts: table.lasts.map_or(usual.lasts, |time| time.0),
                number: number.clone().unwrap_or(usual.number),
                is_restricted: table.restricted,
                sends_gt: table.gt.unwrap_or(true),
                methods: if table.methods.is_empty() {
                    usual.methods
                } else {
                    table.methods.clone()
                },
                masts: if masts.is_empty() { usual.masts } else { masts.clone() },
                last_seen: last_seen.unwrap_or(usual.last_seen),
                handset:
                    handset
                        .map(Handset::Misplaced)
                        .or((table.handset || table.handset_after.is_some())
                            .then_some(Handset::Honest)),
                handset_after: table.handset_after.map(|time| time.0),
                vehicle: table.vehicle.0.clone(),
                absent_for: table.absent_for.map_or(0.0, |time| time.0),
                // In a crowd, each says one of the lines.
                says: if count > 1 {
                    lines(table.says.iter().cycle().nth(turn))
                } else {
                    lines(&table.says)
                },
                colleague_after: table.colleague_after.map(|time| time.0),
                expect: table.expect,
                ..usual
            });
            at += table.every.map_or(10.0, |time| time.0) * (0.5 + rng.f64());
        }
        Ok(())
    }

    fn route(&self, table: &CallTable, span: Range<usize>) -> Result<Route, Mistake> {
        let named: Vec<_> = table.place.iter().chain(&table.route).collect();
        if !(1..=MAX_PLACES).contains(&named.len()) {
            return Err(self.source.at(span, format!("say where the caller is: place = \"Vaxholm\", or a route of up to {MAX_PLACES} places")));
        }
        let mut places =
            named.into_iter().map(|it| self.place(it)).collect::<Result<Vec<_>, _>>()?;
        let speed_kmh =
            self.within(&table.speed_kmh, 0.1..=400.0, "give a speed of 0.1 to 400 km/h")?;
        if let Some(speed) = table.speed_kmh.as_ref().filter(|_| places.len() == 1) {
            return Err(self.source.at(speed.span(), "a speed needs somewhere to go; add a route"));
        }
        Ok(Route {
            start: places.remove(0),
            onward: places,
            speed_m_s: speed_kmh.unwrap_or(50.0) / 3.6,
        })
    }

    fn masts(&self, table: &CallTable) -> Result<Vec<LatLon>, Mistake> {
        let named = || table.mast.iter().chain(&table.masts);
        match named().nth(MAX_PLACES) {
            Some(extra) => {
                Err(self.source.at(extra.span(), format!("give at most {MAX_PLACES} masts")))
            }
            None => named().map(|it| self.place(it)).collect(),
        }
    }

    /// A guess would put the truth in the wrong place, so a name must fit one place exactly.
    fn place(&self, named: &Spanned<String>) -> Result<LatLon, Mistake> {
        match self.atlas.only_place(named.get_ref()) {
            Ok(at) => Ok(at),
            Err(NotOnePlace::Unknown(why)) => Err(self.source.at(named.span(), why)),
            Err(NotOnePlace::Readings(found)) => {
                let readings = found
                    .iter()
                    .map(|it| format!("{} is \"{:.4}, {:.4}\"", it.reading, it.at.lat, it.at.lon));
                Err(self.source.at(
                    named.span(),
                    format!(
                        "this is not the name of exactly one place; add its town, or write its coordinates: {}",
                        readings.collect::<Vec<_>>().join("; ")
                    ),
                ))
            }
        }
    }

    fn network(
        &self,
        named: &Option<Spanned<String>>,
        scenario: &Scenario,
    ) -> Result<Option<usize>, Mistake> {
        let names = || scenario.networks.iter().map(|operator| operator.network.name.as_str());
        let find = |named: &Spanned<String>| {
            let index =
                names().position(|name| name.to_lowercase() == named.get_ref().to_lowercase());
            index.ok_or_else(|| {
                self.source.at(
                    named.span(),
                    format!(
                        "no [[network]] has this name; use one of: {}",
                        names().collect::<Vec<_>>().join(", ")
                    ),
                )
            })
        };
        named.as_ref().map(find).transpose()
    }

    fn within<T: PartialOrd + Copy>(
        &self,
        given: &Option<Spanned<T>>,
        range: std::ops::RangeInclusive<T>,
        remedy: &str,
    ) -> Result<Option<T>, Mistake> {
        match given {
            Some(value) if !range.contains(value.get_ref()) => {
                Err(self.source.at(value.span(), remedy))
            }
            _ => Ok(given.as_ref().map(|value| *value.get_ref())),
        }
    }
}

/// A line may start with its time, "0:20 …". Without one, it comes 10 seconds after the last.
fn lines<'a>(says: impl IntoIterator<Item = &'a String>) -> Vec<(f64, String)> {
    let timed = says.into_iter().scan(-10.0, |last, line| {
        let stated =
            line.split_once(' ').and_then(|(time, words)| Some((Time::read(time)?, words)));
        let (at, words) = stated.unwrap_or((*last + 10.0, line));
        *last = at;
        Some((at, text::excerpt(words, MAX_CHARS)))
    });
    timed.collect()
}
