//! The IRIs that the ids and tags of one OBO file stand for.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::frames::{Clause, Frame};
use crate::Error;
use crate::model::Iri;
use crate::obo::ids::Context;
use crate::obo::tags;
use crate::read::intake::Intake;

pub struct Ids<'a> {
    pub intake: &'a Intake<'a>,
    pub context: Context,
    /// The annotation properties of tags that have been used, each with its label.
    pub labels: RefCell<BTreeSet<(Iri, &'static str)>>,
    tags: RefCell<FxHashMap<Box<str>, Iri>>,
    known: RefCell<FxHashMap<Box<str>, Iri>>,
}

impl<'a> Ids<'a> {
    pub fn new(header: &Frame, frames: &[Frame], intake: &'a Intake) -> Result<Self, Error> {
        let id_space = |clause: &Clause| match &clause.words()[..] {
            [name, iri, ..] => Some((name.to_string(), iri.to_string())),
            _ => None,
        };
        let id_spaces = header.all("idspace").filter_map(id_space).collect();
        let mut context = Context::new(header.first("ontology").as_deref(), id_spaces);
        for frame in frames.iter().filter(|frame| frame.kind == "Typedef") {
            let Some(id) = frame.first("id") else { continue };
            let xrefs = frame.all("xref").map(|clause| clause.reference().id);
            let ranked =
                xrefs.filter_map(|xref| Some((context.rank_as_full_id(&id, &xref)?, xref)));
            if let Some((_, full)) = ranked.min_by_key(|(rank, _)| *rank) {
                context.shorthands.insert(id.to_string(), full.into());
            }
            let iri = intake.iri(&context.iri(&id))?;
            context.class_level.extend(frame.has("is_class_level").then(|| iri.clone()));
            match frame.has("is_metadata_tag") {
                true => context.metadata.insert(iri),
                false => context.relations.insert(iri),
            };
        }
        let view_relation = header.first("logical-definition-view-relation");
        context.view_relation =
            view_relation.map(|id| intake.iri(&context.iri(&id))).transpose()?;
        let (labels, tags, known) = Default::default();
        Ok(Self { intake, context, labels, tags, known })
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        !id.contains(':') && self.context.shorthands.contains_key(id)
    }

    pub fn iri(&self, id: &str) -> Result<Iri, Error> {
        if let Some(known) = self.known.borrow().get(id) {
            return Ok(known.clone());
        }
        let iri = self.intake.iri(&self.context.iri(id))?;
        self.known.borrow_mut().insert(id.into(), iri.clone());
        Ok(iri)
    }

    /// The annotation property of a tag or qualifier.
    pub fn tag(&self, tag: &str) -> Result<Iri, Error> {
        if let Some(known) = self.tags.borrow().get(tag) {
            return Ok(known.clone());
        }
        let iri =
            if tag.contains(':') { self.iri(tag) } else { self.intake.iri(&tags::property(tag)) }?;
        self.labels.borrow_mut().extend(tags::label(tag).map(|label| (iri.clone(), label)));
        self.tags.borrow_mut().insert(tag.into(), iri.clone());
        Ok(iri)
    }
}
