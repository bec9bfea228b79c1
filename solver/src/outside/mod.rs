//! Verdicts about a whole ontology. The engine and the tableau see its part in ALCH, and the checker's
//! reasoner then tells whether the axioms outside that logic change what they found.

mod compare;
mod decide;
mod exactness;
mod gaps;
mod names;

pub use compare::compare;
pub use decide::decide;
pub use exactness::{Losses, losses};
pub use names::in_short_names;
