//! Making the new rules short, and writing them as axioms that read well.

mod axioms;
pub mod simplify;

pub use axioms::axioms;
