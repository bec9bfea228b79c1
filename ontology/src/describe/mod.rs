//! All of an ontology's logic, also what is outside ALCH, in the form that the checker reasons with.

mod axioms;
mod concepts;
mod profile;
mod values;

use axioms::Axioms;
use profile::profile;
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::{Axiom, Concept, Profile, Terms};
use uniterp_syntax::{Formula, Name};

use crate::excerpt::{Cover, Excerpt};
use crate::from_theory::Builder;
use crate::limits::{Limits, Meter, weight};
use crate::model::{
    Component, Expression, Item, is_built_in_datatype, is_logical, named_class, named_role,
    with_room,
};
use crate::names::Names;
use crate::revision::Revision;
use crate::{Error, Ontology, write};

/// One logical axiom of an ontology.
#[doc(hidden)]
pub struct Statement<'a> {
    /// The checker's axioms that together say what this one does.
    pub axioms: Vec<Axiom>,
    /// The axiom's position among the items of its ontology.
    pub position: usize,
    /// Which reasoners make use of the axiom.
    pub profile: Profile,
    /// Whether an excerpt has found the axiom to be outside ALCH.
    pub is_outside: bool,
    /// Whether the excerpt has only a weakening of the axiom, which mentions a name that is to go.
    pub is_weakened: bool,
    pub(crate) component: &'a Component,
}

impl Statement<'_> {
    /// The axiom in the functional syntax with short names, cut off if it is long.
    pub fn text(&self) -> String {
        with_room(|| write::for_message(&self.component.clone().into()))
    }
}

/// Describes ontologies, and formulas about them, in one set of [`Terms`].
#[doc(hidden)]
pub struct Describer<'a> {
    names: &'a Names,
    axioms: Axioms,
    meter: Meter,
}

impl<'a> Describer<'a> {
    /// A describer for excerpts that are in these `names`.
    pub fn new(names: &'a Names, limits: &Limits) -> Self {
        Self { names, axioms: Axioms::default(), meter: limits.meter(0) }
    }

    /// The logical axioms of the ontology that `excerpt` was taken from, as its revision has them.
    pub fn statements<'o>(&mut self, excerpt: &Excerpt<'o>) -> Result<Vec<Statement<'o>>, Error> {
        let shares = excerpt.shares.iter().enumerate().filter(|(_, it)| it.cover != Cover::LeftOut);
        self.describe(excerpt.ontology, shares.map(|(position, it)| (position, it.item, it.cover)))
    }

    /// The logical axioms of `ontology`. None is marked as outside ALCH.
    pub fn whole<'o>(&mut self, ontology: &'o Ontology) -> Result<Vec<Statement<'o>>, Error> {
        let items = ontology.items.iter().enumerate();
        self.describe(ontology, items.map(|(position, item)| (position, item, Cover::Inside)))
    }

    /// The axioms of `ontology` that `revision` rewords, in their new words.
    pub fn reworded<'o>(
        &mut self,
        ontology: &Ontology,
        revision: &'o Revision,
    ) -> Result<Vec<Statement<'o>>, Error> {
        let items = revision.reworded().iter();
        self.describe(ontology, items.map(|(&position, item)| (position, item, Cover::Inside)))
    }

    /// The logical ones among the `chosen` items, with the datatypes and individuals of `ontology`.
    fn describe<'o>(
        &mut self,
        ontology: &Ontology,
        chosen: impl Iterator<Item = (usize, &'o Item, Cover)>,
    ) -> Result<Vec<Statement<'o>>, Error> {
        let items = &ontology.items;
        with_room(|| {
            let definitions = items.iter().filter_map(|item| match &item.component {
                Component::DatatypeDefinition(it) if !is_built_in_datatype(&it.kind.0) => {
                    Some((it.kind.0.clone(), it.range.clone()))
                }
                _ => None,
            });
            self.axioms.concepts.define(FxHashMap::from_iter(definitions));
            for item in items.iter() {
                if let Component::DeclareNamedIndividual(it) = &item.component {
                    self.axioms.concepts.individuals.of(it.0.clone().into());
                }
            }
            let logical = chosen.filter(|(_, item, _)| is_logical(&item.component));
            let statements = logical.map(|(position, item @ Item { component, .. }, cover)| {
                let axioms = self.axioms.of(component);
                self.meter.keep(weight(item) + size_of_val(&axioms[..]))?;
                let (is_outside, is_weakened) = (cover != Cover::Inside, cover == Cover::Weakened);
                let profile = profile(component);
                Ok(Statement { axioms, position, profile, is_outside, is_weakened, component })
            });
            statements.collect()
        })
    }

    /// The concept for a `formula` in the names of `excerpt`, which must be the last whose
    /// statements were asked for. `None` if the meaning of a part cannot be given.
    pub fn concept(&mut self, formula: &Formula, excerpt: &Excerpt) -> Option<Concept> {
        self.axioms.concepts.empty.clear();
        let concept =
            with_room(|| self.axioms.concepts.formula(formula, self.names, &excerpt.parts));
        concept.filter(|_| self.axioms.concepts.empty.is_empty())
    }

    /// The concept for a `formula` in the ontology's own names.
    pub fn question(&mut self, formula: &Formula) -> Option<Concept> {
        with_room(|| self.axioms.concepts.formula(formula, self.names, &Default::default()))
    }

    /// The axiom that the object property `sub` lies within `sup`.
    pub fn inclusion(&mut self, (sub, sup): &(Name, Name)) -> Option<Axiom> {
        let mut role = |name| self.axioms.concepts.agent(name, self.names, &Default::default());
        Some(Axiom::inclusion(role(sub)?, role(sup)?))
    }

    /// The terms of all that has been described.
    pub fn finish(self) -> Result<Terms, Error> {
        self.axioms.concepts.finish(self.names, &self.meter)
    }
}

