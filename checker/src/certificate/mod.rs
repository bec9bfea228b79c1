//! The kernel that checks certificates of uniformity. docs/certificates.md says why it is sound.

#[cfg(test)]
mod attacks;
mod kernel;
mod knowledge;
#[cfg(test)]
mod marked_trees;
mod marking;
mod reduction;
mod rejection;
mod rules;
mod statement;

pub use rejection::{Rejection, Requirement, Site};
pub use statement::{Certified, verify};
