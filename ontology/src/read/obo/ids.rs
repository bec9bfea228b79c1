//! The IRIs that the ids and tags of one OBO file stand for.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::Frame;
use crate::Error;
use crate::model::{Iri, Prefixes, STANDARD_PREFIXES};
use crate::obo_ids::{OBO, OBO_IN_OWL, iri_of, with_local};
use crate::read::intake::Intake;

/// The tags with an annotation property of their own: its id, and the label that OWLAPI gives it.
/// Any other tag is a name in oboInOwl.
const TAGS: [(&str, &str, &str); 32] = [
    ("name", "rdfs:label", ""),
    ("comment", "rdfs:comment", ""),
    ("remark", "rdfs:comment", ""),
    ("is_obsolete", "owl:deprecated", ""),
    ("def", "IAO:0000115", "definition"),
    ("replaced_by", "IAO:0100001", "term replaced by"),
    ("expand_expression_to", "IAO:0000424", "expand expression to"),
    ("expand_assertion_to", "IAO:0000425", "expand assertion to"),
    ("is_anti_symmetric", "IAO:0000427", "antisymmetric property"),
    ("namespace", "oboInOwl:hasOBONamespace", "has_obo_namespace"),
    ("alt_id", "oboInOwl:hasAlternativeId", "has_alternative_id"),
    ("xref", "oboInOwl:hasDbXref", "database_cross_reference"),
    ("subset", "oboInOwl:inSubset", "in_subset"),
    ("format-version", "oboInOwl:hasOBOFormatVersion", "has_obo_format_version"),
    ("EXACT", "oboInOwl:hasExactSynonym", "has_exact_synonym"),
    ("NARROW", "oboInOwl:hasNarrowSynonym", "has_narrow_synonym"),
    ("BROAD", "oboInOwl:hasBroadSynonym", "has_broad_synonym"),
    ("RELATED", "oboInOwl:hasRelatedSynonym", "has_related_synonym"),
    ("scope", "oboInOwl:hasScope", "has_scope"),
    ("has_synonym_type", "oboInOwl:hasSynonymType", "has_synonym_type"),
    ("subsetdef", "oboInOwl:SubsetProperty", "subset_property"),
    ("synonymtypedef", "oboInOwl:SynonymTypeProperty", "synonym_type_property"),
    ("namespace-id-rule", "oboInOwl:NamespaceIdRule", "namespace-id-rule"),
    ("shorthand", "", "shorthand"),
    ("consider", "", "consider"),
    ("logical-definition-view-relation", "", "logical-definition-view-relation"),
    ("treat-xrefs-as-is_a", "", "treat-xrefs-as-is_a"),
    ("treat-xrefs-as-equivalent", "", "treat-xrefs-as-equivalent"),
    ("treat-xrefs-as-has-subclass", "", "treat-xrefs-as-has-subclass"),
    ("treat-xrefs-as-relationship", "", "treat-xrefs-as-relationship"),
    ("treat-xrefs-as-genus-differentia", "", "treat-xrefs-as-genus-differentia"),
    ("treat-xrefs-as-reverse-genus-differentia", "", "treat-xrefs-as-reverse-genus-differentia"),
];

pub struct Ids<'a> {
    pub intake: &'a Intake<'a>,
    /// The standard prefixes, and those of the file's `idspace` lines.
    namespaces: FxHashMap<String, String>,
    /// The start of the IRI of an id without a prefix.
    own: String,
    /// The relations whose id is only a shorthand for one of their xrefs, each with that xref.
    shorthands: FxHashMap<Cow<'a, str>, Cow<'a, str>>,
    /// The relations that are annotation properties.
    pub metadata: FxHashSet<Iri>,
    /// The relations that have a frame, and are not annotation properties.
    pub relations: FxHashSet<Iri>,
    /// The relations that hold of a class itself, rather than of its instances.
    pub class_level: FxHashSet<Iri>,
    /// The relation that the header puts before each logical definition.
    pub view_relation: Option<Iri>,
    /// The annotation properties of tags that have been used, each with its label.
    pub labels: RefCell<BTreeSet<(Iri, &'static str)>>,
    tags: RefCell<FxHashMap<String, Iri>>,
}

