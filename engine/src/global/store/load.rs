//! A theory in the arena.

use uniterp_syntax::{Formula, Name, Theory};

use super::hierarchy::RoleHierarchy;
use super::rules::{Rules, Symbol};
use super::split::split;
use crate::Error;
use crate::arena::{Agent, Id, Vocabulary};
use crate::workspace::Workspace;

pub struct Loaded {
    /// For each axiom, the rules that it was split into.
    pub axioms: Vec<Vec<Id>>,
    inclusions: Vec<(Agent, Agent)>,
}

impl Loaded {
    pub fn new(
        space: &Workspace,
        vocabulary: &mut Vocabulary,
        theory: &Theory,
    ) -> Result<Self, Error> {
        let mut load = |(count, axiom): (usize, &Formula)| {
            if count % 64 == 0 {
                space.check_limits()?;
            }
            let refuse = &mut |_: &_, _, _: &_, _| Err(Error::QuantifiedAxiom);
            let formula =
                vocabulary.import(&space.arena, axiom, || space.check_limits(), refuse)?;
            Ok(split(&space.arena, formula))
        };
        let axioms =
            theory.axioms.iter().enumerate().map(&mut load).collect::<Result<_, Error>>()?;
        let mut agent = |name: &Name| vocabulary.agent(&Some(name.clone()));
        let inclusions =
            theory.inclusions.iter().map(|(sub, sup)| (agent(sub), agent(sup))).collect();
        Ok(Self { axioms, inclusions })
    }

    /// The theory's role hierarchy. It covers all roles that the `vocabulary` has by now.
    pub fn roles(
        &self,
        space: &Workspace,
        vocabulary: &Vocabulary,
    ) -> Result<RoleHierarchy, Error> {
        RoleHierarchy::new(space, vocabulary.agent_count(), &self.inclusions)
    }

    pub fn rules<'a>(&self, space: &'a Workspace, roles: &RoleHierarchy) -> Rules<'a> {
        let mut rules = Rules::new(&space.arena, roles.clone());
        self.axioms.iter().flatten().for_each(|&rule| rules.insert(rule));
        rules.given = rules.size;
        rules
    }
}

/// The class and the role that are called `name`, as far as there are any.
pub fn symbols_of(vocabulary: &Vocabulary, name: &Name) -> impl Iterator<Item = Symbol> + use<> {
    let (class, role) = vocabulary.find(name);
    role.map(Symbol::Role).into_iter().chain(class.map(Symbol::Class))
}
