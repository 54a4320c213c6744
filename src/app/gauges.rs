//! The metrics of what no link knows: the process, its journal, its hall, settings and certificates.

use jiff::Timestamp;

use super::RunningDesk;
use super::reload::Reloader;
use crate::console::Reloaded;
use crate::desk::Health;
use crate::files;
use crate::hall::{self, HallLink};
use crate::journal::Journal;
use crate::link::metrics::Gauges;
use crate::link::tls::Expiries;

pub fn add(desk: &RunningDesk, journal: &Journal, hall: Option<HallLink>, reloader: &Reloader) {
    let (engine, journal, started) = (desk.engine.clone(), journal.path.clone(), Timestamp::now());
    let (expiries, reloaded) = (reloader.expiries.subscribe(), reloader.latest.subscribe());
    desk.metrics.add_source(move |gauges| {
        let version = [("version", env!("CARGO_PKG_VERSION"))];
        gauges.set("pejl_build_info", "Always 1, with the version.", &version, 1);
        gauges.set(
            "pejl_start_time_seconds",
            "When this process started.",
            &[],
            started.as_second() as f64,
        );

        let sizes = ["", "-wal"]
            .map(|it| files::with_suffix(&journal, it).metadata().map_or(0, |it| it.len()));
        gauges.set(
            "pejl_journal_size_bytes",
            "The journal, with SQLite's log.",
            &[],
            (sizes[0] + sizes[1]) as f64,
        );

        of_settings(*reloaded.borrow(), gauges);
        of_certificates(&expiries.borrow(), gauges);
        if let Some(hall) = &hall {
            let health = engine.desk().health().clone();
            of_hall(hall, &health, gauges);
        }
    });
}

fn of_settings(latest: Reloaded, gauges: &mut Gauges) {
    gauges.set(
        "pejl_settings_valid",
        "0 while the latest reload has been refused.",
        &[],
        latest != Reloaded::Not,
    );
    gauges.set(
        "pejl_settings_restart_needed",
        "1 if the latest reload changed what only a restart can.",
        &[],
        latest == Reloaded::InPart,
    );
}

fn of_certificates(expiries: &Expiries, gauges: &mut Gauges) {
    let due = expiries.due(Timestamp::now()).len() as f64;
    gauges.set(
        "pejl_certificates_expiring",
        "Certificates that are not valid, or expire within 30 days.",
        &[],
        due,
    );
    for expiry in expiries.all() {
        gauges.set(
            "pejl_certificate_expiry_timestamp_seconds",
            "When the first certificate of a file or a server expires.",
            &[("owner", &expiry.owner), ("source", expiry.source)],
            expiry.at.as_second() as f64,
        );
    }
}

fn of_hall(link: &HallLink, health: &Health, gauges: &mut Gauges) {
    let works = |name| health.feeds().find(|(it, _)| *it == name).map(|(_, state)| state.is_ok());
    gauges.set(
        "pejl_hall_connected",
        "0 while this server is cut off from its hall.",
        &[],
        works(hall::NAME).unwrap_or(true),
    );
    gauges.set("pejl_hall_leading", "1 while this server leads its hall.", &[], link.is_leading());
    gauges.set("pejl_hall_desks", "Desks that are in the hall.", &[], health.desks().len() as f64);
    gauges.set(
        "pejl_hall_stream_up",
        "0 while NATS refuses the stream's settings.",
        &[],
        works(hall::STREAM).unwrap_or(true),
    );
    if let Some(works) = works(hall::STANDBY) {
        gauges.set(
            "pejl_hall_standby_up",
            "0 while the second server is gone, or has a fault.",
            &[],
            works,
        );
    }
}
