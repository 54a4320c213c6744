//! Reads the body of `POST /calls`. A bad field costs that field, not the call (safety rule 6).

use serde_json::{Map, Value};

use crate::call::{ANumber, Cell, CountryCode, Flaw, Setup};
use crate::position::{Labels, Report};
use crate::protocol::{ecall, hex, isup};
use crate::text;

const EXAMPLE: &str = r#"send {"a_number": "…", "gt": "…"} or {"isup": "<hex of an IAM>"}"#;
const MAX_UNKNOWN_KEYS: usize = 3;

pub struct Posted {
    pub setup: Setup,
    /// What a vehicle's MSD says, and the MSD as it is kept.
    pub msd: Option<(Report, String)>,
}

pub fn read_call(body: &[u8], home: CountryCode) -> Result<Posted, String> {
    let body = text::decode(body).map_err(|why| format!("the body is not JSON: {why}"))?;
    let mut fields: Map<String, Value> = serde_json::from_str(&body).map_err(|why| {
        let (_, (line, column)) = text::json_mistake(&body, &why);
        format!("the body is no JSON object (line {line}, column {column}); {EXAMPLE}")
    })?;
    let mut take = |key| fields.shift_remove(key).and_then(as_text);
    let (iam, number, gt) = (take("isup"), take("a_number"), take("gt"));
    let (imei, imsi, plmn) = (take("imei"), take("imsi"), take("plmn"));
    let msd = take("msd").map(|sent| (read_msd(&sent), text::excerpt(&sent, 3 * ecall::MAX_BYTES)));

    let mut setup = match iam.as_deref().map(|iam| read_iam(iam, home)) {
        Some(Ok(setup)) => setup,
        Some(Err(why)) if number.is_none() && gt.is_none() && msd.is_none() => return Err(why),
        Some(Err(_)) => Setup { flaws: vec![Flaw::UnknownKey("isup".into())], ..Setup::default() },
        None => Setup::default(),
    };
    // The signalling has the first word; the other fields fill its gaps.
    if let Some(sent) = number.filter(|_| setup.a_number.is_none()) {
        let shown = text::excerpt(&sent, 40);
        match ANumber::typed(&sent, home) {
            Ok(number) => setup.a_number = Some(number),
            Err(why) => {
                setup.flaws.push(Flaw::BadNumber { sent: shown.clone(), why: why.to_string() })
            }
        }
        setup.calling = Some(shown.chars().filter(char::is_ascii_digit).collect());
    }
    if let Some(sent) = gt.filter(|_| setup.gt.is_none()) {
        setup.gt =
            sent.parse().map_err(|_| setup.flaws.push(Flaw::BadGt(text::excerpt(&sent, 40)))).ok();
    }
    if let Some(sent) = plmn {
        let plmn = sent.parse().map_err(|_| setup.flaws.push(Flaw::UnknownKey("plmn".into()))).ok();
        setup.cell = plmn.map(|plmn| Cell { plmn: Some(plmn), ..Cell::default() }.into());
    }
    setup.imei = imei.as_deref().and_then(Labels::read_imei);
    setup.imsi = imsi.as_deref().and_then(Labels::read_imsi);
    // A masked one is no mistake of the sender's.
    for (key, sent, read) in [("imei", imei, &setup.imei), ("imsi", imsi, &setup.imsi)] {
        let is_unread = read.is_none() && sent.is_some_and(|it| !(14..=17).contains(&it.len()));
        setup.flaws.extend(is_unread.then(|| Flaw::UnknownKey(key.into())));
    }
    let unknown = fields.keys().take(MAX_UNKNOWN_KEYS);
    setup.flaws.extend(unknown.map(|key| Flaw::UnknownKey(text::excerpt(key, 40))));
    Ok(Posted { setup, msd })
}

fn read_msd(text: &str) -> Report {
    let octets = hex::decode(text).map_err(|why| why.to_string());
    octets
        .and_then(|it| ecall::read(&it).map_err(|why| why.to_string()))
        .unwrap_or_else(ecall::refused)
}

/// Null and the empty text both say that a field is missing.
fn as_text(value: Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text).filter(|text| !text.trim().is_empty()),
        other => Some(other.to_string()),
    }
}

fn read_iam(text: &str, home: CountryCode) -> Result<Setup, String> {
    let iam = hex::decode(text).map_err(|why| format!("isup is not hex: {why}"))?;
    let setup = isup::read_iam(&iam, home).map_err(|why| format!("isup is not an IAM: {why}"))?;
    Ok(Setup { signalling: isup::explain(&iam), ..setup })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(body: &str) -> Result<Setup, String> {
        read_call(body.as_bytes(), CountryCode::default()).map(|posted| posted.setup)
    }

    #[test]
    fn numbers_may_be_text_as_typed_or_json_numbers() {
        for body in [
            r#"{"a_number": "070-174 06 05", "gt": "46705000111"}"#,
            r#"{"a_number": 46701740605, "gt": 46705000111, "isup": null}"#,
        ] {
            let setup = read(body).unwrap();
            assert_eq!(setup.a_number.unwrap().digits(), "46701740605");
            assert_eq!(setup.gt.unwrap().digits(), "46705000111");
        }
    }

    #[test]
    fn rule_6_bad_fields_still_make_a_call_that_says_what_is_wrong() {
        let setup = read(r#"{"a_number": "anonymous", "gt": "4670x", "anumber": "1"}"#).unwrap();
        assert_eq!((&setup.a_number, &setup.gt), (&None, &None));
        let said = setup.warnings().join(" ");
        assert!(
            ["anonymous", "4670x", "\"anumber\""].iter().all(|word| said.contains(word)),
            "{said}"
        );
        assert_eq!(read("{}").unwrap().warnings().len(), 2);
    }

    #[test]
    fn a_volte_call_is_posted_with_its_handset_its_sim_and_its_cells_code() {
        let setup =
            read(r#"{"imei": "00499901-064000-7", "imsi": "001010000000605", "plmn": 24007}"#)
                .unwrap();
        assert_eq!((setup.plmn().unwrap().to_string().as_str(), &setup.flaws), ("240-07", &vec![]));
        assert_eq!(
            [setup.imei.unwrap(), setup.imsi.unwrap()],
            ["00499901064000", "001010000000605"]
        );
        let setup = read(r#"{"imei": "004999010000000", "imsi": "7", "plmn": "240"}"#).unwrap();
        assert_eq!(
            setup,
            Setup {
                flaws: ["plmn", "imsi"].map(|key| Flaw::UnknownKey(key.into())).into(),
                ..Setup::default()
            }
        );
    }

    #[test]
    fn what_is_no_call_at_all_is_refused_with_its_reason() {
        assert!(read("[1]").unwrap_err().contains("no JSON object"));
        assert!(read(r#"{"isup": "zz"}"#).unwrap_err().contains("not hex"));
        assert!(read(r#"{"isup": "0c0200"}"#).unwrap_err().contains("not an IAM"));
    }
}