impl<'a> Ids<'a> {
    pub fn new(header: &Frame, frames: &[Frame<'a>], intake: &'a Intake) -> Result<Self, Error> {
        let standard =
            STANDARD_PREFIXES.into_iter().chain([("obo", OBO), ("oboInOwl", OBO_IN_OWL)]);
        let mut namespaces =
            FxHashMap::from_iter(standard.map(|(name, iri)| (name.into(), iri.into())));
        for words in header.all("idspace").map(|clause| clause.words()) {
            if let [name, iri, ..] = &words[..] {
                namespaces.insert(name.to_string(), iri.to_string());
            }
        }
        let name = header.first("ontology").unwrap_or("TEMP".into());
        let own = if name.contains("://") { format!("{name}#") } else { format!("{OBO}{name}#") };
        let (shorthands, metadata, relations, class_level, view_relation, labels, tags) =
            Default::default();
        let mut ids = Self {
            intake,
            namespaces,
            own,
            shorthands,
            metadata,
            relations,
            class_level,
            view_relation,
            labels,
            tags,
        };
        for frame in frames.iter().filter(|frame| frame.kind == "Typedef") {
            let Some(id) = frame.first("id") else { continue };
            ids.shorthands.extend(ids.full_id(&id, frame).map(|full| (id.clone(), full)));
            let iri = ids.iri(&id)?;
            ids.class_level.extend(frame.has("is_class_level").then(|| iri.clone()));
            if frame.has("is_metadata_tag") { &mut ids.metadata } else { &mut ids.relations }
                .insert(iri);
        }
        let view_relation = header.first("logical-definition-view-relation");
        ids.view_relation = view_relation.map(|id| ids.iri(&id)).transpose()?;
        Ok(ids)
    }

    /// The xref that a relation's `id` is a shorthand for (OBO 1.4, section 5.9.3).
    fn full_id(&self, id: &str, frame: &Frame<'a>) -> Option<Cow<'a, str>> {
        let references = frame.all("xref").map(|clause| clause.reference().id);
        let rank = |other: &Cow<str>| match other.split_once(':') {
            Some(("BFO" | "RO", _)) => Some(0),
            _ if id.contains(':') => None,
            Some((prefix, _)) => Some(if self.namespaces.contains_key(prefix) { 1 } else { 2 }),
            None => None,
        };
        references.filter(|other| rank(other).is_some() && other != id).min_by_key(rank)
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        !id.contains(':') && self.shorthands.contains_key(id)
    }

    /// Whether `tag` asks for axioms to be made of xrefs. Such axioms belong to an ontology of
    /// their own.
    pub fn is_macro(&self, tag: &str) -> bool {
        tag.starts_with("treat-xrefs") && TAGS.iter().any(|row| row.0 == tag)
    }

    /// The IRI with this `local` name in the OBO library's namespace.
    pub fn obo(&self, local: &str) -> Result<Iri, Error> {
        self.intake.iri(&[OBO, local].concat())
    }

    pub fn prefixes(&self) -> Prefixes {
        let mut prefixes = Prefixes::from_iter(self.namespaces.clone());
        prefixes.sort();
        prefixes
    }

    pub fn iri(&self, id: &str) -> Result<Iri, Error> {
        let id = self.shorthands.get(id).map_or(id, |full| full);
        self.intake.iri(&match id.split_once(':') {
            None => with_local(self.own.clone(), id),
            Some(("http" | "https" | "ftp" | "urn", _)) => id.into(),
            Some((prefix, local)) => match self.namespaces.get(prefix) {
                Some(namespace) => [namespace, local].concat(),
                None => iri_of(prefix, local),
            },
        })
    }

    /// The annotation property of a tag or qualifier.
    pub fn tag(&self, tag: &str) -> Result<Iri, Error> {
        if let Some(known) = self.tags.borrow().get(tag) {
            return Ok(known.clone());
        }
        let (_, id, label) = TAGS.into_iter().find(|row| row.0 == tag).unwrap_or_default();
        let iri = match id.split_once(':') {
            Some(("IAO", local)) => self.intake.iri(&iri_of("IAO", local)),
            Some(_) => self.iri(id),
            None if tag.contains(':') => self.iri(tag),
            None => self.intake.iri(&[OBO_IN_OWL, tag].concat()),
        }?;
        self.labels.borrow_mut().extend((!label.is_empty()).then(|| (iri.clone(), label)));
        self.tags.borrow_mut().insert(tag.into(), iri.clone());
        Ok(iri)
    }
}
