//! What the simulation is too short for, or has no part for: age, and the first release.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use crate::call::{Digest, Ending, Leg, MessageTime, Setup};
use crate::desk::tests::{NUMBER, TELIA, TestDesk, operator, sighted, site};
use crate::desk::{Act, Actor, Arrival, Command, Desk, Event, Heard, Origin, Record, Stamp};
use crate::hall::entry::{Entry, Snapshot, Term};
use crate::hall::member::{Effect, Identity, Input, Joined, Member, Message, Now, Stored};
use crate::journal::{Change, Unsettled};

const RETENTION: Duration = Duration::from_hours(48);

fn server() -> Identity {
    Identity::Server { site: site().into(), has_standby: true }
}

fn at(wall: Timestamp) -> Now {
    Now { wall, uptime: Duration::ZERO }
}

/// A stream whose leader has this desk.
fn stream_of(hall: &TestDesk, term: Term) -> Joined {
    let entries = [Entry::of_snapshot(Snapshot::of(&hall.state)), Entry::of(hall.records.clone())];
    let stored = |(entry, sequence): (Entry, u64)| Stored {
        sequence,
        entry: entry.in_term(term),
        earlier: Vec::new(),
    };
    Joined {
        entries: entries.into_iter().zip(1..).map(stored).collect(),
        last_sequence: 2,
        ..Joined::default()
    }
}

fn member_of(joined: Joined, identity: Identity, now: Timestamp) -> Member {
    let stored = (Desk::new(site().into()), Unsettled::default());
    let mut member = Member::new(identity, RETENTION, stored, 1, at(now));
    member.handle(Input::Joined(joined.into()), at(now));
    member
}

fn handed_in(member: &mut Member) -> Vec<Heard> {
    let inputs = member.effects().into_iter().flat_map(|effect| match effect {
        Effect::Send(Message::HandIn(batch)) => batch.inputs,
        _ => Vec::new(),
    });
    inputs.collect()
}

#[test]
fn a_call_that_is_older_than_the_stream_keeps_is_not_handed_in() {
    let hall = TestDesk::new();
    let mut joined = stream_of(&hall, Term(1));
    for hours in [47, 49] {
        let mut earlier = TestDesk::new();
        earlier.now -= SignedDuration::from_hours(hours);
        let call = earlier.ring(NUMBER, TELIA);
        let [kept, recorded] = [0, 100].map(|kind| Stamp(kind + hours as u64));
        let arrival = Command::Arrive(Arrival::new(Setup::default(), Origin::Feed));
        joined.unsettled.heard.push(Heard::new(kept, earlier.now, Actor::Pejl, arrival, None));
        joined
            .journal
            .get_or_insert_default()
            .insert(call, vec![Record { stamp: Some(recorded), ..earlier.records[0].clone() }]);
    }
    let inputs = handed_in(&mut member_of(joined, server(), hall.now));
    assert_eq!(Vec::from_iter(inputs.iter().map(|heard| heard.stamp)), [Stamp(147), Stamp(47)]);
}

#[test]
fn a_release_waits_for_its_call_for_a_quarter_of_an_hour() {
    let hall = TestDesk::new();
    let mut joined = stream_of(&hall, Term(1));
    for minutes in [14, 16] {
        let (heard, release) = (
            hall.now - SignedDuration::from_mins(minutes),
            Command::HangUp(7.into(), Ending::HungUp),
        );
        joined.unsettled.heard.push(Heard::new(
            Stamp(minutes as u64),
            heard,
            Actor::Pejl,
            release,
            None,
        ));
    }
    let mut member = member_of(joined, server(), hall.now);
    assert_eq!(handed_in(&mut member), []);
    let second = Duration::from_secs(1);
    member.handle(Input::Tick, Now { wall: hall.now + second, uptime: second });
    let given_up = member.effects().into_iter().filter_map(|effect| match effect {
        Effect::Journal(Change::Settle(stamp)) => Some(stamp),
        _ => None,
    });
    assert_eq!(Vec::from_iter(given_up), [Stamp(16)]);
}

#[test]
fn a_server_takes_the_lead_at_once_from_the_first_release_and_from_no_other() {
    let hall = TestDesk::new();
    let claims = |term| {
        let effects = member_of(stream_of(&hall, term), server(), hall.now).effects();
        effects.iter().any(|effect| matches!(effect, Effect::Append(..)))
    };
    assert_eq!([Term::FIRST_RELEASE, Term(1)].map(claims), [true, false]);
}

#[test]
fn a_desk_gives_its_commands_to_a_leader_of_the_first_release_in_that_ones_way() {
    let mut hall = TestDesk::new();
    let call = hall.ring(NUMBER, TELIA);
    let joined = stream_of(&hall, Term::FIRST_RELEASE);
    let mut desk = member_of(joined, Identity::Desk("desk 3".into()), hall.now);
    let (stamp, _) = desk.hear(&operator("desk 3"), Command::Act(call, Act::Take), at(hall.now));
    let is_asked =
        |effect: &Effect| matches!(effect, Effect::AskFirstRelease(it) if it[0].stamp == stamp);
    assert!(desk.effects().iter().any(is_asked));
}

#[test]
fn rule_6_two_calls_that_the_hall_had_told_apart_are_handed_in_apart() {
    let (mut before, mut joined) = (TestDesk::new(), stream_of(&TestDesk::new(), Term(1)));
    let start = sighted(NUMBER, Leg::Dialog(Digest::of(&[])), MessageTime::read_at(before.now));
    let first = before.send(Command::Arrive(start.clone())).unwrap();
    let second =
        before.send(Command::Arrive(Arrival { other_than: vec![first], ..start })).unwrap();
    let arrivals = before.records.iter().filter(|it| matches!(it.event, Event::Arrived { .. }));
    let stamped =
        arrivals.zip(1..).map(|(it, n)| vec![Record { stamp: Some(Stamp(n)), ..it.clone() }]);
    joined.journal = Some([first, second].into_iter().zip(stamped).collect());

    let mut hall = Desk::new(site().into());
    for heard in handed_in(&mut member_of(joined, server(), before.now)) {
        hall.take_in(&heard, before.now).unwrap();
    }
    assert_eq!(hall.open_calls().len(), 2);
}

#[test]
fn a_closed_call_that_retention_has_erased_leaves_every_desk() {
    let mut hall = TestDesk::new();
    let [open, closed] = [NUMBER, "46701740606"].map(|number| hall.ring(number, TELIA));
    hall.act(closed, Act::Close);
    let mut member = member_of(stream_of(&hall, Term::FIRST_RELEASE), server(), hall.now);
    let mut sequence = 2;
    let mut append_all = |member: &mut Member| {
        while member.effects().iter().any(|it| matches!(it, Effect::Append(..))) {
            sequence += 1;
            member.handle(Input::Appended(Ok(sequence)), at(hall.now));
        }
    };
    append_all(&mut member);
    assert!(member.is_leading() && member.desk().call(closed).is_some());

    member.handle(Input::Erased([open, closed].into()), at(hall.now));
    append_all(&mut member);
    assert_eq!([open, closed].map(|call| member.desk().call(call).is_some()), [true, false]);
}