impl Ontology {
    /// Whether every reasoner for EL makes use of all the logical axioms.
    #[doc(hidden)]
    pub fn is_in_el(&self) -> bool {
        let mut axioms = self.items.iter().map(|item| &item.component).filter(|it| is_logical(it));
        with_room(|| axioms.all(|axiom| profile(axiom) == Profile::El))
    }

    /// An ontology of just these `statements`, in their order, and of the definitions of datatypes among `all`.
    #[doc(hidden)]
    pub fn part(&self, statements: &[&Statement], all: &[Statement]) -> Ontology {
        let definitions =
            all.iter().filter(|it| matches!(it.component, Component::DatatypeDefinition(_)));
        let axioms = statements.iter().copied().chain(definitions);
        with_room(|| self.with_items(axioms.map(|it| it.component.clone().into()).collect()))
    }

    /// The logical axioms of this view of `original`, without the new ones that are more than an edge.
    #[doc(hidden)]
    pub fn without_new_nesting(&self, original: &Ontology) -> Ontology {
        fn axioms(ontology: &Ontology) -> impl Iterator<Item = &Component> {
            ontology.items.iter().map(|item| &item.component).filter(|it| is_logical(it))
        }
        let is_plain = |class: &Expression| match class {
            Expression::ObjectSomeValuesFrom { ope, bce } => {
                named_role(ope).and(named_class(bce)).is_some()
            }
            other => named_class(other).is_some(),
        };
        let is_nested = |axiom: &Component| match axiom {
            Component::SubClassOf(it) => named_class(&it.sub).is_none() || !is_plain(&it.sup),
            _ => false,
        };
        with_room(|| {
            let old = FxHashSet::from_iter(axioms(original).filter(|axiom| is_nested(axiom)));
            let seen = axioms(self).filter(|axiom| !is_nested(axiom) || old.contains(axiom));
            self.with_items(seen.map(|axiom| axiom.clone().into()).collect())
        })
    }
}

impl Excerpt<'_> {
    /// A `formula` in the theory's names as an axiom in the functional syntax, cut off if it is
    /// long. `None` if it has an anonymous individual where OWL allows none.
    #[doc(hidden)]
    pub fn axiom_text(&self, formula: &Formula, limits: &Limits) -> Result<Option<String>, Error> {
        let axiom = self.axiom(formula, limits)?;
        Ok(axiom.map(|axiom| with_room(|| write::for_message(&axiom.into()))))
    }

    pub(crate) fn axiom(
        &self,
        formula: &Formula,
        limits: &Limits,
    ) -> Result<Option<Component>, Error> {
        let meter = limits.meter(0);
        with_room(|| {
            let own = formula
                .names()
                .into_iter()
                .filter_map(|name| Some((name.clone(), self.parts.get(&name)?.clone())));
            let builder = Builder::new(self.names, own.collect(), &meter);
            builder.as_assertion(formula).map(|it| builder.axiom(&it)).transpose()
        })
    }
}
