//! Files as they are handed over, and when their certificates expire.

use jiff::Timestamp;
use p12_keystore::{EncryptionAlgorithm, KeyStore, KeyStoreEntry, PrivateKey, PrivateKeyChain};

use super::identity::BadIdentity;
use super::samples::{Sample, authority, server};
use super::*;
use crate::text::Secret;

/// A root, an intermediate, and a server's own.
fn chain() -> [Sample; 3] {
    let root = authority("Root").self_signed();
    let middle = authority("Issuing").signed_by(&root);
    let own = server().signed_by(&middle);
    [root, middle, own]
}

fn pkcs12([root, middle, own]: &[Sample; 3], cipher: EncryptionAlgorithm) -> Vec<u8> {
    let chain = [own, root, middle].map(|it| p12_keystore::Certificate::from_der(&it.der).unwrap());
    let key = PrivateKey::from_der(&own.pair.serialize_der()).unwrap();
    let mut store = KeyStore::new();
    store.add_entry("desk", KeyStoreEntry::PrivateKeyChain(PrivateKeyChain::new("1", key, chain)));
    let writer = store.writer("hemligt").encryption_algorithm(cipher);
    writer.encryption_iterations(2).mac_iterations(2).write().unwrap()
}

#[test]
fn a_chain_is_put_in_order_from_any_order() {
    let [root, middle, own] = chain();
    let ordered = [&own, &middle, &root].map(|it| it.der.clone());
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let pem = order.map(|index| [&root, &middle, &own][index].pem.as_str()).concat();
        let given = certificates(pem.as_bytes()).unwrap();
        assert_eq!(Identity::new(&given, &own.key()).unwrap().chain(), ordered);
        assert_eq!(pin(pem.as_bytes()).unwrap(), own.der);
    }
    let stranger = server().self_signed();
    assert_eq!(Identity::new(&ordered.into(), &stranger.key()).unwrap_err(), BadIdentity::Mismatch);
    assert_eq!(pin((own.pem + &stranger.pem).as_bytes()), Err(BadFile::SeveralPins(2)));
}

#[test]
fn pkcs12_is_read_with_its_password_and_says_when_that_is_missing_or_wrong() {
    use EncryptionAlgorithm::*;
    let chain = chain();
    for cipher in [PbeWithHmacSha256AndAes256, PbeWithShaAnd3KeyTripleDesCbc] {
        let file = pkcs12(&chain, cipher);
        let open = |password: Option<&str>| {
            let password = password.map(Secret::new);
            Ok((own_certificates(&file, password.as_ref())?, key(&file, password.as_ref())?))
        };
        let (found, key) = open(Some("hemligt")).unwrap();
        let identity = Identity::new(&found, &key).unwrap();
        assert!(identity.chain().iter().eq(chain.iter().rev().map(|it| &it.der)));
        assert_eq!(open(None), Err(BadFile::NoPassword));
        assert_eq!(open(Some("fel")), Err(BadFile::WrongPassword));
        assert_eq!(certificates(&file), Err(BadFile::Pkcs12Elsewhere));
    }
}

#[test]
fn der_is_read_and_a_file_of_the_wrong_kind_is_named() {
    let own = server().self_signed();
    assert_eq!(certificates(&own.der).unwrap(), std::slice::from_ref(&own.der));
    assert_eq!(key(&own.pair.serialize_der(), None).unwrap(), own.key());
    let request = server().0.serialize_request(&own.pair).unwrap().pem().unwrap();
    let files: [(&[u8], _); 7] = [
        (&own.pair.serialize_pem().into_bytes(), BadFile::OnlyKey),
        (request.as_bytes(), BadFile::SigningRequest),
        (&own.pem.as_bytes()[..200], BadFile::Damaged),
        (&own.der[..200], BadFile::Damaged),
        (b"-----BEGIN PKCS7-----\nAA==\n-----END PKCS7-----\n", BadFile::Pkcs7("PEM")),
        (b"\xfe\xed\xfe\xed\0\0\0\x02", BadFile::JavaKeyStore),
        (b"hello", BadFile::NoCertificate),
    ];
    for (file, why) in files {
        assert_eq!(certificates(file), Err(why));
    }
}

#[test]
fn the_first_to_expire_is_due_from_30_days_before_and_leftovers_are_not() {
    let due = |note: &dyn Fn(Watch)| {
        let expiries = Expiries::default();
        note(expiries.watch("Telia", "cert_file"));
        expiries.due(Timestamp::now()).pop().map(|it| it.subject)
    };
    for (own, issuer, expected) in [
        (32, 99, None),
        (30, 99, Some("gmlc")),
        (99, 9, Some("Root")),
        (99, -9, None),
        (-9, 99, Some("gmlc")),
    ] {
        let root = authority("Root").expiring_in(issuer).self_signed();
        let chain = [server().expiring_in(own).signed_by(&root).der, root.der];
        assert_eq!(due(&|watch| watch.note_chain(&chain)).as_deref(), expected, "{own} {issuer}");
    }
    for (days, expected) in [([-9, 99], None), ([9, 99], Some("9")), ([-9, -5], Some("-5"))] {
        let roots =
            days.map(|days| authority(&days.to_string()).expiring_in(days).self_signed().der);
        assert_eq!(due(&|watch| watch.note_authorities(&roots)).as_deref(), expected);
    }
}

#[test]
fn a_pkcs12_file_that_is_cut_off_anywhere_is_refused() {
    let file = pkcs12(&chain(), EncryptionAlgorithm::PbeWithHmacSha256AndAes256);
    for kept in 0..file.len() {
        assert!(key(&file[..kept], Some(&Secret::new("hemligt"))).is_err());
    }
}

#[test]
fn new_settings_remember_the_certificate_of_a_server_that_has_not_moved() {
    let older = Expiries::default();
    older.watch_server("Telia", "server", "a").note_chain(&[server().self_signed().der]);
    for (address, known) in [("a", 1), ("b", 0)] {
        let newer = Expiries::default();
        newer.watch_server("Telia", "server", address);
        newer.inherit(&older);
        assert_eq!(newer.all().len(), known);
    }
}

#[test]
fn one_that_is_not_valid_yet_is_due_and_worse_only_than_one_that_works() {
    let mut early = server();
    early.0.not_before = rcgen::date_time_ymd(2200, 1, 1);
    let [early, working, expired] = [early, server(), server().expiring_in(-1)].map(|draft| {
        let expiries = Expiries::default();
        expiries.watch("listener", "cert_file").note_chain(&[draft.self_signed().der]);
        expiries
    });
    let now = Timestamp::now();
    assert!(early.due(now)[0].in_words(now).contains("valid only from 2200-01-01"));
    assert_eq!(
        [working, expired].map(|older| early.worse_than(&older, now).is_some()),
        [true, false]
    );
}
