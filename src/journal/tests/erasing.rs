//! What is erased stays erased.

use super::*;
use crate::call::ANumber;
use crate::position::RequestKind;

const PRIVATE: &str = "46701740666";

/// A journal with one closed call, and the desk that has closed it.
fn with_closed_call() -> (Folder, Store, TestDesk, CallId) {
    let mut desk = TestDesk::new();
    let call = work(&mut desk, PRIVATE, "a private matter");
    desk.act(call, Act::Close);
    let (folder, store) = Folder::holding(&std::mem::take(&mut desk.records));
    (folder, store, desk, call)
}

fn has_trace(folder: &Folder) -> bool {
    let holds = |bytes: &[u8], text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
    folder
        .files()
        .iter()
        .any(|(_, bytes)| holds(bytes, "1740666") || holds(bytes, "private matter"))
}

fn reopen(store: &mut Store, desk: &mut TestDesk, call: CallId) {
    desk.act(call, Act::Reopen);
    desk.act(call, Act::Position(RequestKind::Current));
    store.write(&appended(&desk.records)).unwrap();
}

#[test]
fn a_purge_leaves_no_trace_in_any_file_and_spares_open_calls() {
    let (folder, mut store, mut desk, gone) = with_closed_call();
    let open = work(&mut desk, NUMBER, "-");
    store.write(&appended(&desk.records)).unwrap();
    assert!(has_trace(&folder));

    assert_eq!(store.erasable(&Query::default()).unwrap(), (vec![gone], 1));
    store.erase(&[gone], &by_kim()).unwrap();
    store.compact().unwrap();
    assert!(!has_trace(&folder));
    assert_eq!(found(&store, &Query::default()), [open]);
    assert_eq!(store.last_purge().unwrap(), Some((by_kim(), 1)));
}

#[test]
fn an_erased_call_cannot_be_written_again_and_its_id_is_not_given_again() {
    let (folder, mut store, mut desk, call) = with_closed_call();
    store.erase(&[call], &by_kim()).unwrap();
    store.compact().unwrap();
    reopen(&mut store, &mut desk, call);
    assert!(!has_trace(&folder));
    assert_eq!(store.restore(desk.now).unwrap().last_id, call);
}

#[test]
fn a_call_that_is_reopened_while_the_question_waits_is_spared() {
    let (_folder, mut store, mut desk, call) = with_closed_call();
    let (closed, _) = store.erasable(&Query::default()).unwrap();
    reopen(&mut store, &mut desk, call);
    assert_eq!(store.erase(&closed, &by_kim()).unwrap(), [call]);
    assert_eq!(found(&store, &Query::default()), [call]);
}

/// An earlier release wrote the rest of a call that was reopened after its purge.
#[test]
fn the_remnant_of_a_purged_call_can_be_erased_by_its_number() {
    let (_, _, mut desk, call) = with_closed_call();
    let (folder, mut store) = Folder::holding(&[]);
    reopen(&mut store, &mut desk, call);
    assert!(has_trace(&folder));

    let of = |number| Query { number: ANumber::international(number).ok(), ..Query::default() };
    let too_early = Query { until: Some(jiff::Timestamp::UNIX_EPOCH), ..of(PRIVATE) };
    for (query, calls) in [(Query::default(), 1), (of(PRIVATE), 1), (of(NUMBER), 0), (too_early, 0)]
    {
        assert_eq!(store.erasable(&query).unwrap(), (vec![call; calls], 0), "{query:?}");
    }
    store.erase(&[call], &by_kim()).unwrap();
    store.compact().unwrap();
    assert!(!has_trace(&folder));
}
