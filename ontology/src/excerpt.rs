//! An ontology on its way through forgetting: as a theory, and from that theory's view back.

use std::ops::Range;

use horned_owl::model::{self as owl, AnnotationSubject, AnnotationValue};
use rustc_hash::FxHashSet;
use uniterp_syntax::{Agent, Name, Theory};

use crate::Error;
use crate::from_theory::Builder;
use crate::model::{
    Annotation, Build, Component, Expression, Iri, Item, entities, entities_of_expression, has_any,
    is_logical, kind, with_room,
};
use crate::names::Names;
use crate::ontology::Ontology;
use crate::outside::Outside;
use crate::to_theory::{Opaque, Translator};

/// What an ontology says in the supported logic, with what can be saved of its other axioms about
/// the names that are to go.
pub struct Excerpt<'a> {
    ontology: &'a Ontology,
    names: &'a Names,
    theory: Theory,
    /// For each item, its axioms in the theory, and whether they say all that it does.
    shares: Vec<(Range<usize>, bool)>,
    parts: Vec<(Opaque, Name)>,
}

/// An ontology without some names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rebuilt {
    /// That ontology.
    pub ontology: Ontology,
    /// What became of the axioms outside the supported logic.
    pub outside: Outside,
    /// How many annotations of what stays were left out, since their value is a removed name.
    pub dangling: usize,
}

impl<'a> Excerpt<'a> {
    /// That of `ontology`, in these `names`, of which those `going` are to be removed.
    pub fn new(ontology: &'a Ontology, names: &'a Names, going: &[Name]) -> Self {
        let mut translator = Translator::new(names, going);
        let going = FxHashSet::from_iter(going.iter().filter_map(|name| names.entity(name)));
        let (mut theory, mut shares) = (Theory::default(), Vec::new());
        with_room(|| {
            for Item { component, .. } in &ontology.items {
                let exact = if is_logical(component) {
                    translator.exactly(component)
                } else {
                    Some(Theory::default())
                };
                let (start, is_exact) = (theory.axioms.len(), exact.is_some());
                let share = exact
                    .or_else(|| mentions(component, &going).then(|| translator.weakly(component)))
                    .unwrap_or_default();
                theory.axioms.extend(share.axioms);
                theory.inclusions.extend(share.inclusions);
                shares.push((start..theory.axioms.len(), is_exact));
            }
        });
        Self { ontology, names, theory, shares, parts: translator.opaque.into_iter().collect() }
    }

    /// The theory. Parts of axioms that are outside the logic have names of their own in it.
    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    /// The axioms that the theory has not, or not in full. All count as kept.
    pub fn outside(&self) -> Outside {
        let mut outside = Outside::new();
        self.others().for_each(|item| outside.entry(kind(&item.component)).or_default().kept += 1);
        outside
    }

    /// How many of those `other` does not state, letter for letter.
    pub fn outside_beyond(&self, other: &Excerpt) -> usize {
        let stated = FxHashSet::from_iter(other.others().map(|item| &item.component));
        self.others().filter(|item| !stated.contains(&item.component)).count()
    }

