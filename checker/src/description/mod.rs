//! Reasoning with all of an ontology's axioms, also those outside ALCH. It is not complete: a question
//! may stay open. Each model has been confirmed by the plain evaluator.

mod completion;
mod decision;
mod edges;
mod evaluate;
mod finder;
mod horn;
mod interpretation;
mod locality;
mod reasoner;
mod tableau;
mod triggers;

pub use reasoner::{Doubt, Instance, Reasoner};
