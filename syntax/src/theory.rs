//! Axioms that hold at every world, and the record of how names were removed from them.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::certificate::Certificate;
use crate::{Formula, Kind, Logic, Name};

const SHORT_AXIOM: u64 = 64;
const HELPER_MARK: &str = " is a helper: it holds wherever its own axioms allow";

/// Axioms that hold at every world. In K this is an ontology of the description logic ALCH: a
/// variable is a class, and an agent is a role.
///
/// ```
/// use uniterp_syntax::Theory;
///
/// let theory = Theory::new(["pizza -> <topping>cheese".parse()?]);
/// let theory = theory.including("topping".parse()?, "part".parse()?);
/// assert_eq!(theory.names().len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Theory {
    /// The axioms, without quantifiers.
    pub axioms: Vec<Formula>,
    /// Role inclusions: in each pair, every edge of the first agent is also one of the second.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inclusions: Vec<(Name, Name)>,
}

impl Theory {
    /// The theory with these axioms, and no inclusions.
    pub fn new(axioms: impl IntoIterator<Item = Formula>) -> Self {
        Self { axioms: axioms.into_iter().collect(), inclusions: Vec::new() }
    }

    /// This theory with the further inclusion that each edge of `sub` is one of `sup`.
    pub fn including(mut self, sub: Name, sup: Name) -> Self {
        self.inclusions.push((sub, sup));
        self
    }

    /// The theory's variables and agents, in order of first occurrence.
    pub fn names(&self) -> Vec<Name> {
        let included = self.inclusions.iter().flat_map(|(sub, sup)| [sub.clone(), sup.clone()]);
        let mut seen = FxHashSet::default();
        let names = self.axioms.iter().flat_map(Formula::names).chain(included);
        names.filter(|name| seen.insert(name.clone())).collect()
    }

    /// The comment line by which a theory's file says that `helper` is one of a view's helpers.
    #[doc(hidden)]
    pub fn helper_mark(helper: &Name) -> String {
        format!("% {helper}{HELPER_MARK}")
    }

    /// The helper that `line` marks as one, if it is such a comment.
    #[doc(hidden)]
    pub fn marked_helper(line: &str) -> Option<Name> {
        line.trim().strip_prefix("% ")?.strip_suffix(HELPER_MARK)?.parse().ok()
    }

    /// The size of the conjunction of its axioms. Inclusions do not count.
    pub fn size(&self, logic: Logic) -> u64 {
        let sizes = self.axioms.iter().map(|axiom| axiom.size(logic).saturating_add(1));
        sizes.fold(0, u64::saturating_add).max(2) - 1
    }
}

impl Formula {
    /// The formula's variables and agents. A name may be listed more than once.
    pub fn names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        let mut note = |part: &Formula| {
            if let Kind::Var(name) | Kind::Modal(_, Some(name), _) = part.kind() {
                names.push(name.clone());
            }
        };
        // Most axioms are so short that it does not pay to look for shared parts.
        if self.places() <= SHORT_AXIOM {
            self.visit_from_below(&mut note);
        } else {
            self.fold(|part, _| note(part));
        }
        names
    }

    fn visit_from_below(&self, visit: &mut impl FnMut(&Formula)) {
        self.kind().operands().for_each(|part| part.visit_from_below(visit));
        visit(self);
    }
}

/// How the engine got from a theory to its view. The checker takes it as a guide, and trusts none
/// of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Trace {
    /// The changes, in order.
    pub changes: Vec<Change>,
    /// What each new variable stands for, in terms of the theory's names and of the new variables
    /// before it.
    pub meanings: Vec<(Name, Meaning)>,
}

/// One step of a [`Trace`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Change {
    /// The variables that go.
    pub variables: Vec<Name>,
    /// The agents that go.
    pub agents: Vec<Name>,
    /// The axioms that go.
    pub removed: Vec<Formula>,
    /// The axioms that take the place of the removed ones.
    pub added: Vec<Formula>,
    /// If one variable goes by substitution, the formula that is put for it. With that formula in
    /// its place, the removed axioms follow from the new theory.
    pub witness: Option<Formula>,
    /// In a logic other than K, the certificate that the added axioms are the removed ones with the
    /// variables quantified away.
    pub certificate: Option<Arc<Certificate>>,
}

impl Change {
    /// The variables and agents that go.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.variables.iter().chain(&self.agents)
    }
}

/// The set of worlds that a new variable stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Meaning {
    /// The worlds at which this formula is true.
    Formula(Formula),
    /// The worlds of a tree model that an edge of this agent leads to.
    ReachedBy(Name),
}
