//! Changes to an ontology's axioms that are made before any name is forgotten, and that the kept names
//! cannot tell.

mod bounds;

use std::collections::BTreeMap;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;
use uniterp_syntax::Name;

use crate::Error;
use crate::limits::Limits;
use crate::model::{Component, Expression, Iri, Item, first_iri, has_any, is_logical, with_room};
use crate::names::Names;
use crate::ontology::Ontology;

/// Which of an ontology's logical axioms are left out, and which are put in other words. Each is known
/// by its position among the ontology's items.
#[derive(Default)]
#[doc(hidden)]
pub struct Revision {
    left_out: FxHashSet<usize>,
    reworded: BTreeMap<usize, Item>,
}

impl Revision {
    /// The revision that leaves just the logical axioms at the positions in `module`.
    pub fn to_module(ontology: &Ontology, module: &[usize]) -> Self {
        let module = FxHashSet::from_iter(module);
        let others = logical(ontology).filter(|(position, _)| !module.contains(position));
        Self { left_out: others.map(|(position, _)| position).collect(), ..Self::default() }
    }

    /// The revision for a view without the names that are `going`, given the `module` for the others.
    /// It leaves out the other axioms that have such a name. Where nothing is lost by it, it also
    /// replaces a class within a cardinality by its definition or bound.
    pub fn for_view(
        ontology: &Ontology,
        names: &Names,
        going: &[Name],
        module: &[usize],
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (going, meter) = (iris(names, going), ontology.meter(limits));
        with_room(|| {
            let mut revision = Self::to_module(ontology, module);
            let is_touched =
                |&at: &usize| first_iri(&ontology.items[at].component, &going).is_some();
            revision.left_out.retain(is_touched);
            let touched = module.iter().copied().filter(is_touched);
            let mut axioms = BTreeMap::from_iter(
                touched.map(|position| (position, ontology.items[position].component.clone())),
            );
            bounds::put_in(&mut axioms, &going, &meter)?;
            axioms.retain(|&position, axiom| *axiom != ontology.items[position].component);
            revision.reworded = axioms.into_iter().map(|(at, axiom)| (at, axiom.into())).collect();
            Ok(revision)
        })
    }

    /// The revision that leaves out each axiom with a name that is `going`. A list of equivalent or
    /// disjoint classes keeps its other members.
    pub fn for_slim(ontology: &Ontology, names: &Names, going: &[Name]) -> Self {
        let (going, mut revision) = (iris(names, going), Self::default());
        with_room(|| {
            for (position, axiom) in logical(ontology) {
                if first_iri(axiom, &going).is_some() {
                    match among_kept(axiom, &going) {
                        Some(left) => _ = revision.reworded.insert(position, left.into()),
                        None => _ = revision.left_out.insert(position),
                    }
                }
            }
        });
        revision
    }

    /// Whether the axiom at this `position` is left out or reworded.
    pub fn changes(&self, position: usize) -> bool {
        self.leaves_out(position) || self.reworded.contains_key(&position)
    }

    pub(crate) fn leaves_out(&self, position: usize) -> bool {
        self.left_out.contains(&position)
    }

    /// The axioms in their new words, by their positions.
    pub(crate) fn reworded(&self) -> &BTreeMap<usize, Item> {
        &self.reworded
    }
}

fn iris<'a>(names: &'a Names, listed: &[Name]) -> FxHashSet<&'a Iri> {
    listed.iter().filter_map(|name| names.entity(name)).collect()
}

fn logical(ontology: &Ontology) -> impl Iterator<Item = (usize, &Component)> {
    ontology.items.iter().map(|item| &item.component).enumerate().filter(|(_, it)| is_logical(it))
}

/// What an axiom about several classes says of those that are not `gone`, if at least two are left.
pub fn among_kept(component: &Component, gone: &FxHashSet<&Iri>) -> Option<Component> {
    let kept = |members: &[Expression]| {
        let kept = Vec::from_iter(members.iter().filter(|member| !has_any(member, gone)).cloned());
        Some(kept).filter(|kept| kept.len() > 1)
    };
    Some(match component {
        Component::EquivalentClasses(it) => owl::EquivalentClasses(kept(&it.0)?).into(),
        Component::DisjointClasses(owl::DisjointClasses(members))
        | Component::DisjointUnion(owl::DisjointUnion(_, members)) => {
            owl::DisjointClasses(kept(members)?).into()
        }
        _ => return None,
    })
}
