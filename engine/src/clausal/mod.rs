//! Sets of classical clauses: removing variables by resolution, and dropping what is implied.
//!
//! Every change rests on unit propagation alone. So it is cheap to find, and the few clauses that it
//! used are all that a certificate has to name.

mod eliminate;
mod literal;
mod numbering;
#[cfg(test)]
mod properties;
mod reduce;
mod set;
mod store;

pub use eliminate::eliminate;
pub use literal::{Clause, Lit, clause, literals};
pub use numbering::{Numbering, is_clause};
pub use reduce::reduce;
pub use set::{Change, ClauseSet, Elimination};
pub use store::ClauseId;
