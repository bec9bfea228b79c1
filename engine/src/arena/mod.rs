//! The concurrent hash-consing store of one job's formulas.
//!
//! In a classical logic formulas are in negation normal form, and each is stored with its negation, so
//! negating flips one bit of the id. In IL, iSL and KM `¬a` is `a → ⊥`.

mod build;
mod export;
mod id;
mod import;
mod leaves;
#[cfg(test)]
mod properties;
mod rewrite;
mod store;

pub use id::{Agent, Id, Ids, Kind, Occurrences, Var};
pub use import::Vocabulary;
pub use leaves::Leaves;
pub use store::{Arena, ConcurrentMap, Rank, concurrent_map};
