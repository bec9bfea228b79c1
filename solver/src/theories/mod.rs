//! The questions about theories whose axioms hold at every world (global axioms).
//!
//! The questions about an ontology put its part in ALCH to the functions here.

pub mod compare;
pub mod decide;
pub mod edges;
pub mod forget;
mod helpers;
mod justify;
mod read;
