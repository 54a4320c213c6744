//! Certificates and keys in the forms that they are handed over in: PEM, DER and PKCS#12.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use p12_keystore::Pkcs12Archive;
use p12_keystore::error::Error as Pkcs12Error;
use pkcs8::EncryptedPrivateKeyInfoRef;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer};

use super::certificate::{Certificate, Certificates};
use crate::text::{self, Secret};

const ENCRYPTED_KEY: [&str; 2] =
    ["-----BEGIN ENCRYPTED PRIVATE KEY-----", "-----END ENCRYPTED PRIVATE KEY-----"];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadFile {
    #[error("it holds no certificate; give a PEM file, which has -----BEGIN CERTIFICATE-----")]
    NoCertificate,
    #[error("it holds a key and no certificate; a key goes in key_file")]
    OnlyKey,
    #[error("it is a request for a certificate; give the certificate that the CA sent back")]
    SigningRequest,
    #[error("a certificate in it is damaged or cut off; get the file again")]
    Damaged,
    #[error(
        "it is PKCS#7; convert it with: openssl pkcs7 -inform {0} -print_certs -in OLD -out NEW.pem"
    )]
    Pkcs7(&'static str),
    #[error(
        "it is a Java key store; convert it with: keytool -importkeystore -srckeystore OLD \
         -destkeystore NEW.p12 -deststoretype PKCS12"
    )]
    JavaKeyStore,
    #[error(
        "it is PKCS#12, which only cert_file and key_file take; get its certificates with: \
         openssl pkcs12 -nokeys -in OLD -out NEW.pem"
    )]
    Pkcs12Elsewhere,
    #[error(
        "it is PKCS#12 that cannot be read ({0}); convert it with: openssl pkcs12 -legacy -in OLD -out NEW.pem"
    )]
    Pkcs12Unreadable(String),
    #[error(
        "it holds no private key; name the file that has -----BEGIN PRIVATE KEY----- in key_file"
    )]
    NoKey,
    #[error(
        "it is locked with a password; add key_password, key_password_env or key_password_file"
    )]
    NoPassword,
    #[error("key_password does not open it; ask whoever made the file for its password")]
    WrongPassword,
    #[error("the key is encrypted in an old way; decrypt it with: openssl pkey -in OLD -out NEW")]
    OldEncryption,
    #[error("it holds the certificates of {0} servers; a pin is exactly one")]
    SeveralPins(usize),
}

enum Form {
    Pem(String),
    DerCertificate,
    DerKey,
    Pkcs12,
}

fn form_of(file: &[u8]) -> Result<Form, BadFile> {
    let first_element = match file {
        [0xfe, 0xed, 0xfe, 0xed, ..] => return Err(BadFile::JavaKeyStore),
        [0x30, 0x82, _, _, rest @ ..] | [0x30, 0x83, _, _, _, rest @ ..] => rest,
        [0x30, 0x81, _, rest @ ..] | [0x30, 0x80, rest @ ..] => rest,
        [0x30, _, rest @ ..] if rest.starts_with(&[0x02, 0x01]) => rest,
        _ => return Ok(Form::Pem(text::decode(file).unwrap_or_default())),
    };
    match first_element {
        [0x02, 0x01, 0x03, ..] => Ok(Form::Pkcs12),
        [0x02, ..] => Ok(Form::DerKey),
        [0x06, ..] => Err(BadFile::Pkcs7("DER")),
        _ => Ok(Form::DerCertificate),
    }
}

/// Another party's.
pub fn certificates(file: &[u8]) -> Result<Certificates, BadFile> {
    match form_of(file)? {
        Form::Pem(pem) => in_pem(&pem),
        Form::DerCertificate => {
            let der = CertificateDer::from(file.to_vec());
            Certificate::read(&der).ok_or(BadFile::Damaged)?;
            Ok(vec![der])
        }
        Form::DerKey => Err(BadFile::OnlyKey),
        Form::Pkcs12 => Err(BadFile::Pkcs12Elsewhere),
    }
}

