//! `pejl locate`: one request, judged by the same desk as a call in the console.

use std::sync::Arc;

use jiff::Timestamp;

use super::args::Locate;
use super::output::Output;
use super::prompt;
use crate::app::Error;
use crate::call::{ANumber, Service, Setup, route};
use crate::config::Settings;
use crate::desk::{
    Act, Actor, Arrival, CallId, Command, Desk, MAX_NOTE_CHARS, Origin, Policy, Refusal, Site,
};
use crate::journal::Journal;
use crate::link::Client;
use crate::position::{Report, Subscriber};
use crate::protocol::mlp::Errand;
use crate::text;

pub fn run(args: Locate, settings: &Settings) -> Result<(), Error> {
    let site = settings.site();
    let typed = Some(&args.number).filter(|number| *number != "none");
    let a_number = typed.map(|number| ANumber::typed(number, site.home)).transpose();
    let a_number =
        a_number.map_err(|why| Error::misused(format!("{} is no A-number: {why}", args.number)))?;
    let index = choose_network(&args, &site)?;
    let (network, unencrypted) =
        (site.networks[index].name.clone(), site.networks[index].unencrypted);
    let mut endpoint =
        settings.endpoints().nth(index).ok_or(Error::misused("there is no such network"))??;
    // Nothing listens here for an answer that is pushed.
    endpoint.services.retain(|service| *service != Service::Deferred);
    let client = Client::new(endpoint).map_err(Error::misused)?;
    let mut output = Output::new(args.output, settings)?;
    let reason = args
        .reason
        .map_or_else(|| prompt::ask("Why is this phone positioned?"), |given| Ok(Some(given)))?;
    let reason = reason
        .map(|reason| text::excerpt(&reason, MAX_NOTE_CHARS))
        .filter(|reason| !reason.is_empty());

    let mut desk =
        Desk::new(Arc::new(Site { policy: Policy { automatic: false, ..site.policy }, ..site }))
            .passive();
    desk.skip_past((CallId::ONE_OFF.number() + fastrand::u64(..1 << 51)).into());
    let (me, journal) = (settings.operator(), Journal::share(settings.journal().path));
    let mut handle = |by: &Actor, command| {
        let outcome = desk.handle(by, command, Timestamp::now()).map_err(|why| match why {
            Refusal::NoReason => Error::misused(format!("{why}; give --reason")),
            why => Error::misused(why),
        })?;
        journal.keep(&outcome.records);
        outcome
            .call
            .and_then(|id| desk.call(id))
            .cloned()
            .ok_or(Error::failed("the desk lost the call"))
    };
    let calling = a_number.as_ref().map(|number| number.digits().into());
    let arrival = Arrival::new(
        Setup { a_number, calling, gt: args.gt, ..Setup::default() },
        Origin::Hand { reason },
    );
    let id =
        handle(&me, Command::Arrive(Arrival { network: Some(network.clone()), ..arrival }))?.id;
    let asked = handle(&me, Command::Act(id, Act::Position(args.ask)))?;
    let question = asked
        .attempt(1)
        .and_then(|it| it.question.as_ref())
        .ok_or(Error::failed("nothing was asked"))?;
    if unencrypted {
        super::warn(&format!("warning: {network} is asked over http://, which is unencrypted"));
    }
    let runtime = crate::app::runtime()?;
    let reply =
        runtime.block_on(client.ask(Errand::Locate(crate::link::phone(question), question.wish)));
    runtime.shutdown_background();
    handle(&Actor::Sender(network.clone()), Command::Reply { call: id, attempt: 1, reply })?;
    let call = handle(&me, Command::Act(id, Act::Close))?;

    let deferred = || {
        Error::failed(format!(
            "{network} would push its answer, which only a console or `pejl serve` can take"
        ))
    };
    let printed =
        call.attempt(1).and_then(|attempt| attempt.answer()).ok_or_else(deferred).and_then(
            |answer| {
                let report = Report {
                    subscriber: Some(Subscriber { id: question.msid.clone(), is_number: true }),
                    address: answer.address.clone(),
                    labels: answer.labels.clone(),
                    ..answer.outcome.clone().map(Arc::unwrap_or_clone).into()
                };
                output.report(
                    &report,
                    call.headline().map(|headline| call.cautions(headline, Timestamp::now())),
                )?;
                output.finish()?;
                report.outcome.map(drop).map_err(|failure| {
                    Error::failed(format!("no position from {network}: {}", failure.happened()))
                })
            },
        );
    if !journal.flush() {
        super::warn(&format!(
            "warning: this could not be written to the journal {}",
            journal.path.display()
        ));
    }
    printed
}

fn choose_network(args: &Locate, site: &Site) -> Result<usize, Error> {
    let routed =
        args.gt.as_ref().and_then(|gt| route(&site.networks, gt)).map(|network| &network.name);
    let wanted = args.network.as_ref().or(routed).map(|name| name.to_lowercase());
    let index =
        site.networks.iter().position(|network| Some(network.name.to_lowercase()) == wanted);
    index.ok_or_else(|| {
        let names = site
            .networks
            .iter()
            .map(|network| network.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        Error::misused(match (&args.network, &args.gt) {
            _ if names.is_empty() => "the settings name no network; add a [[network]]".into(),
            (None, Some(gt)) => format!(
                "no network has a prefix of the GT {gt}; choose one with --network: {names}"
            ),
            (name, _) => format!(
                "no network is named {}; use one of: {names}",
                name.as_deref().unwrap_or_default()
            ),
        })
    })
}
