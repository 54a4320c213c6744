//! Writes the Emergency Location Immediate Request, `eme_lir`.

use super::{Dialect, Profile};
use crate::call::Gt;
use crate::protocol::xml::escape;
use crate::text::{HIDDEN, Secret};

#[derive(Debug, Clone)]
pub struct Login {
    pub id: String,
    pub password: Secret,
}

#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    pub dialect: Dialect,
    pub login: &'a Login,
    /// The A-number, or the stand-in for a missing one.
    pub msid: &'a str,
    pub gt: Option<&'a Gt>,
}

impl Request<'_> {
    pub fn for_the_wire(self) -> String {
        self.write(self.login.password.reveal())
    }

    pub fn for_the_record(self) -> String {
        self.write(HIDDEN)
    }

    fn write(self, password: &str) -> String {
        let minor = self.dialect.minor_version();
        let (id, password, msid) = (escape(&self.login.id), escape(password), escape(self.msid));
        let swedish = self.dialect.profile == Profile::Ss636394;
        let mode = if swedish { "" } else { "\n      <requestmode type=\"PASSIVE\"/>" };
        // The DTD has a bare msid only beside gsm_net_param, so a call with no GT takes msids.
        let phone = match self.gt.filter(|_| swedish) {
            Some(gt) => format!(
                r#"<msid>{msid}</msid>
    <gsm_net_param>
      <neid><vmscid><vmscno>{gt}</vmscno></vmscid></neid>
    </gsm_net_param>"#
            ),
            None => format!(r#"<msids><msid type="MSISDN">{msid}</msid></msids>"#),
        };
        format!(
            r#"<?xml version="1.0" ?>
<!DOCTYPE svc_init SYSTEM "MLP_SVC_INIT_3{minor}0.DTD">
<svc_init ver="3.{minor}.0">
  <hdr ver="3.{minor}.0">
    <client>
      <id>{id}</id>
      <pwd>{password}</pwd>{mode}
    </client>
  </hdr>
  <eme_lir ver="3.{minor}.0">
    {phone}
  </eme_lir>
</svc_init>
"#
        )
    }
}
