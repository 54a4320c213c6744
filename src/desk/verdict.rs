//! Which part of a reply is about the caller who was asked for (safety rule 4).

use std::sync::Arc;

use super::{Answer, Call, Question, Reply, Site};
use crate::position::{Address, Cause, Failure, Report, Warning};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Identity {
    Ours,
    /// The report is about a phone that cannot be compared with the caller's, or about none.
    Unknown,
    Another,
}

pub fn judge(site: &Site, call: &Call, question: &Question, reply: Reply) -> Answer {
    let identity = |report: &Report| {
        let Some(subscriber) = &report.subscriber else { return Identity::Unknown };
        match &call.setup.a_number {
            None if subscriber.id == question.msid => Identity::Ours,
            Some(number) if subscriber.is_number => {
                match number.is_written(&subscriber.id, site.home) {
                    Some(true) => Identity::Ours,
                    Some(false) => Identity::Another,
                    None => Identity::Unknown,
                }
            }
            _ => Identity::Unknown,
        }
    };
    let reports = &reply.reports;
    let one_phone = reports.windows(2).all(|pair| pair[0].subscriber == pair[1].subscriber);
    let ours = reports.iter().filter(|report| match identity(report) {
        Identity::Ours => true,
        // Among several phones, one that cannot be identified could be anyone's.
        Identity::Unknown => one_phone,
        Identity::Another => false,
    });
    // A fix before a failure, and the latest of several fixes.
    let chosen = ours.max_by_key(|report| report.outcome.as_ref().ok().map(|fix| fix.time));

    let outcome = match chosen {
        Some(report) => report.outcome.clone().map(|mut fix| {
            if identity(report) == Identity::Unknown {
                let name = report.subscriber.as_ref().map(|subscriber| subscriber.id.clone());
                fix.warnings.insert(0, Warning::Unidentified(name));
            }
            if site.network(&question.network).is_some_and(|network| network.cell_based) {
                fix.warnings.insert(0, Warning::CellDatabase);
            }
            Arc::new(fix)
        }),
        None => Err(match reports.iter().find_map(|report| report.subscriber.as_ref()) {
            Some(other) => Failure::saying(Cause::WrongCaller, format!("it names {}", other.id)),
            None => Cause::Empty.into(),
        }),
    };
    Answer {
        outcome,
        address: chosen.map_or_else(Address::default, |report| report.address.clone()),
        simulated: reply.simulated,
        from_standby: reply.from_standby,
        exchanges: reply.exchanges.into(),
    }
}
