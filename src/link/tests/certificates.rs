//! Which servers are believed, and what is said of those that are not.

use rcgen::ExtendedKeyUsagePurpose;
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::version::{TLS12, TLS13};

use super::*;
use crate::link::tls::samples::{HOST, Sample, authority, named, server};
use crate::link::tls::{Expiries, Identity};

/// What a request says, which a probe must say too.
async fn verdict(server: ServerConfig, client: rustls::ClientConfig) -> String {
    let mut endpoint = endpoint(start(always(position()), Some(server)).await);
    endpoint.main.tls = client.into();
    let probed = endpoint.reach(&endpoint.main).await.err();
    assert_eq!(ask(endpoint).await.failure(), probed.as_ref());
    probed.map_or("ok".into(), |it| format!("{} {}", it.happened(), it.evidence().unwrap()))
}

async fn verdict_on(own: Identity, trust: Trust) -> String {
    verdict(tls::server(own, None).unwrap(), tls::client(trust, None).unwrap()).await
}

fn pinned(sample: &Sample) -> Trust {
    Trust::Pinned(sample.der.clone())
}

fn signed_by(sample: &Sample) -> Trust {
    Trust::Only(vec![sample.der.clone()])
}

#[tokio::test]
async fn each_refusal_of_a_server_names_its_cause_and_a_pin_mends_what_it_is_said_to() {
    let root = authority("Root").self_signed();
    let (middle, namesake) =
        (authority("Issuing").signed_by(&root), authority("Root").self_signed());
    let [mut old, mut early, mut for_clients] = [(); 3].map(|()| server());
    old.0.not_after = rcgen::date_time_ymd(2020, 1, 1);
    early.0.not_before = rcgen::date_time_ymd(2200, 1, 1);
    for_clients.0.extended_key_usages = vec![ExtendedKeyUsagePurpose::ClientAuth];
    let servers = [
        server().signed_by(&root),
        authority(HOST).self_signed(),
        named(HOST, &[]).signed_by(&root).into_version_1(),
        named(HOST, &[]).signed_by(&root),
        named("gmlc", &["gmlc.example"]).signed_by(&root),
        server().signed_by(&middle),
        server().signed_by(&namesake),
        for_clients.signed_by(&root),
        old.signed_by(&root),
        early.signed_by(&root),
    ];
    let mut said = Vec::new();
    for own in &servers {
        said.push(format!("CA:  {}", verdict_on(own.with_chain(&[]), signed_by(&root)).await));
        said.push(format!("pin: {}", verdict_on(own.with_chain(&[]), pinned(own)).await));
    }
    insta::assert_snapshot!(said.join("\n"));
}

#[tokio::test]
async fn a_pin_trusts_no_other_certificate_not_even_one_that_it_has_signed() {
    let root = authority("Root").self_signed();
    let [own, sibling] = [(); 2].map(|()| server().signed_by(&root));
    let said = verdict_on(own.with_chain(&[&root]), pinned(&sibling)).await;
    assert!(said.contains("for gmlc, is not the pinned one"), "{said}");
    let said = verdict_on(own.with_chain(&[&root]), pinned(&root)).await;
    assert!(said.contains("is no pin; name it in ca_file"), "{said}");
}

#[tokio::test]
async fn showing_the_pinned_certificate_without_its_key_is_of_no_use() {
    let [own, thief] = [(); 2].map(|()| server().self_signed());
    for (version, key, expected) in [
        (&TLS12, &own, "ok"),
        (&TLS13, &own, "ok"),
        (&TLS12, &thief, "has not proved"),
        (&TLS13, &thief, "has not proved"),
    ] {
        let key = rustls::crypto::ring::sign::any_supported_type(&key.key()).unwrap();
        let shown = SingleCertAndKey::from(CertifiedKey::new(vec![own.der.clone()], key));
        let client = tls::client(pinned(&own), None).unwrap();
        let server = ServerConfig::builder_with_provider(client.crypto_provider().clone())
            .with_protocol_versions(&[version])
            .unwrap()
            .with_no_client_auth()
            .with_cert_resolver(Arc::new(shown));
        let said = verdict(server, client).await;
        assert!(said.contains(expected), "{version:?}: {said}");
    }
}

#[tokio::test]
async fn each_refusal_of_our_certificate_names_its_cause() {
    let root = authority("Root").self_signed();
    let middle = authority("Issuing").signed_by(&root);
    let desk = || named("desk", &["desk.example"]);
    for (ours, expected) in [
        (Some(desk().signed_by(&middle).with_chain(&[&root, &middle])), "ok"),
        (None, "none is set; add cert_file"),
        (Some(desk().signed_by(&middle).with_chain(&[])), "does not know the CA of our"),
        (
            Some(desk().expiring_in(-1).signed_by(&root).with_chain(&[])),
            "our certificate has expired",
        ),
    ] {
        let own = server().signed_by(&root).with_chain(&[]);
        let server = tls::server(own, Some(vec![root.der.clone()])).unwrap();
        let said = verdict(server, tls::client(signed_by(&root), ours).unwrap()).await;
        assert!(said.contains(expected), "{said}");
    }
}

#[tokio::test]
async fn https_to_a_plain_server_is_named_as_that() {
    let mut url = start(always(position()), None).await;
    url.set_scheme("https").unwrap();
    let said = ask(endpoint(url)).await.failure().unwrap().to_string();
    assert!(said.contains("it does not speak TLS; check the port"), "{said}");
}

#[tokio::test]
async fn a_servers_certificate_is_noted_only_when_it_is_believed() {
    let [root, other] = [(); 2].map(|()| authority("Root").self_signed());
    for (trusted, noted) in [(&root, 1), (&other, 0)] {
        let (own, expiries) = (server().expiring_in(9).signed_by(&root), Expiries::default());
        let client =
            tls::watching_client(signed_by(trusted), None, expiries.watch("Telia", "server"));
        verdict(tls::server(own.with_chain(&[]), None).unwrap(), client.unwrap()).await;
        assert_eq!(expiries.due(Timestamp::now()).len(), noted);
    }
}
