//! An ontology as the reasoners for EL see it.

use super::terms::{Axiom, Terms};

/// The narrowest kind of reasoner that makes use of an axiom of OWL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Profile {
    /// Any reasoner for EL does: the axiom has only `and`, `some` and `value`, or is a disjointness,
    /// domain, range, inclusion of properties, chain or assertion.
    El,
    /// ELK does: the axiom also has `or` in a condition, `not` in a conclusion, `Self` or a data value.
    Elk,
    /// It takes a reasoner for all of OWL.
    Owl,
}

/// The logical axioms of an ontology, each with its profile.
#[derive(Clone)]
pub struct Described<'a> {
    pub terms: &'a Terms,
    pub axioms: Vec<(&'a Axiom, Profile)>,
}

impl<'a> Described<'a> {
    /// The axioms that a reasoner for `profile` makes use of.
    pub fn within(&self, profile: Profile) -> impl Iterator<Item = &'a Axiom> {
        self.axioms.iter().filter(move |(_, own)| *own <= profile).map(|&(axiom, _)| axiom)
    }
}
