//! No text that a screen can show is missing from `assets/sv/`, and none there is left over.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenTree;

use crate::{sources, walk};

/// What these say is printed in a shell or names a part of a standard, and stays in English.
const IN_ENGLISH: &[&str] = &[
    "app/",
    "call/called.rs",
    "cli/",
    "config/",
    "console/custom_keys.rs",
    "exercise/certificates.rs",
    "exercise/class/",
    "exercise/from_call.rs",
    "exercise/network/",
    "exercise/reach.rs",
    "exercise/saved.rs",
    "exercise/scenario/",
    "exercise/desk.rs",
    "exercise/start.rs",
    "exercise/phone_switch.rs",
    "journal/export.rs",
    "link/http/health.rs",
    "link/metrics/",
    "link/tls/files.rs",
    "link/tls/identity.rs",
    "link/tls/samples.rs",
    "link/tls/senders.rs",
    "link/tls/verifier.rs",
    "main.rs",
    "map/index/tables.rs",
    "map/samples.rs",
    "map/tiles/decode.rs",
    "map/tiles/unpack.rs",
    "map_download/",
    "protocol/isup/explain.rs",
    "protocol/isup/mod.rs",
    "protocol/mlp/server/",
    "text/secret.rs",
    "text/toml.rs",
];

/// Nor does any of these reach a screen.
const NOT_SHOWN: &[&str] = &[
    "\\n(the rest is not kept)",
    "a country code is 1 to 3 digits, such as \"46\"",
    "area wide",
    "it is no saved exercise",
    "it was saved by a newer Pejl; upgrade this one",
    "Data from",
    "No required SSL certificate",
    "SSL certificate error",
    "sent to HTTPS port",
    "pejl map get",
    "the routes are /calls, /events, /mlp, /aml, /health and /metrics",
    " at line ",
    "trailing comma",
    "this route does not take this method",
];

fn asset(path: &str) -> std::path::PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "assets", path].iter().collect()
}

fn catalogue(name: &str) -> BTreeMap<String, String> {
    toml::from_str(&std::fs::read_to_string(asset(&format!("sv/{name}.toml"))).unwrap()).unwrap()
}

fn texts_of_the_source() -> impl Iterator<Item = (String, String)> {
    ["screens", "map", "keys", "pages", "training", "reasons", "coordinates"]
        .into_iter()
        .flat_map(catalogue)
}

/// A string literal's text, with `{}` for each of its gaps.
fn text_of(token: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    let source = literal.to_string();
    let lines: Vec<&str> = source.strip_prefix('"')?.strip_suffix('"')?.split("\\\n").collect();
    let text = lines[1..].iter().fold(lines[0].to_owned(), |text, line| text + line.trim_start());
    let parts = text.split('{').enumerate().map(|(index, part)| {
        if index == 0 { part } else { part.split_once('}').map_or(part, |it| it.1) }
    });
    Some(parts.collect::<Vec<_>>().join("{}").replace("\\\"", "\""))
}

/// Two plain words in a row, in what is neither markup, SQL nor a command line.
fn is_prose(text: &str) -> bool {
    let words: Vec<&str> =
        text.split(' ').map(|word| word.trim_end_matches([',', '.', ':', ';'])).collect();
    let is_plain = |word: &&str| {
        word.contains(|c: char| c.is_ascii_lowercase())
            && word
                .chars()
                .enumerate()
                .all(|(at, c)| c.is_ascii_lowercase() || at == 0 && c.is_ascii_uppercase())
    };
    let is_code = text.trim_start().starts_with('<')
        || ["SELECT", "CREATE", "INSERT", "  pejl ", " pejl exercise"]
            .iter()
            .any(|it| text.contains(it));
    !is_code && words.windows(2).any(|pair| pair.iter().all(is_plain))
}

#[test]
fn every_text_in_the_source_is_in_the_catalogue_and_the_other_way_round() {
    let known: BTreeSet<String> = texts_of_the_source().map(|(english, _)| english).collect();
    let (mut missing, mut unused) = (BTreeSet::new(), known.clone());
    for (path, tokens) in sources() {
        walk(tokens, &mut Vec::new(), &mut |before, token| {
            let Some(text) = text_of(token) else { return };
            unused.remove(&text);
            let caller = before
                .iter()
                .rfind(|it| !["!", "=", ","].contains(&it.as_str()))
                .map_or("", String::as_str);
            let is_wanted = match caller {
                "t" | "tr" => true,
                "doc" | "info" | "warn" | "reason" => false,
                "error" if before.ends_with(&["!".into()]) => false,
                _ => is_prose(&text),
            };
            if is_wanted
                && !known.contains(&text)
                && !NOT_SHOWN.contains(&text.as_str())
                && !IN_ENGLISH.iter().any(|it| path.starts_with(it))
            {
                missing.insert(format!("{path}: {text}"));
            }
        });
    }
    assert!(missing.is_empty() && unused.is_empty(), "missing: {missing:#?}\nunused: {unused:#?}");
}

#[test]
fn every_text_in_a_built_in_scenario_is_in_the_catalogue_and_the_other_way_round() {
    let mut texts = BTreeSet::new();
    for file in asset("scenarios").read_dir().unwrap() {
        let scenario: serde_json::Value =
            toml::from_str(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap();
        let each = |list: &serde_json::Value| list.as_array().cloned().unwrap_or_default();
        let said = each(&scenario["call"]).into_iter().flat_map(|call| {
            let answers = ["where", "see", "road"].map(|key| &call["answers"][key]);
            let lone = answers.into_iter().filter(|it| it.is_string()).cloned();
            Vec::from_iter(answers.into_iter().chain([&call["says"]]).flat_map(each).chain(lone))
        });
        let hints = each(&scenario["hint"]).into_iter().map(|hint| hint["text"].clone());
        for text in said.chain(hints).chain(["title", "summary"].map(|key| scenario[key].clone())) {
            texts.insert(
                text.as_str()
                    .unwrap()
                    .trim_start_matches(|c: char| c.is_ascii_digit() || c == ':')
                    .trim()
                    .to_owned(),
            );
        }
    }
    assert_eq!(texts, catalogue("scenarios").into_keys().collect());
}

#[test]
fn a_translation_has_as_many_gaps_as_its_english() {
    for (english, swedish) in texts_of_the_source() {
        assert_eq!(english.matches('{').count(), swedish.matches('{').count(), "{english}");
    }
}
