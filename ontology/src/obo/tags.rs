//! The annotation properties that OBO's tags stand for (OBO 1.4, section 5.8).

use super::ids::{OBO, OBO_IN_OWL, iri_of};
use crate::model::{
    Annotation, Iri, Item, LABEL, Literal, OWL, RDFS, Sort, annotation, assertion, iri, text_about,
    typed,
};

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

/// The qualifiers that change what a clause says.
pub const LOGICAL_QUALIFIERS: [&str; 7] = [
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_only",
    "all_some",
    "gci_relation",
    "gci_filler",
];

/// The scopes of a synonym. Each counts as a tag.
pub const SCOPES: [&str; 4] = ["EXACT", "NARROW", "BROAD", "RELATED"];

/// The annotation property of a `tag` or qualifier that has no prefix.
pub fn property(tag: &str) -> String {
    let (_, id, _) = TAGS.into_iter().find(|row| row.0 == tag).unwrap_or_default();
    match id.split_once(':') {
        Some(("IAO", local)) => iri_of("IAO", local),
        Some(("rdfs", local)) => [RDFS, local].concat(),
        Some(("owl", local)) => [OWL, local].concat(),
        Some((_, local)) => [OBO_IN_OWL, local].concat(),
        None => [OBO_IN_OWL, tag].concat(),
    }
}

/// The tag whose annotation property is `iri`, if there is one.
pub fn tag_of(iri: &str) -> Option<&str> {
    let id = [(OBO_IN_OWL, "oboInOwl:"), (RDFS, "rdfs:"), (OWL, "owl:")]
        .into_iter()
        .chain([("http://purl.obolibrary.org/obo/IAO_", "IAO:")])
        .find_map(|(namespace, prefix)| Some((prefix, iri.strip_prefix(namespace)?)))?;
    match TAGS.iter().find(|row| row.1.strip_prefix(id.0) == Some(id.1)) {
        Some(row) => Some(row.0),
        None if id.0 != "oboInOwl:" => None,
        None => Some(id.1).filter(|tag| !TAGS.iter().any(|row| row.0 == *tag && !row.1.is_empty())),
    }
}

/// The label that the annotation property of `tag` gets in a file that uses the tag.
pub fn label(tag: &str) -> Option<&'static str> {
    TAGS.iter().find(|row| row.0 == tag).map(|row| row.2).filter(|label| !label.is_empty())
}

/// Whether `item` is just such a [`label`]. It belongs to the format, and is never written in it.
pub fn is_own_label(item: &Item) -> bool {
    item.ann.is_empty()
        && text_about(item).is_some_and(|(subject, property, text)| {
            let expected = || tag_of(subject).and_then(label);
            **property == *LABEL
                && matches!(text, Literal::Simple { literal } if expected() == Some(literal))
        })
}

/// Whether `tag` asks for axioms to be made of xrefs. Such axioms belong to an ontology of their own.
pub fn is_macro(tag: &str) -> bool {
    tag.starts_with("treat-xrefs") && TAGS.iter().any(|row| row.0 == tag)
}

/// Makes what an `alt_id` implies: a deprecated entity, which has been merged into its successor.
pub struct Merger {
    facts: [Annotation; 2],
    replaced_by: Iri,
}

impl Merger {
    pub fn new() -> Self {
        let obo = |local| iri(&[OBO, local].concat());
        let deprecated = annotation(iri(&property("is_obsolete")), typed(true, "boolean"));
        // The reason for its obsolescence is that terms were merged.
        let reason = annotation(obo("IAO_0000231"), obo("IAO_0000227"));
        Self { facts: [deprecated, reason], replaced_by: obo("IAO_0100001") }
    }

    pub fn items(&self, sort: Sort, old: &Iri, successor: &Iri) -> [Item; 4] {
        let [deprecated, reason] = self.facts.clone().map(|fact| assertion(old, fact).into());
        let replaced = assertion(old, annotation(self.replaced_by.clone(), successor.clone()));
        [sort.declaration(old.clone()).into(), deprecated, replaced.into(), reason]
    }
}
