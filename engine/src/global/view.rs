//! What forgetting is asked to do, and what comes of it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Name, Theory, Trace};

use super::remove::reshaping::Reshaping;

/// A theory without some of its names, which has the same consequences in the others. It is also
/// known as a uniform interpolant of the theory, or the result of forgetting.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    /// The untouched axioms in their order, and then the new ones.
    pub theory: Theory,
    /// For each untouched axiom, its position among those of the input.
    pub untouched: Vec<usize>,
    /// The helpers, also known as definers: new variables, each on a cycle that no finite formula
    /// can replace. A helper stands for the largest set of worlds that satisfies its axioms
    /// `helper -> …`.
    pub helpers: Vec<Name>,
    /// The names that were to go, but are still there since a limit was reached.
    pub remaining: Vec<Name>,
    /// The removed agents that lay within several unrelated ones. No axiom can say that one edge
    /// belongs to all of those, so the view lacks what follows from that alone.
    pub weakened: Vec<Name>,
    /// Whether this is a [best effort](Forgetting::best_effort).
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub best_effort: bool,
    /// The names that a best effort removed with a possible loss.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub weakened_names: Vec<Name>,
    /// Whether this is a *slim*: of the axioms with a removed name, just the edges between kept names
    /// are left, such as `a -> b` and `a -> <r>b`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub slim: bool,
    /// Whether helpers were unfolded to some depth and left out, so that the view lacks the
    /// consequences beyond that depth.
    pub approximated: bool,
    /// A limit was reached: the view is right, but may be larger than it need be.
    pub cut_short: bool,
    #[serde(default, skip_serializing_if = "Reshaping::is_empty")]
    #[doc(hidden)]
    pub reshaping: Reshaping,
    /// The steps from the theory to the view, if a certificate was asked for.
    #[serde(skip)]
    #[doc(hidden)]
    pub trace: Option<Arc<Trace>>,
}

impl View {
    /// Whether the view has all the consequences of its theory in the kept names.
    pub fn is_exact(&self) -> bool {
        !self.approximated
            && !self.slim
            && self.weakened.is_empty()
            && self.weakened_names.is_empty()
    }

    /// Leaves out the axioms and inclusions that have a name which `goes`.
    #[doc(hidden)]
    pub fn leave_out(&mut self, goes: &dyn Fn(&Name) -> bool) {
        let mut positions = std::mem::take(&mut self.untouched).into_iter();
        self.theory.axioms.retain(|axiom| {
            let (position, stays) = (positions.next(), !axiom.names().iter().any(goes));
            self.untouched.extend(position.filter(|_| stays));
            stays
        });
        self.theory.inclusions.retain(|(sub, sup)| !goes(sub) && !goes(sup));
    }

    /// The axioms that the input did not have.
    pub fn new_axioms(&self) -> &[Formula] {
        &self.theory.axioms[self.untouched.len()..]
    }
}

/// How far forgetting has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many names have gone.
    pub removed: usize,
    /// How many names are to go in all.
    pub total: usize,
}

/// The names to forget, and how.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Forgetting<'a> {
    /// The variables and agents that go.
    pub names: &'a [Name],
    /// If given, helpers are unfolded this many times, and then left out.
    pub approximate: Option<usize>,
    /// Whether every name is to go, and a costly one by weakening the axioms. The view then lists those
    /// as [`weakened_names`](View::weakened_names).
    pub best_effort: bool,
    /// Is told how far the work has come, before each step.
    pub progress: &'a dyn Fn(Progress),
}

impl<'a> Forgetting<'a> {
    /// The task of forgetting `names`, with helpers where they are needed.
    pub fn of(names: &'a [Name]) -> Self {
        Self { names, approximate: None, best_effort: false, progress: &|_| {} }
    }
}
