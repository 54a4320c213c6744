//! The access log.

use super::*;
use crate::call::ANumber;
use crate::desk::tests::operator;

#[test]
fn an_access_is_found_by_call_number_time_and_reader_and_outlives_a_purge() {
    let mut desk = TestDesk::new();
    let calls = [NUMBER, "46701740606"].map(|number| work(&mut desk, number, "-"));
    calls.iter().for_each(|call| desk.act(*call, Act::Close));
    let (_folder, mut store) = Folder::holding(&desk.records);
    let hows = |store: &Store, query: AccessQuery| -> Vec<String> {
        store.accesses(&query, 9).unwrap().into_iter().map(|(_, access)| access.how).collect()
    };
    assert!(hows(&store, AccessQuery::default()).is_empty());

    let export = Access::new(&operator("office"), "export csv", desk.now);
    calls.iter().for_each(|call| store.log_access(&export, &[*call]).unwrap());
    desk.wait(60);
    store.log_access(&Access::new(&operator("desk 3"), "show", desk.now), &calls[..1]).unwrap();

    let all = AccessQuery::default;
    let number = ANumber::international("46701740606").ok();
    assert_eq!(
        hows(&store, AccessQuery { by: Some("kim".into()), ..all() }),
        ["show", "export csv"]
    );
    assert_eq!(hows(&store, AccessQuery { by: Some("office".into()), ..all() }), ["export csv"]);
    assert_eq!(hows(&store, AccessQuery { since: Some(desk.now), ..all() }), ["show"]);
    assert_eq!(hows(&store, AccessQuery { number, ..all() }), ["export csv"]);

    store.erase(&calls, &by_kim()).unwrap();
    let left = store.accesses(&AccessQuery { call: Some(calls[1]), ..all() }, 9).unwrap();
    let [(key, access)] = &left[..] else { panic!("{left:?}") };
    assert_eq!((access, store.accessed(*key).unwrap()), (&export, vec![calls[1], calls[0]]));
}
