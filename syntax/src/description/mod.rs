//! All of OWL 2's logic as plain data: the description logic SROIQ, with values, keys and rules.
//!
//! A [`Theory`](crate::Theory) holds only the part of an ontology in ALCH. In this form the checker
//! gets the whole, so that a verdict can be about the whole.

#![allow(missing_docs, reason = "it is hidden, and the plain fields need no words")]

mod of_theory;
mod profile;
mod terms;

pub use of_theory::{Chain, DescribedTheory};
pub use profile::{Described, Profile};
pub use terms::{Argument, Atom, Axiom, Concept, Node, Property, Role, Symbol, Terms, ValueSet};
