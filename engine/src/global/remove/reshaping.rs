//! What has to be done to a model of a view to make it a model of the theory.
//!
//! After a substitution, only the removed name must be given a value. Other steps need worlds to be
//! copied or added, which axioms beyond ALCH can notice. So this tells whether such axioms can have
//! consequences that the view lacks.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use uniterp_syntax::Name;

use crate::arena::{Agent, Arena, Id, Kind, Var, Vocabulary};
use crate::limits::with_stack;

/// How a model of a view may have to change, beside giving values to the removed names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Reshaping {
    /// The edges of these agents may have to be redirected to copies of the worlds that they lead
    /// to.
    pub unravelled: Vec<Name>,
    /// These removed agents may need edges to the worlds of other models of the theory.
    pub extended: Vec<Name>,
}

impl Reshaping {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// A [`Reshaping`] while the steps are being made, with the arena's agents in place of names.
#[derive(Clone, Default)]
pub struct Reshaped {
    pub unravelled: BTreeSet<Agent>,
    pub extended: BTreeSet<Agent>,
}

impl Reshaped {
    pub fn named(&self, vocabulary: &Vocabulary) -> Reshaping {
        let names = |roles: &BTreeSet<Agent>| {
            roles.iter().filter_map(|&role| vocabulary.agent_name(role)).collect()
        };
        Reshaping { unravelled: names(&self.unravelled), extended: names(&self.extended) }
    }
}

/// The roles of the boxes and diamonds in the `rules` that have one of the `classes` below them.
pub fn roles_above(arena: &Arena, rules: &[Id], classes: &[Var]) -> BTreeSet<Agent> {
    struct Walk<'a> {
        arena: &'a Arena,
        classes: BTreeSet<Var>,
        known: FxHashMap<Id, bool>,
        roles: BTreeSet<Agent>,
    }

    impl Walk<'_> {
        fn has_class(&mut self, formula: Id) -> bool {
            if let Some(&known) = self.known.get(&formula) {
                return known;
            }
            let mut has =
                self.arena.as_var(formula.unsigned()).is_some_and(|it| self.classes.contains(&it));
            for operand in self.arena.kind(formula).operands() {
                has |= with_stack(|| self.has_class(operand));
            }
            if let Kind::Box(role, _) | Kind::Diamond(role, _) = *self.arena.kind(formula) {
                self.roles.extend(has.then_some(role));
            }
            *self.known.entry(formula).or_insert(has)
        }
    }

    let (known, roles) = Default::default();
    let mut walk = Walk { arena, classes: classes.iter().copied().collect(), known, roles };
    rules.iter().for_each(|&rule| _ = walk.has_class(rule));
    walk.roles
}
