//! The kernel that checks certificates of uniformity. docs/certificates.md says why it is sound.

#[cfg(test)]
mod attacks;
#[cfg(test)]
mod forged_proofs;
mod kernel;
mod knowledge;
mod lemmas;
#[cfg(test)]
mod marked_trees;
mod marking;
mod reduction;
mod rejection;
mod rules;
mod side_prover;
mod statement;
mod stop;

pub use rejection::{Rejection, Requirement, Site};
pub use statement::{Certified, verify, write_proofs};
