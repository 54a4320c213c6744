//! Which part of a reply is about the caller who was asked for (safety rule 4).

use std::sync::Arc;

use super::{Answer, Attempt, Call, Desk, Event, Push, Question, Reply, Site};
use crate::position::{Cause, Failure, Fix, Labels, Report, RequestKind, Warning};

/// Further than this from the middle of the desk's country, a position is in doubt.
const FAR_M: f64 = 1_500_000.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Identity {
    Ours,
    /// The report is about a phone that cannot be compared with the caller's, or about none.
    Unknown,
    Another,
}

impl From<Option<bool>> for Identity {
    fn from(is_ours: Option<bool>) -> Self {
        is_ours.map_or(Self::Unknown, |is_ours| if is_ours { Self::Ours } else { Self::Another })
    }
}

impl Desk {
    /// Nothing, if the attempt has had its answer.
    pub(super) fn answering(&self, asked: &Call, open: &Attempt, reply: Reply) -> Option<Event> {
        let question = open.question.as_ref().filter(|_| open.answered.is_none())?;
        let (call, attempt) = (asked.id, open.number);
        Some(match reply.ticket {
            Some(ticket) if reply.reports.is_empty() => {
                Event::Deferred { call, attempt, ticket, exchanges: reply.exchanges }
            }
            _ => Event::Answered {
                call,
                attempt,
                answer: self.with_clock(
                    answer_to(&self.site, asked, question, reply),
                    Some(&question.network),
                ),
            },
        })
    }

    pub(super) fn failing(&self, call: &Call, attempt: &Attempt, cause: Cause) -> Option<Event> {
        let reports = vec![Failure::from(cause).into()];
        self.answering(call, attempt, Reply { reports, ..Reply::default() })
    }
}

fn answer_to(site: &Site, call: &Call, question: &Question, reply: Reply) -> Answer {
    let network = site.network(&question.network);
    // A stand-in names nobody, so only the GT beside it can tell the server which call is meant.
    let names_the_call =
        question.is_imei || question.gt.is_some() && network.is_some_and(|it| !it.is_sent_no_gt);
    let identity = |report: &Report| {
        let Some(subscriber) = &report.subscriber else { return Identity::Unknown };
        match &call.setup.a_number {
            None if subscriber.id == question.msid && names_the_call => Identity::Ours,
            None if question.is_imei => match Labels::read_imei(&subscriber.id) {
                Some(imei) if imei == question.msid => Identity::Ours,
                _ if report.labels.imei.as_ref().is_some_and(|imei| *imei != question.msid) => {
                    Identity::Another
                }
                _ => Identity::Unknown,
            },
            Some(number) if subscriber.is_number => {
                number.is_written(&subscriber.id, site.home).into()
            }
            _ => call.labels.compare(&report.labels).filter(|_| !subscriber.is_number).into(),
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
            if network.is_some_and(|network| network.cell_based) {
                fix.warnings.insert(0, Warning::CellDatabase);
            }
            match question.request_kind {
                RequestKind::LastKnown => fix.warnings.insert(0, Warning::LastKnown),
                RequestKind::Initial => fix.warnings.insert(0, Warning::Initial),
                RequestKind::Current | RequestKind::Quick | RequestKind::Precise => {}
            }
            checked(site, fix)
        }),
        None => Err(match reports.iter().find_map(|report| report.subscriber.as_ref()) {
            Some(other) => Failure::saying(Cause::WrongCaller, format!("it names {}", other.id)),
            None => Cause::Empty.into(),
        }),
    };
    Answer {
        outcome,
        address: chosen.map(|report| report.address.clone()).unwrap_or_default(),
        labels: chosen
            .filter(|report| identity(report) == Identity::Ours)
            .map(|report| report.labels.clone())
            .unwrap_or_default(),
        circumstances: None,
        simulated: reply.simulated,
        from_standby: reply.from_standby,
        clock_ahead: None,
        exchanges: reply.exchanges.into(),
    }
}

/// A pushed position, whose call has been found already.
pub fn accept(site: &Site, Push { report, simulated, exchange, .. }: Push) -> Answer {
    let Report { outcome, address, labels, circumstances, .. } = report;
    Answer {
        outcome: outcome.map(|fix| checked(site, fix)),
        address,
        labels,
        circumstances: (!circumstances.is_empty()).then(|| circumstances.into()),
        simulated,
        from_standby: false,
        clock_ahead: None,
        exchanges: [exchange].into(),
    }
}

/// Swapped axes or a lost sign give a place that is valid, and far away.
fn checked(site: &Site, mut fix: Fix) -> Arc<Fix> {
    let metres = site
        .middle
        .map(|middle| middle.distance_to(fix.shape.point()))
        .filter(|metres| *metres > FAR_M);
    fix.warnings.splice(
        ..0,
        metres.map(|metres| Warning::FarAway { km: (metres / 1e5).round() as u32 * 100 }),
    );
    // One that is handed in again has been checked before.
    fix.warnings.dedup();
    Arc::new(fix)
}
