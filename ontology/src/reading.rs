//! Axioms in words that a curator reads: the Manchester syntax, with labels beside the ids.

use horned_owl::model::{EquivalentClasses, SubObjectPropertyOf};
use uniterp_syntax::{Formula, Name};

use crate::Error;
use crate::describe::Statement;
use crate::excerpt::Excerpt;
use crate::limits::Limits;
use crate::model::{Component, Item, Role, Sort, entities, is_constant, with_room};
use crate::names::{Names, Term};
use crate::write::{self, subject};

/// An axiom, for programs and for people.
#[derive(Clone)]
#[doc(hidden)]
#[non_exhaustive]
pub struct Reading {
    /// The class or property that the axiom is about, if it has any.
    pub term: Option<Term>,
    /// The axiom in the functional syntax, with full IRIs.
    pub axiom: String,
    /// The axiom as Protégé shows it, with labels and ids.
    pub text: String,
}

impl Names {
    fn reading(&self, axiom: Component, limits: &Limits) -> Result<Reading, Error> {
        with_room(|| {
            // Of an axiom such as `A and r some B SubClassOf C`, the first class on the left counts.
            let left = match &axiom {
                Component::SubClassOf(it) => {
                    entities(&EquivalentClasses(vec![it.sub.clone()]).into())
                }
                _ => Vec::new(),
            };
            let mut named = [left, entities(&axiom)];
            named.iter_mut().for_each(|part| part.sort_by_key(|(sort, _)| *sort != Sort::Class));
            let others = named.iter().flatten().map(|(_, iri)| iri);
            let term = subject(&axiom).into_iter().chain(others).find(|iri| !is_constant(iri));
            let (term, item) = (term.map(|iri| self.term_of(iri)), Item::from(axiom.clone()));
            let text =
                write::sentence(&item, |iri| self.term_of(iri).to_string(), &limits.meter(0))?;
            Ok(Reading { term, text, axiom: write::line(&item, write::in_full, &limits.meter(0))? })
        })
    }

    /// The reading of the axiom that the property `sub` lies within `sup`.
    #[doc(hidden)]
    pub fn reading_of_inclusion(
        &self,
        (sub, sup): &(Name, Name),
        limits: &Limits,
    ) -> Result<Option<Reading>, Error> {
        let axiom = self
            .entity(sub)
            .zip(self.entity(sup))
            .map(|(sub, sup)| SubObjectPropertyOf { sub: Role::from(sub).into(), sup: sup.into() });
        axiom.map(|axiom| self.reading(axiom.into(), limits)).transpose()
    }
}

impl Statement<'_> {
    /// The reading of this axiom, whose entities are among the `names`.
    pub fn reading(&self, names: &Names, limits: &Limits) -> Result<Reading, Error> {
        names.reading(self.component.clone(), limits)
    }
}

impl Excerpt<'_> {
    /// The reading of a `formula` in the theory's names, unless OWL has no axiom for it.
    #[doc(hidden)]
    pub fn reading(&self, formula: &Formula, limits: &Limits) -> Result<Option<Reading>, Error> {
        self.axiom(formula, limits)?.map(|axiom| self.names.reading(axiom, limits)).transpose()
    }
}
