//! The rule store: a theory as disjunctions that hold at every world, with its role hierarchy.

pub mod hierarchy;
pub mod load;
pub mod rules;
pub mod split;
