//! What a record says, in words for a supervisor.

use crate::call::Ending;
use crate::desk::{Act, Actor, Answer, Event, Line, Origin, Record, WatchStep};
use crate::position::headline::Headline;
use crate::position::{Failure, Fix, FixId, Format, LatLon, Watch, words};
use crate::text::{t, tr};

pub fn describe(record: &Record) -> String {
    match &record.event {
        Event::Arrived { origin, .. } => match origin {
            Origin::Feed => t("call arrived").into(),
            Origin::Recording => t("call read from a recording").into(),
            Origin::Report(_) => t("report came, with no call yet").into(),
            Origin::Hand { reason } => {
                tr!("number entered by hand; {}", why(reason.as_deref().unwrap_or_default()))
            }
        },
        Event::Amended { network: Some(network), .. } if record.by == Actor::Pejl => {
            tr!("new settings gave the call to {}", network)
        }
        Event::Amended { setup, .. } => tr!(
            "numbers became known: {}",
            setup.a_number.as_ref().map_or(t("no A-number").into(), |it| it.grouped())
        ),
        Event::Progressed { line: Line::Ringing, .. } => t("ringing").into(),
        Event::Progressed { line: Line::Answered, .. } => t("answered").into(),
        Event::HungUp { ending, .. } => Ending::in_words(ending).unwrap_or(t("hung up").into()),
        Event::Acted { act, .. } => describe_act(act),
        Event::Asked { attempt, trigger, question, .. } => {
            tr!(
                "request {} to {} about {} ({}, {})",
                attempt,
                question.network,
                question.msid,
                trigger.label(),
                question.request_kind.label()
            )
        }
        Event::Deferred { attempt, .. } => tr!("answer {} will be pushed", attempt),
        Event::Answered { attempt, answer, .. } => tr!("answer {}: {}", attempt, outcome(answer)),
        Event::Pushed { occasion, answer, .. } => {
            tr!("report ({}): {}", occasion.label(), outcome(answer))
        }
        Event::Crossed { fix, arcs, .. } => {
            tr!("the arcs of fixes {} cross: {}", words::ids(arcs), fix_in_words(fix))
        }
        Event::Weighed { headline, before, .. } => weighed(headline, *before),
        Event::BetterFix { fix, distance_m: Some(metres), .. } => {
            tr!(
                "alert: fix {} is better, and {} from the point handed over",
                fix,
                words::distance(*metres)
            )
        }
        Event::BetterFix { fix, .. } => {
            tr!("alert: fix {} has come, and none was handed over", fix)
        }
        Event::Watched { step, .. } => match step {
            WatchStep::Start { question, watch: Watch::Movement { seconds }, .. } => {
                tr!("asked {} to report every {} s", question.network, seconds)
            }
            WatchStep::Start { question, watch: Watch::Return, .. } => {
                tr!("asked {} to report when the phone is back", question.network)
            }
            WatchStep::Started { outcome: Ok(_), .. } => t("reporting began").into(),
            WatchStep::Started { outcome: Err(failure), .. } => {
                tr!("reporting was refused: {}", failure.happened())
            }
            WatchStep::Stop { network, .. } => tr!("asked {} to stop reporting", network),
            WatchStep::Stopped { failure: None, .. } => t("reporting stopped").into(),
            WatchStep::Stopped { failure: Some(failure), .. } => {
                tr!("stopping failed: {}", failure.happened())
            }
        },
        Event::ClockSetBack { back, .. } => {
            tr!("our clock went back by {}", words::duration(*back))
        }
        Event::Link { .. } => String::new(),
    }
}

fn weighed(Headline { fix, reason, rival, motion }: &Headline, before: Option<FixId>) -> String {
    let said = if before == Some(*fix) {
        tr!("fix {} stays the best: {}", fix, reason.in_words())
    } else {
        tr!("fix {} becomes the best: {}", fix, reason.in_words())
    };
    let conflict = rival.map(|rival| tr!("fix {} disagrees", rival));
    let motion = motion.map(|motion| tr!("moving {}", motion.in_words()));
    [Some(said), motion, conflict].into_iter().flatten().collect::<Vec<_>>().join("; ")
}

fn describe_act(act: &Act) -> String {
    match act {
        Act::Take => t("took the call").into(),
        Act::Give(desk) => tr!("handed the call to {}", desk),
        Act::Position(_) => t("asked for a position").into(),
        Act::Reason(reason) => tr!("positions a phone that is not calling; {}", why(reason)),
        Act::Repeat(on) => {
            if *on { t("switched repeating on") } else { t("switched repeating off") }.into()
        }
        Act::ChooseNetwork(name) => tr!("chose the network {}", name),
        Act::ChooseFix(Some(fix)) => tr!("chose fix {}", fix),
        Act::ChooseFix(None) => t("left the choice of fix to Pejl").into(),
        Act::StatePlace { at, name, .. } => {
            let place = name.iter().cloned().chain([degrees(*at)]).collect::<Vec<_>>().join(", ");
            tr!("made the caller's word the call's place: {}", place)
        }
        Act::Note(text) => tr!("note: {}", text),
        Act::HandOver { text, .. } => format!("{}:\n{text}", t("handed over")),
        Act::SeeBetterFix => t("saw the better fix").into(),
        Act::SeeHangUp => t("saw the hang-up").into(),
        Act::SeeReturn => t("saw that the phone is back").into(),
        Act::MarkHungUp => t("marked the call as hung up").into(),
        Act::UndoHungUp => t("took back the mark of a hang-up").into(),
        Act::Close => t("closed the call").into(),
        Act::Reopen => t("reopened the call").into(),
    }
}

fn why(reason: &str) -> String {
    if reason.is_empty() { t("NO REASON GIVEN").into() } else { tr!("reason: {}", reason) }
}

fn outcome(answer: &Answer) -> String {
    let said = answer.outcome.as_ref().map_or_else(Failure::happened, |fix| fix_in_words(fix));
    if answer.simulated { format!("{said} ({})", t("EXERCISE")) } else { said }
}

fn fix_in_words(fix: &Fix) -> String {
    tr!(
        "{}, {}, confidence {}, {}",
        degrees(fix.shape.point()),
        words::accuracy(fix.shape.reach_m()),
        words::confidence(fix.confidence),
        words::source(fix)
    )
}

fn degrees(point: LatLon) -> String {
    Format::Degrees.write(point).map(|it| it.to_string()).unwrap_or_default()
}
