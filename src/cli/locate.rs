//! `pejl locate`: one request, judged by the same desk as a call in the console.

use std::sync::Arc;

use jiff::Timestamp;

use super::Exit;
use super::args::Locate;
use super::output::Output;
use crate::call::{ANumber, Setup, route};
use crate::config::Settings;
use crate::desk::{Act, Command, Desk, Origin, Policy, Site};
use crate::link::Client;
use crate::position::{Report, Subscriber};

const BY: &str = "pejl locate";

pub fn run(args: Locate, settings: &Settings) -> Result<(), Exit> {
    let site = settings.site();
    let typed = Some(&args.number).filter(|number| *number != "none");
    let a_number = typed.map(|number| ANumber::typed(number, site.home)).transpose();
    let a_number =
        a_number.map_err(|why| Exit::misused(format!("{} is no A-number: {why}", args.number)))?;
    let index = choose_network(&args, &site)?;
    let (network, unencrypted) =
        (site.networks[index].name.clone(), site.networks[index].unencrypted);
    let endpoint =
        settings.endpoints().nth(index).ok_or(Exit::misused("there is no such network"))??;
    let client = Client::new(endpoint).map_err(Exit::misused)?;
    let mut output = Output::new(args.output, settings)?;

    let mut desk =
        Desk::new(Arc::new(Site { policy: Policy { automatic: false, ..site.policy }, ..site }));
    let calling = a_number.as_ref().map(|number| number.digits().into());
    let setup = Setup { a_number, calling, gt: args.gt, ..Setup::default() };
    let mut handle = |command| {
        desk.handle(command, Timestamp::now()).map_err(Exit::misused)?;
        desk.open_calls().next().cloned().ok_or(Exit::failed("the desk lost the call"))
    };
    let call = handle(Command::Arrive {
        setup,
        origin: Origin::Hand(BY.into()),
        network: Some(network.clone()),
    })?
    .id;
    let asked = handle(Command::Act { call, by: BY.into(), act: Act::Position })?;
    let question = &asked.attempt(1).ok_or(Exit::failed("nothing was asked"))?.question;
    if unencrypted {
        super::complain(&format!("warning: {network} is asked over http://, which is unencrypted"));
    }
    let runtime = super::runtime()?;
    let reply = runtime.block_on(client.ask(question));
    runtime.shutdown_background();
    let call = handle(Command::Reply { call, attempt: 1, reply })?;

    let answer = call
        .attempt(1)
        .and_then(|attempt| attempt.answer())
        .ok_or(Exit::failed("nothing was answered"))?;
    let report = Report {
        subscriber: Some(Subscriber { id: question.msid.clone(), is_number: true }),
        outcome: answer.outcome.clone().map(Arc::unwrap_or_clone),
        address: answer.address.clone(),
    };
    output.report(
        &report,
        call.headline().map(|headline| call.cautions(headline, Timestamp::now())),
    )?;
    output.finish()?;
    report.outcome.map(drop).map_err(|failure| {
        Exit::failed(format!("no position from {network}: {}", failure.happened()))
    })
}

fn choose_network(args: &Locate, site: &Site) -> Result<usize, Exit> {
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
        Exit::misused(match (&args.network, &args.gt) {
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