    pub(crate) fn others(&self) -> impl Iterator<Item = &'a Item> {
        self.ontology
            .items
            .iter()
            .zip(&self.shares)
            .filter(|(_, (_, is_exact))| !is_exact)
            .map(|(item, _)| item)
    }

    /// The ontology without the `removed` names, given the theory's `view`. That starts with the
    /// `untouched` axioms of the theory, and may have `helpers`.
    pub fn rebuild(
        &self,
        removed: &[Name],
        view: &Theory,
        untouched: &[usize],
        helpers: &[Name],
    ) -> Result<Rebuilt, Error> {
        let gone = FxHashSet::from_iter(removed.iter().filter_map(|name| self.names.entity(name)));
        // An individual may have the IRI of a class, and then keeps the annotations.
        let is_void = |iri: &Iri| gone.contains(iri) && !self.names.others.contains(iri);
        let iri = |name: &Agent| self.names.entity(name.as_ref()?).cloned();
        let parts = self.parts.iter().map(|(part, name)| (name.clone(), part.clone())).collect();
        let mut builder = Builder { build: Build::new(), iri: &iri, parts };
        let (mut items, mut outside, mut dangling) = (Vec::new(), Outside::new(), 0);
        let is_untouched = |index: &usize| untouched.binary_search(index).is_ok();
        with_room(|| {
            let mut saved = Vec::new();
            for (item, (share, is_exact)) in self.ontology.items.iter().zip(&self.shares) {
                let stays = match &item.component {
                    Component::AnnotationAssertion(owl::AnnotationAssertion {
                        subject: AnnotationSubject::IRI(subject),
                        ..
                    }) if is_void(subject) => false,
                    Component::AnnotationAssertion(owl::AnnotationAssertion { ann, .. })
                    | Component::OntologyAnnotation(owl::OntologyAnnotation(ann)) => {
                        dangling += usize::from(points_at(ann, &is_void));
                        !points_at(ann, &is_void)
                    }
                    Component::AnnotationPropertyDomain(owl::AnnotationPropertyDomain {
                        iri,
                        ..
                    })
                    | Component::AnnotationPropertyRange(owl::AnnotationPropertyRange {
                        iri,
                        ..
                    }) => {
                        dangling += usize::from(is_void(iri));
                        !is_void(iri)
                    }
                    other => !mentions(other, &gone),
                };
                let left = if stays {
                    Some(item.component.clone())
                } else {
                    among_kept(&item.component, &gone)
                };
                if !is_exact {
                    let fate = outside.entry(kind(&item.component)).or_default();
                    *match (stays, left.is_some() || !share.is_empty()) {
                        (true, _) => &mut fate.kept,
                        (_, true) => &mut fate.weakened,
                        _ => &mut fate.dropped,
                    } += 1;
                }
                let is_covered = stays || *is_exact && left.is_some();
                saved.extend(share.clone().filter(|index| !is_covered && is_untouched(index)));
                if let Some(component) = left {
                    let ann = item
                        .ann
                        .iter()
                        .filter(|note| !points_at(note, &is_void))
                        .cloned()
                        .collect();
                    items.push(Item { component, ann });
                    dangling += item.ann.len() - items[items.len() - 1].ann.len();
                }
            }
            let taken = FxHashSet::from_iter(
                self.names
                    .all()
                    .filter(|_| !helpers.is_empty())
                    .filter_map(|name| self.names.entity(name)),
            );
            items.extend(
                helpers.iter().flat_map(|helper| builder.helper(helper, |iri| taken.contains(iri))),
            );
            let mut translator = Translator::new(self.names, &[]);
            let is_about_roles = |item: &&Item| {
                matches!(
                    item.component,
                    Component::SubObjectPropertyOf(_) | Component::EquivalentObjectProperties(_)
                )
            };
            let stated = items
                .iter()
                .filter(is_about_roles)
                .filter_map(|item| translator.exactly(&item.component));
            let stated = FxHashSet::from_iter(stated.flat_map(|theory| theory.inclusions));
            items.extend(
                view.inclusions
                    .iter()
                    .filter(|pair| !stated.contains(pair))
                    .map(|pair| builder.inclusion(pair).into()),
            );
            for axiom in saved
                .iter()
                .map(|&index| &self.theory.axioms[index])
                .chain(&view.axioms[untouched.len()..])
            {
                items.push(builder.axiom(axiom)?.into());
            }
            Ok(Rebuilt { ontology: self.ontology.with_items(items), outside, dangling })
        })
    }
}

fn mentions(component: &Component, iris: &FxHashSet<&Iri>) -> bool {
    !iris.is_empty() && has_any(&entities(component), iris)
}

fn points_at(annotation: &Annotation, is_void: &dyn Fn(&Iri) -> bool) -> bool {
    matches!(&annotation.av, AnnotationValue::IRI(iri) if is_void(iri))
}

/// What an axiom about several classes says of those that stay, if there are two.
fn among_kept(component: &Component, gone: &FxHashSet<&Iri>) -> Option<Component> {
    let stays = |member: &&Expression| !has_any(&entities_of_expression(member), gone);
    let kept = |members: &[Expression]| {
        Some(Vec::from_iter(members.iter().filter(stays).cloned())).filter(|kept| kept.len() > 1)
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
