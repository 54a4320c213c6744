//! `[[network]]` and `[[outage]]`.

use super::fields::{Field, Table};
use crate::call::{Gt, Network, Service};
use crate::exercise::scenario::{Kind, Operator, Outage, Scenario};
use crate::protocol::mlp::{Dialect, Profile, StopAngle};
use crate::text;

const MAX_NETWORKS: usize = 8;
const MAX_PREFIX_DIGITS: usize = 9;

/// There is always one.
pub fn operators(fields: Vec<Field>) -> Vec<Operator> {
    let mut all = Vec::new();
    for field in fields {
        all.extend(field.table(|table| read_operator(table, &all)));
    }
    if all.is_empty() {
        let usual =
            |prefix| operator("Telia".into(), prefix, Kind::default(), Profile::default(), vec![]);
        all.extend(made_up_prefix(0).map(usual));
    }
    all
}

/// One with a mistake is kept where it can be, so that its calls are not blamed too.
fn read_operator(table: &Table, others: &[Operator]) -> Option<Operator> {
    let refuse = |remedy: &str| table.field.refuse::<()>(remedy);
    table.need(&["name"], "a network needs a name");
    let name = table.read("name", Field::text).map(|name| text::excerpt(&name, 20));
    let prefix = table.read("gt_prefix", |field| {
        let prefix = field
            .as_written()?
            .parse()
            .ok()
            .filter(|it: &Gt| it.digits().len() <= MAX_PREFIX_DIGITS);
        prefix.or_else(|| field.refuse(format!("a gt_prefix is up to {MAX_PREFIX_DIGITS} digits")))
    });
    let kind = table.read("kind", Field::word).unwrap_or_default();
    let profile = table.read("profile", Field::word).unwrap_or_default();
    let services = Vec::from_iter(table.list("services").into_iter().filter_map(Field::word));
    let reports = table.read("reports", Field::flag).unwrap_or(false);

    if others.len() >= MAX_NETWORKS {
        return table.field.refuse(format!("a scenario has at most {MAX_NETWORKS} networks"));
    }
    let (name, prefix) = (name?, prefix.or(made_up_prefix(others.len()))?);
    if name.is_empty() || others.iter().any(|it| it.network.name.eq_ignore_ascii_case(&name)) {
        refuse("give each network a name of its own");
    }
    let overlaps = |it: &Gt| {
        it.digits().starts_with(prefix.digits()) || prefix.digits().starts_with(it.digits())
    };
    if others.iter().flat_map(|it| &it.network.gt_prefixes).any(overlaps) {
        refuse("give each network a gt_prefix of its own, which no other's begins with");
    }
    let follows = services.iter().any(|it| matches!(it, Service::Tracking | Service::Availability));
    if kind == Kind::Cell && (profile != Profile::Ss636394 || follows) {
        refuse(
            "a cell database knows only the GT, so it needs the ss636394 profile and cannot follow a phone; remove that",
        );
    }
    Some(Operator { reports, ..operator(name, prefix, kind, profile, services) })
}

fn made_up_prefix(index: usize) -> Option<Gt> {
    format!("4670{}", 50 + 5 * index).parse().ok()
}

fn operator(
    name: String,
    prefix: Gt,
    kind: Kind,
    profile: Profile,
    services: Vec<Service>,
) -> Operator {
    let is_cell = kind == Kind::Cell;
    let network = Network {
        name,
        gt_prefixes: vec![prefix],
        plmn: Vec::new(),
        stand_in: is_cell.then(|| "0".into()),
        cell_based: is_cell,
        is_sent_no_gt: profile != Profile::Ss636394,
        unencrypted: false,
        services,
    };
    let stop_angle = Some(if is_cell { StopAngle::Bearing } else { StopAngle::Sweep });
    let minor_version = network.offers(Service::Deferred).then_some(4);
    Operator {
        network,
        kind,
        dialect: Dialect { profile, stop_angle, minor_version },
        reports: false,
    }
}

pub fn outage(table: &Table, scenario: &Scenario) -> Option<Outage> {
    table.need(&["at"], "say when the outage begins, such as at = 30");
    table.need(&["lasts"], "say how long the outage is, such as lasts = 45");
    let network = table.read("network", |field| index_of(field, &scenario.networks)).unwrap_or(0);
    let [at, lasts] = ["at", "lasts"].map(|key| table.read(key, Field::time));
    let kind = table.read("kind", Field::word).unwrap_or_default();
    if !scenario.callers.is_empty() && at? > scenario.length() {
        table.field.warn("this outage begins after the last call has ended");
    }
    Some(Outage { network, at: at?, lasts: lasts?, kind, is_injected: false })
}

pub fn index_of(named: Field, operators: &[Operator]) -> Option<usize> {
    let names = Vec::from_iter(operators.iter().map(|operator| operator.network.name.as_str()));
    let wanted = named.as_written()?.to_lowercase();
    let index = names.iter().position(|name| name.to_lowercase() == wanted);
    index.or_else(|| {
        named.refuse(format!("no [[network]] has this name; use one of: {}", names.join(", ")))
    })
}
