//! The *excerpt* of an ontology: what it says in the description logic ALCH, as a theory of K.

use std::ops::Range;

use rustc_hash::FxHashSet;
use uniterp_syntax::{Name, Theory};

use crate::Error;
use crate::canonical::unordered;
use crate::limits::Limits;
use crate::model::{Item, first_iri, is_logical, kind, with_room};
use crate::names::Names;
use crate::ontology::Ontology;
use crate::outside::Outside;
use crate::revision::Revision;
use crate::to_theory::{Parts, Translator};

/// What an ontology says in the description logic ALCH, as a theory of K. It also has what can be
/// saved of those axioms outside ALCH that mention a name which is to go.
pub struct Excerpt<'a> {
    pub(crate) ontology: &'a Ontology,
    pub(crate) names: &'a Names,
    theory: Theory,
    /// For each item of the ontology, what the theory has of it.
    pub(crate) shares: Vec<Share<'a>>,
    pub(crate) parts: Parts,
    /// Whether a [`Revision`] has changed any item.
    pub(crate) is_revised: bool,
}

/// What the theory has of one item of the ontology.
pub struct Share<'a> {
    /// The item, in the words of the revision if there is one.
    pub item: &'a Item,
    /// Whether the item is outside ALCH as the ontology has it.
    pub was_outside: bool,
    /// The positions, in the theory, of the axioms that were made of the item.
    pub axioms: Range<usize>,
    pub cover: Cover,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    /// The item is in ALCH, or has no logical meaning.
    Inside,
    /// The item is outside ALCH, and has no name that is to go. The theory has nothing of it.
    Untouched,
    /// The item is outside ALCH. The theory says all of it, with new names that stand for its parts
    /// outside ALCH.
    ByParts,
    /// The item is outside ALCH, and the theory has only consequences of it, or none.
    Weakened,
    /// A revision leaves the item out.
    LeftOut,
}

impl<'a> Excerpt<'a> {
    /// The excerpt of `ontology` in these `names`, of which those `going` are to be removed.
    pub fn new(ontology: &'a Ontology, names: &'a Names, going: &[Name]) -> Self {
        Self::within(ontology, names, going, &Limits::none()).expect("only a limit stops it")
    }

    /// Like [`new`](Self::new), but stops at the `limits`.
    pub fn within(
        ontology: &'a Ontology,
        names: &'a Names,
        going: &[Name],
        limits: &Limits,
    ) -> Result<Self, Error> {
        Self::revised(ontology, None, names, going, limits)
    }

    /// Like [`within`](Self::within), for the ontology as a `revision` has it.
    #[doc(hidden)]
    pub fn revised(
        ontology: &'a Ontology,
        revision: Option<&'a Revision>,
        names: &'a Names,
        going: &[Name],
        limits: &Limits,
    ) -> Result<Self, Error> {
        let meter = ontology.meter(limits);
        let mut translator = Translator::new(names, going, &meter);
        let going = FxHashSet::from_iter(going.iter().filter_map(|name| names.entity(name)));
        let (mut theory, mut shares) = (Theory::default(), Vec::new());
        with_room(|| {
            let mut is_revised = false;
            for (position, original) in ontology.items.iter().enumerate() {
                let revision = revision.filter(|revision| revision.changes(position));
                let item = revision.and_then(|it| it.reworded().get(&position)).unwrap_or(original);
                let component = &item.component;
                let exact = if is_logical(component) {
                    translator.exactly(component)?
                } else {
                    Some(Theory::default())
                };
                let was_outside = match std::ptr::eq(item, original) {
                    true => exact.is_none(),
                    false => translator.exactly(&original.component)?.is_none(),
                };
                is_revised |= revision.is_some();
                let (share, cover) = match exact {
                    _ if revision.is_some_and(|it| it.leaves_out(position)) => {
                        (Theory::default(), Cover::LeftOut)
                    }
                    Some(share) => (share, Cover::Inside),
                    None if first_iri(component, &going).is_none() => {
                        (Theory::default(), Cover::Untouched)
                    }
                    None => match translator.weakly(component)? {
                        (share, true) => (share, Cover::ByParts),
                        (share, false) => (share, Cover::Weakened),
                    },
                };
                let start = theory.axioms.len();
                theory.axioms.extend(share.axioms);
                theory.inclusions.extend(share.inclusions);
                shares.push(Share { item, was_outside, axioms: start..theory.axioms.len(), cover });
            }
            Ok(Self { ontology, names, theory, shares, parts: translator.into_parts(), is_revised })
        })
    }

    /// The theory. A part of an axiom that is outside ALCH has a new name of its own in it.
    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    /// By kind, how many axioms are outside ALCH, so that the theory lacks them or parts of them.
    /// All are counted as kept.
    pub fn outside(&self) -> Outside {
        let mut outside = Outside::new();
        self.others()
            .for_each(|(_, item)| outside.entry(kind(&item.component)).or_default().kept += 1);
        outside
    }

    /// How many of this ontology's axioms outside ALCH the `other` does not state. The order of an
    /// axiom's members does not count.
    pub fn outside_beyond(&self, other: &Excerpt) -> usize {
        let forms = |excerpt: &Excerpt| {
            Vec::from_iter(excerpt.others().map(|(_, item)| unordered(item.component.clone())))
        };
        with_room(|| {
            let stated = FxHashSet::from_iter(forms(other));
            forms(self).iter().filter(|form| !stated.contains(form)).count()
        })
    }

    /// Whether the theory has all the logical axioms that were read, but for those that are left out.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        self.shares.iter().all(|share| matches!(share.cover, Cover::Inside | Cover::LeftOut))
    }

    /// Whether the theory has only a weakening of some axiom with a name that is to go.
    #[doc(hidden)]
    pub fn has_weakened(&self) -> bool {
        self.shares.iter().any(|share| share.cover == Cover::Weakened)
    }

    /// The theory's new names for parts of axioms that are outside ALCH.
    #[doc(hidden)]
    pub fn stand_ins(&self) -> impl Iterator<Item = &Name> {
        self.parts.keys()
    }

    /// The items that are outside ALCH, each with its position.
    pub(crate) fn others(&self) -> impl Iterator<Item = (usize, &'a Item)> {
        let items = self.ontology.items.iter().enumerate();
        items.filter(|(index, _)| self.shares[*index].was_outside)
    }
}
