//! One request outside any call, judged by the same desk as a call in the console.

use std::sync::Arc;

use jiff::Timestamp;

use super::{Error, runtime};
use crate::call::{ANumber, Gt, Network, Service, Setup, network_for};
use crate::config::Settings;
use crate::desk::{
    Act, Actor, Arrival, Call, CallId, Command, Desk, MAX_NOTE_CHARS, Origin, Policy, Refusal, Site,
};
use crate::journal::Journal;
use crate::link::{Client, phone};
use crate::position::{Report, RequestKind, Subscriber};
use crate::protocol::mlp::Operation;
use crate::text;

pub struct Locator<'a> {
    settings: &'a Settings,
    pub network: Network,
    gt: Option<Gt>,
    client: Client,
}

/// A request that has been made, and is on its way into the journal.
pub struct Located {
    call: Call,
    network: String,
    msid: String,
    journal: Journal,
}

impl<'a> Locator<'a> {
    /// For the named network, or else the one that the GT picks.
    pub fn new(settings: &'a Settings, named: Option<&str>, gt: Option<Gt>) -> Result<Self, Error> {
        let site = settings.site();
        let index = choose_network(&site, named, gt.as_ref())?;
        let mut endpoint =
            settings.endpoints().nth(index).ok_or(Error::misused("there is no such network"))??;
        // Nothing listens here for an answer that is pushed.
        endpoint.services.retain(|service| *service != Service::Deferred);
        let client = Client::new(endpoint).map_err(Error::misused)?;
        Ok(Self { settings, network: site.networks[index].clone(), gt, client })
    }

    pub fn ask(
        &self,
        a_number: Option<ANumber>,
        request_kind: RequestKind,
        reason: Option<String>,
        warn: fn(&str),
    ) -> Result<Located, Error> {
        let (site, network) = (self.settings.site(), self.network.name.clone());
        let site = Site { policy: Policy { automatic: false, ..site.policy }, ..site };
        let mut desk = Desk::new(Arc::new(site)).passive();
        desk.skip_past((CallId::ONE_OFF.number() + fastrand::u64(..1 << 51)).into());
        let (me, journal) =
            (self.settings.operator(), Journal::share(self.settings.journal().path));
        let mut handle = |by: &Actor, command| {
            let outcome = desk.handle(by, command, Timestamp::now()).map_err(|why| match why {
                Refusal::NoReason => Error::misused(format!("{why}; give --reason")),
                why => Error::misused(why),
            })?;
            journal.append(&outcome.records);
            let call = outcome.call.and_then(|id| desk.call(id));
            call.cloned().ok_or(Error::failed("the desk lost the call"))
        };

        let id = handle(&me, Command::Arrive(self.arrival(a_number, reason)))?.id;
        let asked = handle(&me, Command::Act(id, Act::Position(request_kind)))?;
        let question = asked.attempt(1).and_then(|it| it.question.as_ref());
        let question = question.ok_or(Error::failed("nothing was asked"))?;
        if self.network.unencrypted {
            warn(&format!("warning: {network} is asked over http://, which is unencrypted"));
        }
        let runtime = runtime()?;
        let reply = runtime
            .block_on(self.client.ask(Operation::Locate(phone(question), question.request_kind)));
        runtime.shutdown_background();
        handle(&Actor::Sender(network.clone()), Command::Reply { call: id, attempt: 1, reply })?;
        let call = handle(&me, Command::Act(id, Act::Close))?;
        Ok(Located { call, network, msid: question.msid.clone(), journal })
    }

    fn arrival(&self, a_number: Option<ANumber>, reason: Option<String>) -> Arrival {
        let reason = reason
            .map(|reason| text::excerpt(&reason, MAX_NOTE_CHARS))
            .filter(|reason| !reason.is_empty());
        let calling = a_number.as_ref().map(|number| number.digits().into());
        let setup = Setup { a_number, calling, gt: self.gt.clone(), ..Setup::default() };
        Arrival {
            network: Some(self.network.name.clone()),
            ..Arrival::new(setup, Origin::Hand { reason })
        }
    }
}

impl Located {
    pub fn report(&self) -> Result<Report, Error> {
        let answer =
            self.call.attempt(1).and_then(|attempt| attempt.answer()).ok_or_else(|| {
                Error::failed(format!(
                    "{} would push its answer, which only a console or `pejl serve` can take",
                    self.network
                ))
            })?;
        Ok(Report {
            subscriber: Some(Subscriber { id: self.msid.clone(), is_number: true }),
            address: answer.address.clone(),
            labels: answer.labels.clone(),
            ..answer.outcome.clone().map(Arc::unwrap_or_clone).into()
        })
    }

    /// All that a console would say along with the fix.
    pub fn warnings(&self) -> Option<Vec<String>> {
        self.call.headline().map(|headline| self.call.warnings(headline, Timestamp::now()))
    }

    /// Waits for the journal.
    pub fn close(&self, warn: fn(&str)) {
        if self.journal.close().is_err() {
            let path = self.journal.path.display();
            warn(&format!("warning: this could not be written to the journal {path}"));
        }
    }
}

fn choose_network(site: &Site, named: Option<&str>, gt: Option<&Gt>) -> Result<usize, Error> {
    let routed =
        gt.and_then(|gt| network_for(&site.networks, gt)).map(|network| network.name.as_str());
    let wanted = named.or(routed).map(|name| name.to_lowercase());
    let index =
        site.networks.iter().position(|network| Some(network.name.to_lowercase()) == wanted);
    index.ok_or_else(|| {
        let names = site
            .networks
            .iter()
            .map(|network| network.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        Error::misused(match (named, gt) {
            _ if names.is_empty() => "the settings name no network; add a [[network]]".into(),
            (None, Some(gt)) => format!(
                "no network has a prefix of the GT {gt}; choose one with --network: {names}"
            ),
            (name, _) => {
                format!("no network is named {}; use one of: {names}", name.unwrap_or_default())
            }
        })
    })
}
