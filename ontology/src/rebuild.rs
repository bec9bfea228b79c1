//! From the view of an ontology's part in ALCH back to a whole ontology.

use std::borrow::Cow;

use horned_owl::model as owl;
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Formula, Kind, Name, Theory};

use crate::Error;
use crate::excerpt::{Cover, Excerpt};
use crate::from_theory::Builder;
use crate::inverses::Inverses;
use crate::limits::Limits;
use crate::model::{
    Component, Expression, Item, Signature, first_iri, is_logical, kind, with_room,
};
use crate::ontology::Ontology;
use crate::outside::Outside;
use crate::revision::among_kept;
use crate::to_theory::{Parts, Translator};
use crate::traces::Removed;

/// An ontology without some names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rebuilt {
    /// The ontology without the names.
    pub ontology: Ontology,
    /// What became of the axioms outside ALCH.
    pub outside: Outside,
    /// How many annotations of what stays were left out, since their value is a removed name.
    pub dangling: usize,
    /// The texts of annotations that have a removed name's label or id among their words.
    #[doc(hidden)]
    pub naming_texts: Vec<String>,
    /// The axioms of the view that were left out, since OWL 2 DL allows an anonymous individual only
    /// in assertions.
    #[doc(hidden)]
    pub unsayable: Vec<Formula>,
    /// The axioms that state the view: those that are new, and those in ALCH that stay as they
    /// were.
    stating: Vec<Component>,
    /// The new class assertions that were made of an axiom `individual -> …`. To be checked, each
    /// is translated back into one.
    memberships: FxHashSet<Component>,
    /// The axioms in which a property has become an inverse, each with its new form.
    reworded: FxHashMap<Component, Component>,
    /// The positions of the theory's axioms that the ontology states only as part of an axiom
    /// outside ALCH that stays.
    implicit: FxHashSet<usize>,
    parts: Parts,
}

/// The view of an [`Excerpt`]'s theory, with what is needed to make an ontology of it.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Rebuilding<'a> {
    pub removed: &'a [Name],
    /// The properties among the `removed` names that the view still has, and that become inverses.
    pub inverses: &'a Inverses,
    /// The view of the excerpt's theory. It starts with the `untouched` axioms of that theory.
    pub view: &'a Theory,
    pub untouched: &'a [usize],
    pub helpers: &'a [Name],
    /// Whether the user listed the names that stay. An `alt_id` of one of those is then no name
    /// that was meant to go.
    pub names_the_kept: bool,
    /// Whether [`Excerpt::restated`] will be called, to check the result.
    pub will_restate: bool,
    pub limits: &'a Limits,
}

