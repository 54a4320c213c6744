//! What a record says, in words for a supervisor.

use crate::call::Ending;
use crate::desk::{Act, Answer, Event, Line, Origin, Record, WatchStep};
use crate::position::{Format, Watch, words};

pub fn story(record: &Record) -> String {
    match &record.event {
        Event::Arrived { origin, .. } => match origin {
            Origin::Feed => "call arrived".into(),
            Origin::Recording => "call read from a recording".into(),
            Origin::Report(_) => "report came, with no call yet".into(),
            Origin::Hand { reason } => {
                format!("number entered by hand; {}", why(reason.as_deref().unwrap_or_default()))
            }
        },
        Event::Amended { setup, .. } => format!(
            "numbers became known: {}",
            setup.a_number.as_ref().map_or("no A-number".into(), |it| it.grouped())
        ),
        Event::Progressed { line: Line::Ringing, .. } => "ringing".into(),
        Event::Progressed { line: Line::Answered, .. } => "answered".into(),
        Event::HungUp { ending, .. } => Ending::in_words(ending).unwrap_or("hung up".into()),
        Event::Acted { act, .. } => deed(act),
        Event::Asked { attempt, trigger, question, .. } => {
            format!(
                "request {attempt} to {} about {} ({}, {})",
                question.network,
                question.msid,
                trigger.label(),
                question.wish.label()
            )
        }
        Event::Deferred { attempt, .. } => format!("answer {attempt} will be pushed"),
        Event::Answered { attempt, answer, .. } => format!("answer {attempt}: {}", outcome(answer)),
        Event::Pushed { occasion, answer, .. } => {
            format!("report ({}): {}", occasion.label(), outcome(answer))
        }
        Event::Watched { step, .. } => match step {
            WatchStep::Start { question, watch: Watch::Movement { seconds }, .. } => {
                format!("asked {} to report every {seconds} s", question.network)
            }
            WatchStep::Start { question, watch: Watch::Return, .. } => {
                format!("asked {} to report when the phone is back", question.network)
            }
            WatchStep::Started { outcome: Ok(_), .. } => "reporting began".into(),
            WatchStep::Started { outcome: Err(failure), .. } => {
                format!("reporting was refused: {}", failure.happened())
            }
            WatchStep::Stop { network, .. } => format!("asked {network} to stop reporting"),
            WatchStep::Stopped { failure: None, .. } => "reporting stopped".into(),
            WatchStep::Stopped { failure: Some(failure), .. } => {
                format!("stopping failed: {}", failure.happened())
            }
        },
        Event::Link { .. } => String::new(),
    }
}

fn deed(act: &Act) -> String {
    match act {
        Act::Take => "took the call".into(),
        Act::Give(desk) => format!("handed the call to {desk}"),
        Act::Position(_) => "asked for a position".into(),
        Act::Reason(reason) => format!("positions a phone that is not calling; {}", why(reason)),
        Act::Repeat(on) => format!("switched repeating {}", if *on { "on" } else { "off" }),
        Act::ChooseNetwork(name) => format!("chose the network {name}"),
        Act::ChooseFix(Some(attempt)) => format!("chose fix {attempt}"),
        Act::ChooseFix(None) => "left the choice of fix to Pejl".into(),
        Act::Note(text) => format!("note: {text}"),
        Act::HandOver { text, .. } => format!("handed over:\n{text}"),
        Act::MarkHungUp => "marked the call as hung up".into(),
        Act::Close => "closed the call".into(),
        Act::Reopen => "reopened the call".into(),
    }
}

fn why(reason: &str) -> String {
    if reason.is_empty() { "NO REASON GIVEN".into() } else { format!("reason: {reason}") }
}

fn outcome(answer: &Answer) -> String {
    let said = match &answer.outcome {
        Ok(fix) => {
            let place = Format::Degrees
                .write(fix.shape.point())
                .map(|it| it.to_string())
                .unwrap_or_default();
            format!(
                "{place}, {}, confidence {}, {}",
                words::accuracy(fix.shape.reach_m()),
                words::confidence(fix.confidence),
                words::source(fix)
            )
        }
        Err(failure) => failure.happened(),
    };
    if answer.simulated { format!("{said} (EXERCISE)") } else { said }
}
