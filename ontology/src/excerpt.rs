//! What an ontology says in the supported logic, as a theory.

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
use crate::to_theory::{Parts, Translator};

/// What an ontology says in the supported logic, with what can be saved of its other axioms about
/// the names that are to go.
pub struct Excerpt<'a> {
    pub(crate) ontology: &'a Ontology,
    pub(crate) names: &'a Names,
    theory: Theory,
    /// For each item, what the theory has of it.
    pub(crate) shares: Vec<Share>,
    pub(crate) parts: Parts,
}

/// What the theory has of one item.
pub struct Share {
    /// The positions of its axioms in the theory.
    pub axioms: Range<usize>,
    pub cover: Cover,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    /// The item is in the supported logic, or has no logical meaning.
    Inside,
    /// It is outside, and has no name that is to go. The theory has nothing of it.
    Untouched,
    /// It is outside. The theory says all of it, with names that stand for its outside parts.
    ByParts,
    /// It is outside, and the theory has only consequences of it, or none.
    Weakened,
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
        let meter = ontology.meter(limits);
        let mut translator = Translator::new(names, going, &meter);
        let going = FxHashSet::from_iter(going.iter().filter_map(|name| names.entity(name)));
        let (mut theory, mut shares) = (Theory::default(), Vec::new());
        with_room(|| {
            for Item { component, .. } in ontology.items.iter() {
                let exact = if is_logical(component) {
                    translator.exactly(component)?
                } else {
                    Some(Theory::default())
                };
                let (share, cover) = match exact {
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
                shares.push(Share { axioms: start..theory.axioms.len(), cover });
            }
            Ok(Self { ontology, names, theory, shares, parts: translator.into_parts() })
        })
    }

    /// The theory. Parts of axioms that are outside the logic have names of their own in it.
    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    /// The axioms that the theory has not, or not in full. All count as kept.
    pub fn outside(&self) -> Outside {
        let mut outside = Outside::new();
        self.others()
            .for_each(|(_, item)| outside.entry(kind(&item.component)).or_default().kept += 1);
        outside
    }

    /// How many of the axioms outside the logic `other` does not state, but for the order of members.
    pub fn outside_beyond(&self, other: &Excerpt) -> usize {
        let forms = |excerpt: &Excerpt| {
            Vec::from_iter(excerpt.others().map(|(_, item)| unordered(item.component.clone())))
        };
        with_room(|| {
            let stated = FxHashSet::from_iter(forms(other));
            forms(self).iter().filter(|form| !stated.contains(form)).count()
        })
    }

    /// Whether it has all of its ontology's logic, as far as that was read.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        self.others().next().is_none()
    }

    /// Whether it says less than some axiom with a name that is to go.
    #[doc(hidden)]
    pub fn has_weakened(&self) -> bool {
        self.shares.iter().any(|share| share.cover == Cover::Weakened)
    }

    /// The theory's names for parts that are outside the logic.
    #[doc(hidden)]
    pub fn stand_ins(&self) -> impl Iterator<Item = &Name> {
        self.parts.keys()
    }

    /// The items that are outside the logic, each after its position.
    pub(crate) fn others(&self) -> impl Iterator<Item = (usize, &'a Item)> {
        let items = self.ontology.items.iter().enumerate();
        items.filter(|(index, _)| self.shares[*index].cover != Cover::Inside)
    }
}
