//! Gives the desk the positions that a call has brought with it.

use crate::desk::{CallId, Command, Exchange, Push};
use crate::position::Report;
use crate::protocol::signalling::Attachment;

pub fn pushes(call: CallId, attachment: &Attachment) -> Vec<Command> {
    let exchange = Exchange::pushed("SIP", attachment.as_text());
    // Of two that are alike in all else, the later is shown.
    attachment
        .reports()
        .into_iter()
        .rev()
        .map(|report| push(call, report, exchange.clone()))
        .collect()
}

pub fn push(call: CallId, report: Report, exchange: Exchange) -> Command {
    let simulated = report.is_simulated();
    let push = Push {
        report,
        call: Some(call),
        id: None,
        network: None,
        ticket: None,
        simulated,
        exchange,
    };
    Command::Push(push.into())
}
