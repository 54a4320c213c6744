//! Tries everything that the settings name. It shakes hands with each network, and positions nobody.

mod finding;
mod map;

use std::io;

use jiff::Timestamp;

pub use finding::{Finding, Verdict};

use crate::app::Error;
use crate::call::Network;
use crate::config::Settings;
use crate::journal::{Fault, Store};
use crate::link::tls::Request;
use crate::link::{Connection, Endpoint, Server};
use crate::map::Atlas;
use crate::position::{Cause, Failure};

/// `report` is given each subject's findings as soon as they are known.
pub fn run(
    settings: &Settings,
    atlas: &Atlas,
    mut report: impl FnMut(&str, Vec<Finding>) -> io::Result<()>,
) -> Result<(), Error> {
    let (site, runtime) = (settings.site(), super::runtime()?);
    report("settings", vec![(Verdict::Ok, settings.path().display().to_string())])?;
    if site.networks.is_empty() {
        report(
            "networks",
            vec![(
                Verdict::Note,
                if settings.hall()?.is_some() {
    "there is none, so this desk positions only through the hall; a `pejl serve` needs them"
} else { "there is none, so no call can be positioned; add a [[network]]" }.into(),
            )],
        )?;
    }
    for (network, endpoint) in site.networks.iter().zip(settings.endpoints()) {
        let found = endpoint.map(|endpoint| runtime.block_on(check_network(network, &endpoint)));
        report(&network.name, found.unwrap_or_else(|why| vec![(Verdict::Wrong, why.to_string())]))?;
    }
    report("listener", vec![check_listener(settings)])?;
    report("HEP", check_hep(settings))?;
    report("map", map::findings(&settings.map_files(), atlas))?;
    report("journal", vec![check_journal(settings)])?;
    report("hall", runtime.block_on(check_hall(settings)))?;
    let now = Timestamp::now();
    for expiry in settings.expiries.due(now) {
        let verdict = if expiry.is_valid(now) { Verdict::Note } else { Verdict::Wrong };
        report(&expiry.owner, vec![(verdict, expiry.in_words(now))])?;
    }
    Ok(())
}

async fn try_server(endpoint: &Endpoint, server: &Server) -> Result<Request, Failure> {
    let request = endpoint.reach(server).await?;
    match Connection::new(server, endpoint) {
        Ok(connection) if request != Request::None => {
            connection.certificate_refusal(endpoint).await.map_or(Ok(request), Err)
        }
        _ => Ok(request),
    }
}

async fn check_network(network: &Network, endpoint: &Endpoint) -> Vec<Finding> {
    let mut found = Vec::new();
    for server in endpoint.servers() {
        let (reached, server) =
            (try_server(endpoint, server).await, server.url.origin().ascii_serialization());
        found.push(match reached {
            Ok(Request::Unmet) => (Verdict::Note, format!("{server} answers, but asks for a client certificate; if `pejl locate` is refused, add cert_file and key_file")),
            Ok(_) if endpoint.proxy.is_some() && server.starts_with("http:") => {
                (Verdict::Ok, format!("the proxy for {server} answers"))
            }
            Ok(_) => (Verdict::Ok, format!("{server} answers; `pejl locate` tries the login")),
            Err(failure) => {
                let verdict = if matches!(failure.cause, Cause::Tls(_) | Cause::Http(_)) {
                    Verdict::Wrong
                } else {
                    Verdict::Down
                };
                (
                    verdict,
                    format!(
                        "{server}: {} {}",
                        failure.happened(),
                        failure.evidence().unwrap_or_default()
                    ),
                )
            }
        });
    }
    let notes = [
        (
            network.unencrypted,
            "http:// is unencrypted, so passwords and positions can be read on the way; use https://",
        ),
        (
            endpoint.dialect.is_stop_angle_in_doubt(),
            "confirm with the network whether stopAngle is a \"bearing\" or a \"sweep\", and set stop_angle; until then arcs are drawn both ways",
        ),
        (
            network.stand_in.is_none(),
            "a call with no A-number cannot be positioned; agree on a no_number_msid",
        ),
        (
            network.gt_prefixes.iter().any(|prefix| prefix.digits().starts_with('0')),
            "a GT is international, so a prefix that starts with 0 may never match; write 4670 for 070",
        ),
        (
            network.gt_prefixes.is_empty() && network.plmn.is_empty(),
            "it has no gt_prefixes or plmn, so only an operator can choose it",
        ),
    ];
    found.extend(
        notes
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, note)| (Verdict::Note, note.into())),
    );
    found
}

fn check_listener(settings: &Settings) -> Finding {
    match settings.listener() {
        Err(why) => (Verdict::Wrong, why.to_string()),
        Ok(None) => (Verdict::Note, "nothing listens for HTTP; see [listen]".into()),
        Ok(Some(it)) if it.tls.is_some() => (Verdict::Ok, format!("https://{}", it.address)),
        Ok(Some(it)) if it.address.ip().is_loopback() => {
            (Verdict::Ok, format!("http://{}", it.address))
        }
        Ok(Some(it)) => (
            Verdict::Note,
            format!("http://{} is unencrypted, and open beyond this machine", it.address),
        ),
    }
}

fn check_hep(settings: &Settings) -> Vec<Finding> {
    let hep = match settings.hep() {
        Ok(Some(hep)) => hep,
        Ok(None) => return Vec::new(),
        Err(why) => return vec![(Verdict::Wrong, why.to_string())],
    };
    let mut found = vec![(Verdict::Ok, format!("{} on UDP and TCP", hep.address))];
    let own = hep.address.ip();
    if own.is_loopback() && !hep.admits(own) {
        let note =
            format!("it listens on loopback, and hep_senders shuts out {own}; add that address");
        found.push((Verdict::Note, note));
    }
    if settings.site().called.emergency.is_empty() {
        let note = "every call that is mirrored will be shown and positioned; set emergency_numbers in [signalling]";
        found.push((Verdict::Note, note.into()));
    }
    found
}

fn check_journal(settings: &Settings) -> Finding {
    let path = settings.journal().path;
    match Store::open(&path).map(drop) {
        Ok(()) => (Verdict::Ok, path.display().to_string()),
        Err(Fault::Missing) => (Verdict::Ok, format!("{} will be made", path.display())),
        Err(why) => (Verdict::Down, format!("{}: {why}", path.display())),
    }
}

async fn check_hall(settings: &Settings) -> Vec<Finding> {
    let finding = match settings.hall() {
        Ok(None) => return Vec::new(),
        Err(why) => (Verdict::Wrong, why.to_string()),
        Ok(Some(hall)) => match hall.connect(0).await {
            Err(why) => (Verdict::Down, why.to_string()),
            Ok(nats) => match nats.extent().await.map(|extent| extent.replicas) {
                Ok(replicas) if replicas == hall.replicas => {
                    (Verdict::Ok, format!("NATS answers, and has the stream of {}", hall.name))
                }
                Ok(replicas) => (
                    Verdict::Note,
                    format!(
                        "NATS answers, but its stream has replicas = {replicas} and not {}; `pejl serve` raises that, and never lowers it",
                        hall.replicas
                    ),
                ),
                Err(_) => (
                    Verdict::Note,
                    "NATS answers, but has no stream yet; `pejl serve` makes it".into(),
                ),
            },
        },
    };
    vec![finding]
}