impl Excerpt<'_> {
    /// The ontology without the `removed` names, given the `view` of this excerpt's theory. The
    /// view starts with the `untouched` axioms of the theory, and may have `helpers`.
    pub fn rebuild(
        &self,
        removed: &[Name],
        view: &Theory,
        untouched: &[usize],
        helpers: &[Name],
    ) -> Result<Rebuilt, Error> {
        let (names_the_kept, will_restate, limits) = (false, false, &Limits::none());
        self.rebuild_from(Rebuilding {
            removed,
            inverses: &Inverses::default(),
            view,
            untouched,
            helpers,
            names_the_kept,
            will_restate,
            limits,
        })
    }

    fn removed(&self, task: Rebuilding) -> Removed<'_> {
        let iris = task.removed.iter().filter_map(|name| self.names.entity(name)).collect();
        Removed::new(iris, &self.ontology.items, self.names, task.names_the_kept)
    }

    #[doc(hidden)]
    pub fn rebuild_from(&self, task: Rebuilding) -> Result<Rebuilt, Error> {
        with_room(|| {
            let (removed, meter) = (self.removed(task), self.ontology.meter(task.limits));
            let (mut items, mut outside, mut dangling) = (Vec::new(), Outside::new(), 0);
            let (mut saved, mut stating, mut implicit) =
                (Vec::new(), Vec::new(), FxHashSet::default());
            let mut translator = Translator::new(self.names, &[], &meter);
            let inverted = task.inverses.properties();
            let gone = &removed.iris - &inverted;
            let has_inverted = |axiom: &Component| first_iri(axiom, &inverted).is_some();
            let is_unchanged = task.removed.is_empty() && !self.is_revised;
            for (original, share) in self.ontology.items.iter().zip(&self.shares) {
                meter.step()?;
                let item = share.item;
                let is_logical = is_logical(&item.component);
                if is_unchanged && (!is_logical || !share.was_outside && !task.will_restate) {
                    continue;
                }
                let stays = is_logical
                    && share.cover != Cover::LeftOut
                    && first_iri(&item.component, &gone).is_none();
                let left = match (is_logical, stays) {
                    (false, _) => removed.what_stays(&item.component, &mut dangling),
                    (true, true) => Some(item.component.clone()),
                    (true, false) if share.cover == Cover::LeftOut => None,
                    (true, false) => among_kept(&item.component, &gone),
                };
                let is_inside = share.cover == Cover::Inside;
                if share.was_outside {
                    let fate = outside.entry(kind(&original.component)).or_default();
                    *match (
                        stays && std::ptr::eq(item, original) && !has_inverted(&item.component),
                        left.is_some() || !share.axioms.is_empty(),
                    ) {
                        (true, _) => &mut fate.kept,
                        (_, true) => &mut fate.weakened,
                        _ => &mut fate.dropped,
                    } += 1;
                }
                let untouched = share
                    .axioms
                    .clone()
                    .filter(|index| task.untouched.binary_search(index).is_ok());
                match (stays, is_inside, &left) {
                    (true, false, _) => implicit.extend(untouched),
                    (true, true, _) => {}
                    // A member such as `r min 0 B` has a name that its formula lacks.
                    (false, true, Some(left)) if is_logical => {
                        let said = FxHashSet::from_iter(translator.all([left].into_iter())?.axioms);
                        saved.extend(
                            untouched.filter(|&index| !said.contains(&self.theory().axioms[index])),
                        );
                    }
                    _ => saved.extend(untouched),
                }
                stating.extend(
                    left.iter().filter(|_| task.will_restate && is_logical && is_inside).cloned(),
                );
                items.extend(left.map(|component| Item {
                    component,
                    ann: removed.cleared(&item.ann, &mut dangling),
                }));
            }
            let staying = if is_unchanged { &self.ontology.items } else { &items };
            let about_roles = staying.iter().map(|item| &item.component).filter(|component| {
                matches!(
                    component,
                    Component::SubObjectPropertyOf(_) | Component::EquivalentObjectProperties(_)
                )
            });
            let stated = FxHashSet::from_iter(translator.all(about_roles)?.inclusions);
            let inclusions = Vec::from_iter(
                task.view.inclusions.iter().filter(|pair| !stated.contains(pair)).cloned(),
            );
            let mut builder = Builder::new(self.names, self.parts.clone(), &meter);
            let saved = saved.iter().map(|&index| &self.theory().axioms[index]);
            let (mut axioms, mut unsayable) = (Vec::new(), Vec::new());
            for axiom in saved.chain(&task.view.axioms[task.untouched.len()..]) {
                match builder.as_assertion(axiom) {
                    Some(axiom) => axioms.push(axiom),
                    None => unsayable.push(axiom.clone()),
                }
            }
            let new = builder.items(task.helpers, &inclusions, &axioms)?;
            stating.extend(
                new.iter().filter(|_| task.will_restate).map(|item| item.component.clone()),
            );
            let is_membership = |axiom: &Formula| matches!(axiom.kind(), Kind::Binary(_, sub, _) if matches!(sub.kind(), Kind::Var(_)));
            let made = new
                .iter()
                .rev()
                .zip(axioms.iter().rev())
                .filter(|(_, axiom)| task.will_restate && is_membership(axiom));
            let memberships = made
                .map(|(item, _)| &item.component)
                .filter(|it| matches!(it, Component::ClassAssertion(_)))
                .cloned()
                .collect();
            let mut reworded = FxHashMap::default();
            let mut with_inverses = |item: Item| match has_inverted(&item.component) {
                true => {
                    let axiom = task.inverses.put_in(item.component.clone())?;
                    reworded.insert(item.component, axiom.clone());
                    Some(Item::new(axiom, item.ann))
                }
                false => Some(item),
            };
            let items = Vec::from_iter(items.into_iter().filter_map(&mut with_inverses));
            let new = Vec::from_iter(new.into_iter().filter_map(with_inverses));
            let mut naming_texts = Vec::new();
            for item in &items {
                meter.step()?;
                naming_texts.extend(removed.texts_naming(item));
            }
            let mut ontology = match is_unchanged {
                true if new.is_empty() => self.ontology.clone(),
                true => self.ontology.with_items([&self.ontology.items[..], &new].concat()),
                false => self.ontology.with_items(items.into_iter().chain(new).collect()),
            };
            ontology.prefixes.retain(|(_, namespace)| removed.is_in_namespace(namespace).is_none());
            let parts = builder.into_parts();
            Ok(Rebuilt {
                ontology,
                outside,
                dangling,
                naming_texts,
                unsayable,
                stating,
                memberships,
                reworded,
                implicit,
                parts,
            })
        })
    }

    /// Adds the axioms and inclusions of `further`, which has only kept names, to a `rebuilt` ontology.
    #[doc(hidden)]
    pub fn extend(
        &self,
        rebuilt: &mut Rebuilt,
        further: &Theory,
        limits: &Limits,
    ) -> Result<(), Error> {
        let meter = rebuilt.ontology.meter(limits);
        let mut builder = Builder::new(self.names, Parts::default(), &meter);
        let items = builder.items(&[], &further.inclusions, &further.axioms)?;
        with_room(|| rebuilt.ontology.extend(items));
        Ok(())
    }

    /// Two theories for checking the `rebuilt` ontology: what it says, translated anew; and the
    /// axioms of the view that must follow from that. If rebuilding went right, the first also
    /// follows from the view.
    #[doc(hidden)]
    pub fn restated(&self, rebuilt: &Rebuilt, task: Rebuilding) -> Result<[Theory; 2], Error> {
        let meter = rebuilt.ontology.meter(task.limits);
        with_room(|| {
            let present =
                FxHashSet::from_iter(rebuilt.ontology.items.iter().map(|item| &item.component));
            let mut translator =
                Translator::new(self.names, &[], &meter).knowing(rebuilt.parts.clone());
            let stating = rebuilt
                .stating
                .iter()
                .filter(|it| present.contains(rebuilt.reworded.get(it).unwrap_or(it)))
                .map(|component| match component {
                    Component::ClassAssertion(it) if rebuilt.memberships.contains(component) => {
                        Cow::Owned(
                            owl::SubClassOf {
                                sub: Expression::ObjectOneOf(vec![it.i.clone()]),
                                sup: it.ce.clone(),
                            }
                            .into(),
                        )
                    }
                    _ => Cow::Borrowed(component),
                });
            let said = translator.all(Vec::from_iter(stating).iter().map(|it| &**it))?;
            let unsayable = FxHashSet::from_iter(&rebuilt.unsayable);
            let mut positions = task.untouched.iter();
            let mut owed = task.view.clone();
            owed.axioms.retain(|axiom| {
                !positions.next().is_some_and(|index| rebuilt.implicit.contains(index))
                    && !unsayable.contains(axiom)
            });
            Ok([said, owed])
        })
    }

    /// A removed name that `written` has anywhere as an IRI or an id, if there is one.
    #[doc(hidden)]
    pub fn leak(&self, written: &Ontology, task: Rebuilding) -> Option<Name> {
        with_room(|| {
            let removed = self.removed(task);
            // RDF/XML must declare the namespace of a property that stays, whatever that looks like.
            let is_needed = |namespace: &str| {
                Signature::of(&*written.items).iter().any(|(_, iri)| iri.starts_with(namespace))
            };
            let in_prefixes = written.prefixes.iter().filter_map(|(_, namespace)| {
                removed.is_in_namespace(namespace).filter(|_| !is_needed(namespace))
            });
            let mut found =
                written.items.iter().filter_map(|item| removed.found_in(item)).chain(in_prefixes);
            found.next().and_then(|iri| self.names.name(iri).cloned())
        })
    }
}
