//! Rules restated with new classes, which are then resolved away.

use crate::arena::{Agent, Id};

/// What a new variable stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Formula(Id),
    /// The worlds of a tree that an edge of this role leads to.
    ReachedBy(Agent),
}

/// The rules with a role, in other terms.
#[derive(Default)]
pub struct Translation {
    pub old: Vec<Id>,
    pub new: Vec<Id>,
    /// The meanings of the new classes, which are numbered in this order.
    pub meanings: Vec<Meaning>,
    /// Whether it lacks that one successor is reached by two roles, which no axiom can say.
    pub is_weaker: bool,
    /// Whether the role's successors are taken from other models.
    pub takes_worlds: bool,
}
