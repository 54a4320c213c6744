//! The certificates that a section names. Reading one notes when it expires.

use std::path::PathBuf;

use toml::Spanned;

use super::files_and_secrets::{BadSettings, SecretKeys, Source};
use crate::link::tls::{self, BadFile, Certificates, Expiries, Identity, Trust};

pub type File = Option<Spanned<PathBuf>>;

pub struct CertificateReader<'a> {
    pub source: &'a Source,
    pub expiries: &'a Expiries,
    /// The network, the listener or the hall.
    pub owner: &'a str,
}

impl CertificateReader<'_> {
    /// Either file may hold both the certificates and the key.
    pub fn identity(
        &self,
        cert_file: &File,
        key_file: &File,
        password: SecretKeys,
    ) -> Result<Option<Identity>, BadSettings> {
        let (source, files) = (self.source, [cert_file, key_file].map(Option::as_ref));
        let Some((cert, key)) = files[0].or(files[1]).zip(files[1].or(files[0])) else {
            return Ok(None);
        };
        let password = source.secret("key_password", password)?;
        let certificates = source.file(cert, |file| {
            tls::own_certificates(file, password.as_ref()).map_err(|why| match why {
                BadFile::OnlyKey | BadFile::NoCertificate if cert_file.is_none() => {
                    "a key needs its certificate; add cert_file".into()
                }
                why => why.to_string(),
            })
        })?;
        let identity = source.file(key, |file| {
            let key = tls::key(file, password.as_ref())?;
            anyhow::Ok(Identity::new(&certificates, &key)?)
        })?;
        self.expiries.watch(self.owner, "cert_file").note_chain(identity.chain());
        Ok(Some(identity))
    }

    pub fn authorities(
        &self,
        key: &'static str,
        file: &File,
    ) -> Result<Option<Certificates>, BadSettings> {
        let found = file.as_ref().map(|it| self.source.file(it, tls::certificates)).transpose()?;
        Ok(found.inspect(|it| self.expiries.watch(self.owner, key).note_authorities(it)))
    }

    pub fn pin(&self, key: &'static str, file: &File) -> Result<Option<Trust>, BadSettings> {
        let Some(file) = file else { return Ok(None) };
        let pin = self.source.file(file, tls::pin)?;
        self.expiries.watch(self.owner, key).note_chain(std::slice::from_ref(&pin));
        Ok(Some(Trust::Pinned(pin)))
    }
}
