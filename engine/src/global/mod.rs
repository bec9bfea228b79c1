//! Theories whose axioms hold at every world: forgetting names in them, and comparing them.
//!
//! Where one formula can say that the axioms hold from here on, both reduce to quantifiers
//! (`by_quantifiers`). In K no formula can, and the folders here do the work. They speak of classes
//! and roles for variables and agents, as ontologies do. Each uses only those before it:
//!
//! | Folder | Job |
//! |---|---|
//! | `store` | Holds the axioms as *rules*: disjunctions, indexed by name |
//! | `decide` | Tells what follows from the rules |
//! | `remove` | Works out the rules that replace those of one name |
//! | `present` | Simplifies new rules, and writes them as axioms |
//! | `schedule` | Chooses the next name, and makes the step |

mod by_quantifiers;
mod compare;
mod decide;
mod forget;
mod present;
mod remove;
mod schedule;
mod store;
mod view;

pub use compare::Changes;
pub use remove::reshaping::Reshaping;
use uniterp_syntax::{Name, Theory};
pub use view::{Forgetting, Progress, View};

use crate::frames::Frames;
use crate::{Engine, Error};

impl Engine {
    /// The view of `theory` without some names: a theory with the same consequences in the other
    /// names. If a limit is reached once the theory has been read, the view is still right, but has
    /// the names that are [`remaining`](View::remaining).
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Forgetting, Logic, Theory};
    /// let theory = Theory::new(["a -> <>p".parse()?, "p -> b".parse()?]);
    /// let view = Engine::new(Logic::K).forget(&theory, Forgetting::of(&["p".parse()?]))?;
    /// assert_eq!(view.theory.axioms, ["a -> <>b".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn forget(&self, theory: &Theory, task: Forgetting) -> Result<View, Error> {
        self.admit(theory)?;
        if self.can_state_axioms() {
            let mut view = self.forget_by_quantifiers(theory, task)?;
            if task.best_effort {
                let left = std::mem::take(&mut view.remaining);
                view.leave_out(&|name| left.contains(name));
                (view.best_effort, view.weakened_names) = (true, left);
            }
            return Ok(view);
        }
        forget::forget(&self.start_job().space, theory, task, self.certify)
    }

    /// Consequences of `theory` in the `kept` names that `other` lacks.
    pub fn beyond(&self, theory: &Theory, other: &Theory, kept: &[Name]) -> Result<Changes, Error> {
        self.admit(theory).and(self.admit(other))?;
        if self.can_state_axioms() {
            return self.beyond_by_quantifiers(theory, other, kept);
        }
        compare::beyond(&self.start_job().space, theory, other, kept)
    }

    fn admit(&self, theory: &Theory) -> Result<(), Error> {
        if Frames::of(self.logic).have_cycles() && !self.can_state_axioms() {
            return Err(Error::NoGlobalAxioms(self.logic));
        }
        for (agent, _) in &theory.inclusions {
            self.logic.admits_box(&Some(agent.clone()))?;
        }
        theory.axioms.iter().try_for_each(|axiom| {
            self.logic.admits(axiom)?;
            if axiom.has_quantifier() { Err(Error::QuantifiedAxiom) } else { Ok(()) }
        })
    }
}
