//! The kernel that checks certificates of uniformity. docs/certificates.md says why it is sound.

#[cfg(test)]
mod attacks;
mod kernel;
mod knowledge;
mod rejection;
mod rules;
mod statement;

pub use rejection::{Rejection, Requirement, Site};
pub use statement::{Certified, verify};