fn in_pem(pem: &str) -> Result<Certificates, BadFile> {
    let found: Result<Certificates, _> = CertificateDer::pem_slice_iter(pem.as_bytes()).collect();
    match found {
        Ok(found) if !found.is_empty() => Ok(found),
        _ if pem.contains("BEGIN CERTIFICATE-") => Err(BadFile::Damaged),
        _ if pem.contains("BEGIN PKCS7") => Err(BadFile::Pkcs7("PEM")),
        _ if pem.contains("CERTIFICATE REQUEST") => Err(BadFile::SigningRequest),
        _ if pem.contains("PRIVATE KEY") => Err(BadFile::OnlyKey),
        _ => Err(BadFile::NoCertificate),
    }
}

/// The server's own certificate, also where the file has its CAs too.
pub fn pin(file: &[u8]) -> Result<CertificateDer<'static>, BadFile> {
    let mut found = certificates(file)?;
    found.dedup();
    let all = Certificate::read_all(&found);
    let is_authority = |it: &Certificate| {
        all.iter().any(|other| !other.is_self_signed() && other.is_issued_by(it))
    };
    match Vec::from_iter(all.iter().filter(|it| !is_authority(it)))[..] {
        _ if all.len() < found.len() => Err(BadFile::Damaged),
        [only] => Ok(only.der.clone().into_owned()),
        ref several => Err(BadFile::SeveralPins(several.len())),
    }
}

/// Ours, which may be locked up with their key.
pub fn own_certificates(file: &[u8], password: Option<&Secret>) -> Result<Certificates, BadFile> {
    let Form::Pkcs12 = form_of(file)? else { return certificates(file) };
    let bags = open_pkcs12(file, password)?.certs;
    let found = Vec::from_iter(bags.iter().map(|bag| bag.cert.as_der().to_vec().into()));
    if found.is_empty() { Err(BadFile::OnlyKey) } else { Ok(found) }
}

pub fn key(file: &[u8], password: Option<&Secret>) -> Result<PrivateKeyDer<'static>, BadFile> {
    match form_of(file)? {
        Form::Pem(pem) if pem.contains("4,ENCRYPTED") => Err(BadFile::OldEncryption),
        Form::Pem(pem) => match pem.split_once(ENCRYPTED_KEY[0]) {
            Some((_, rest)) => decrypt(rest, password.ok_or(BadFile::NoPassword)?),
            None => PrivateKeyDer::from_pem_slice(pem.as_bytes()).or(Err(BadFile::NoKey)),
        },
        Form::DerKey => file.to_vec().try_into().or(Err(BadFile::NoKey)),
        Form::DerCertificate => Err(BadFile::NoKey),
        Form::Pkcs12 => {
            let bags = open_pkcs12(file, password)?.keys;
            Ok(PrivatePkcs8KeyDer::from(bags.first().ok_or(BadFile::NoKey)?.key.as_der().to_vec())
                .into())
        }
    }
}

/// `rest` is what follows the line that begins the key.
fn decrypt(rest: &str, password: &Secret) -> Result<PrivateKeyDer<'static>, BadFile> {
    let (lines, _) = rest.split_once(ENCRYPTED_KEY[1]).ok_or(BadFile::NoKey)?;
    let der = BASE64_STANDARD.decode(String::from_iter(lines.split_whitespace()));
    let der = der.or(Err(BadFile::NoKey))?;
    let locked = EncryptedPrivateKeyInfoRef::try_from(&der[..]).or(Err(BadFile::OldEncryption))?;
    if locked.encryption_algorithm.pbes2().is_none() {
        return Err(BadFile::OldEncryption);
    }
    let key = locked.decrypt(password.reveal()).or(Err(BadFile::WrongPassword))?;
    Ok(PrivatePkcs8KeyDer::from(key.as_bytes().to_vec()).into())
}

fn open_pkcs12(file: &[u8], password: Option<&Secret>) -> Result<Pkcs12Archive, BadFile> {
    Pkcs12Archive::from_pkcs12(file, password.map_or("", Secret::reveal)).map_err(|why| match why {
        Pkcs12Error::MacError(_) if password.is_none() => BadFile::NoPassword,
        Pkcs12Error::MacError(_) => BadFile::WrongPassword,
        why => BadFile::Pkcs12Unreadable(why.to_string()),
    })
}
