//! Rules restated with new classes, which are then resolved away.

use crate::arena::{Agent, Id};

/// What a new variable stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Formula(Id),
    /// The worlds of a tree that an edge of this role leads to.
    ReachedBy(Agent),
}

/// The rules that mention a role, restated with new classes and without that role.
#[derive(Default)]
pub struct Translation {
    pub old: Vec<Id>,
    pub new: Vec<Id>,
    /// The meanings of the new classes, which are numbered in this order.
    pub meanings: Vec<Meaning>,
    /// Whether something is lost: that one successor is reached by two roles at once, which no
    /// axiom of ALCH can say.
    pub is_weaker: bool,
    /// Whether a model of the result may need worlds from other models, to serve as the role's
    /// successors.
    pub takes_worlds: bool,
}
