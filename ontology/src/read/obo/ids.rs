//! The IRIs that OBO's ids stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::Frame;
use crate::model::{Build, Iri, Prefixes, STANDARD_PREFIXES};
use crate::names::{OBO, escaped};

pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

pub struct Ids<'a> {
    pub build: &'a Build,
    pub prefixes: Prefixes,
    /// What comes before an id without a prefix.
    own: String,
    /// The relations whose id is only a shorthand for one of their references.
    shorthands: FxHashMap<String, String>,
    /// The relations that annotate.
    pub metadata: FxHashSet<String>,
}

impl<'a> Ids<'a> {
    pub fn new(frames: &[Frame], build: &'a Build) -> Self {
        let standard =
            STANDARD_PREFIXES.into_iter().chain([("obo", OBO), ("oboInOwl", OBO_IN_OWL)]);
        let mut prefixes =
            Prefixes::from_iter(standard.map(|(name, iri)| (name.into(), iri.into())));
        for words in frames[0].all("idspace").map(|clause| clause.words()) {
            if let [name, iri, ..] = &words[..] {
                prefixes.retain(|(other, _)| other != name);
                prefixes.push((name.clone(), escaped(iri)));
            }
        }
        let name = frames[0].first("ontology").unwrap_or_else(|| "TEMP".into());
        let own = escaped(&if name.contains("://") {
            format!("{name}#")
        } else {
            format!("{OBO}{name}#")
        });
        let mut ids = Self {
            build,
            prefixes,
            own,
            shorthands: Default::default(),
            metadata: Default::default(),
        };
        for frame in frames.iter().filter(|frame| frame.kind == "Typedef") {
            let id = frame.first("id").unwrap_or_default();
            let references =
                frame.all("xref").filter_map(|clause| clause.words().into_iter().next());
            let is_standard = |id: &String| id.starts_with("BFO:") || id.starts_with("RO:");
            let reference = references
                .filter(|other| other.contains(':'))
                .min_by_key(|other| !is_standard(other));
            ids.shorthands.extend(
                reference.filter(|_| !id.contains(':')).map(|reference| (id.clone(), reference)),
            );
            ids.metadata.extend(frame.has("is_metadata_tag").then_some(id));
        }
        ids
    }

    pub fn iri(&self, id: &str) -> Iri {
        let id = self.shorthands.get(id).map_or(id, String::as_str);
        self.build.iri(escaped(&match id.split_once(':') {
            None => format!("{}{id}", self.own),
            Some(("http" | "https" | "ftp" | "urn", _)) => id.into(),
            Some((prefix, local)) => match self.prefixes.iter().find(|(name, _)| name == prefix) {
                Some((_, namespace)) => format!("{namespace}{local}"),
                None => format!("{OBO}{prefix}_{local}"),
            },
        }))
    }

    /// The annotation property of a tag or qualifier.
    pub fn tag(&self, tag: &str) -> Iri {
        let own = |local: &str| self.build.iri(escaped(&format!("{OBO_IN_OWL}{local}")));
        match tag {
            "name" => self.iri("rdfs:label"),
            "comment" | "remark" => self.iri("rdfs:comment"),
            "is_obsolete" => self.iri("owl:deprecated"),
            "def" => self.iri("IAO:0000115"),
            "replaced_by" => self.iri("IAO:0100001"),
            "namespace" => own("hasOBONamespace"),
            "alt_id" => own("hasAlternativeId"),
            "xref" | "xref_analog" => own("hasDbXref"),
            "subset" => own("inSubset"),
            "format-version" => own("hasOBOFormatVersion"),
            "EXACT" | "exact_synonym" => own("hasExactSynonym"),
            "NARROW" | "narrow_synonym" => own("hasNarrowSynonym"),
            "BROAD" | "broad_synonym" => own("hasBroadSynonym"),
            "RELATED" | "related_synonym" | "synonym" => own("hasRelatedSynonym"),
            _ if tag.contains(':') => self.iri(tag),
            _ => own(tag),
        }
    }
}
