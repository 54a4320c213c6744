//! The parts of a SIP body that tell where the caller is.

use std::borrow::Cow;

use super::Sip;

const PIDF: &str = "application/pidf+xml";
const MSD: &str = "application/emergencycalldata.ecall.msd";

impl Sip<'_> {
    /// Each PIDF-LO that `Geolocation` names (RFC 6442), or else all of them. None is ever fetched.
    pub fn locations(&self) -> Vec<Cow<'_, [u8]>> {
        if !self.may_have_part(b"+xml") && !self.may_have_part(b"/xml") {
            return Vec::new();
        }
        let mut documents = self.parts(&|kind| kind.eq_ignore_ascii_case(PIDF));
        // Under another XML type, only its contents tell.
        let others = self.parts(&|kind| {
            !kind.eq_ignore_ascii_case(PIDF) && kind.to_ascii_lowercase().ends_with("xml")
        });
        let has_location =
            |content: &[u8]| memchr::memmem::find(content, b"location-info").is_some();
        documents.extend(others.into_iter().filter(|it| has_location(&it.content)));

        let ids = self.headers.all("Geolocation").flat_map(|value| value.split("cid:").skip(1));
        let ids: Vec<&str> = ids.filter_map(|id| id.split('>').next()).collect();
        let is_named = |id: &Option<String>| id.as_deref().is_some_and(|id| ids.contains(&id));
        if documents.iter().any(|it| is_named(&it.id)) {
            documents.retain(|it| is_named(&it.id));
        }
        documents.into_iter().map(|it| it.content).collect()
    }

    /// RFC 8147. It is found by its type, whatever `Call-Info` points at. Drafts put `+per` after it.
    pub fn msd(&self) -> Option<Cow<'_, [u8]>> {
        let is_msd = |kind: &str| kind.to_ascii_lowercase().trim_end_matches("+per") == MSD;
        let parts = self.may_have_part(b".ecall.msd").then(|| self.parts(&is_msd))?;
        parts.into_iter().next().map(|it| it.content)
    }
}
