//! The kept names by their numbers, which are the same for an ontology and for its view.

use std::ops::Range;

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Symbol, Terms};
use uniterp_syntax::{Formula, Modality, Name, Theory};

/// Something that can hold of an object: ⊤, ⊥, a kept class, another class or a part of an axiom.
/// They are numbered in this order.
pub type Atom = u32;
/// A role by its number. The kept ones come first.
pub type RoleId = u32;

pub const TOP: Atom = 0;
pub const BOTTOM: Atom = 1;
const FIRST_CLASS: Atom = 2;

/// The axiom `sub ⊑ sup`, or with a role `sub ⊑ ∃role.sup`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub sub: Atom,
    pub role: Option<RoleId>,
    pub sup: Atom,
}

pub struct Signature {
    /// The kept classes, in alphabetical order.
    classes: Vec<Name>,
    roles: Vec<Name>,
    atoms: FxHashMap<Name, Atom>,
}

impl Signature {
    /// The classes and object properties of `terms` that are `kept`.
    pub fn new(terms: &Terms, kept: &dyn Fn(&Name) -> bool) -> Self {
        let (mut classes, mut roles) = (Vec::new(), Vec::new());
        for (name, symbol) in terms.named_symbols().filter(|(name, _)| kept(name)) {
            if matches!(symbol, Symbol::Class(_)) { &mut classes } else { &mut roles }
                .push(name.clone());
        }
        classes.sort_unstable();
        roles.sort_unstable();
        let atoms = classes.iter().cloned().zip(FIRST_CLASS..).collect();
        Self { classes, roles, atoms }
    }

    pub fn classes(&self) -> Range<Atom> {
        FIRST_CLASS..FIRST_CLASS + self.classes.len() as Atom
    }

    pub fn roles(&self) -> Range<RoleId> {
        0..self.roles.len() as RoleId
    }

    pub fn class(&self, name: &Name) -> Option<Atom> {
        self.atoms.get(name).copied()
    }

    pub fn role(&self, name: &Name) -> Option<RoleId> {
        self.roles.binary_search(name).ok().map(|position| position as RoleId)
    }

    /// The `edges` as axioms in alphabetical order, with these `inclusions` between roles.
    pub fn theory(&self, mut edges: Vec<Edge>, inclusions: &[(RoleId, RoleId)]) -> Theory {
        let class = |atom: Atom| Formula::var(self.classes[(atom - FIRST_CLASS) as usize].clone());
        let role = |role: RoleId| self.roles[role as usize].clone();
        edges.sort_unstable();
        let mut theory = Theory::new(edges.into_iter().map(|edge| match edge {
            Edge { sub, sup: BOTTOM, .. } => !class(sub),
            Edge { sub, role: None, sup } => class(sub).implies(class(sup)),
            Edge { sub, role: Some(by), sup } => {
                class(sub).implies(class(sup).modal(Modality::Diamond, Some(role(by))))
            }
        }));
        theory.inclusions = inclusions.iter().map(|&(sub, sup)| (role(sub), role(sup))).collect();
        theory
    }
}
