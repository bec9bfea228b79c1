//! A stored certificate as a file for Rocq.

use uniterp_solver::{Outcome, Proof, Question, Solver};

use super::fault::Fault;

pub enum Theorem {
    /// The text of the file.
    Written(String),
    /// Why the kernel rejects the certificate.
    Rejected(String),
}

/// The Rocq file for a stored `certificate`. The proofs of its side conditions are added if it has
/// none.
pub fn theorem(solver: Solver, certificate: String) -> Result<Theorem, Fault> {
    match solver.proof(true).standalone(true).ask(Question::verify(certificate))?.outcome {
        Outcome::Accepted { proof: Some(Proof::Certificate(certificate)), .. } => {
            certificate.to_rocq().map(Theorem::Written).map_err(Fault::input)
        }
        Outcome::Rejected { reason, .. } => Ok(Theorem::Rejected(reason)),
        _ => Err(Fault::input(
            "this is a derivation; write a certificate with 'prove --certificate'",
        )),
    }
}
