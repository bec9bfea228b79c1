//! Reading a stored certificate or derivation, and putting it to its kernel.

use serde::Deserialize;
use uniterp_checker::{Derivation, KernelError};
use uniterp_syntax::certificate::Certificate;

use crate::audit::standalone;
use crate::settings::Settings;
use crate::{Error, ErrorKind, Outcome, Proof};

/// About how many bytes of memory a certificate takes for each byte of its text.
const BYTES_READ: u64 = 12;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

pub fn verify(settings: &Settings, text: &str) -> Result<Outcome, Error> {
    match serde_json::from_str::<Header>(text) {
        Ok(Header { format, version }) if format == Certificate::FORMAT => {
            // Another version may have other fields, and an error about those would mislead.
            Certificate::admits_header(&format, version).map_err(unreadable)?;
            certificate(settings, text)
        }
        Err(error) if text.contains(&format!("\"{}\"", Certificate::FORMAT)) => {
            Err(unreadable(error))
        }
        _ => derivation(settings, text),
    }
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, format_args!("not a certificate: {cause}"))
}

fn certificate(settings: &Settings, text: &str) -> Result<Outcome, Error> {
    let (length, limit) = (text.len() as u64, settings.max_memory);
    if length.saturating_mul(BYTES_READ) > limit {
        let why = format!(
            "a certificate of {length} bytes cannot be read within the memory limit of {limit} bytes"
        );
        return Err(Error::new(ErrorKind::Limit, why));
    }
    let mut certificate: Box<Certificate> = serde_json::from_str(text).map_err(unreadable)?;
    let tools = settings.tools(certificate.logic);
    if let Err(rejection) = tools.checker.verify(&certificate)? {
        return Ok(Outcome::Rejected { reason: rejection.to_string() });
    }
    if settings.proof && settings.standalone && certificate.proofs.is_none() {
        *certificate = standalone(&tools, &certificate)?;
    }
    Ok(Outcome::Accepted {
        logic: certificate.logic,
        formula: certificate.formula.clone(),
        answer: Some(certificate.answer.clone()),
        proof: settings.proof.then_some(Proof::Certificate(certificate)),
    })
}

fn derivation(settings: &Settings, text: &str) -> Result<Outcome, Error> {
    let record = serde_json::from_str::<serde_json::Value>(text).ok();
    let inner = record.and_then(|record| Some(record.get("derivation")?.to_string()));
    match Derivation::from_json(inner.as_deref().unwrap_or(text)) {
        Ok(proof) => Ok(Outcome::Accepted {
            logic: proof.logic(),
            formula: proof.formula().clone(),
            answer: None,
            proof: settings.proof.then(|| Proof::Derivation(Box::new(proof))),
        }),
        Err(error @ KernelError::Format(_)) => {
            Err(Error::new(ErrorKind::Syntax, format_args!("not a certificate, and {error}")))
        }
        Err(error) => Ok(Outcome::Rejected { reason: error.to_string() }),
    }
}
