//! A clause that is made of an item, and its place in a stanza.

use crate::model::{Annotation, Literal};
use crate::obo::ids::is_plain;
use crate::obo::tags::{LOGICAL_QUALIFIERS, tag_of};
use crate::obo::text::quoted;

/// The tags of a header, and then of a stanza, in their usual order.
const ORDER: &str = "format-version data-version date saved-by auto-generated-by subsetdef \
    synonymtypedef default-namespace idspace remark import ontology \
    id is_anonymous name namespace alt_id def comment subset synonym xref builtin domain range \
    holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric is_transitive \
    is_functional is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from \
    inverse_of transitive_over relationship property_value is_obsolete replaced_by consider created_by \
    creation_date is_metadata_tag is_class_level owl-axioms";

/// The place of `tag` in the usual order, if it has one.
pub fn rank(tag: &str) -> Option<usize> {
    static RANKS: std::sync::LazyLock<rustc_hash::FxHashMap<&str, usize>> =
        std::sync::LazyLock::new(|| ORDER.split(' ').zip(0..).collect());
    RANKS.get(tag).copied()
}

pub struct Clause {
    pub tag: &'static str,
    /// The value, with its escapes.
    pub value: String,
    /// Each as `key="value"`.
    pub qualifiers: Vec<String>,
    pub comment: Option<String>,
}

/// The clauses that are made of an item.
pub struct Clauses {
    pub clauses: Vec<Clause>,
    /// Whether the clauses are read back as just that item. If not, they stand in for it, so that a
    /// program that knows only OBO sees what it can.
    pub are_exact: bool,
}

impl Clause {
    pub fn new(tag: &'static str, value: impl Into<String>) -> Self {
        Self { tag, value: value.into(), qualifiers: Vec::new(), comment: None }
    }

    pub fn qualify(&mut self, key: &str, value: &str) {
        self.qualifiers.push([key, "=", &quoted(value)].concat());
    }

    /// This clause with the `notes` as its qualifiers, as far as they can be such.
    pub fn noting<'a>(mut self, notes: impl IntoIterator<Item = &'a Annotation>) -> Clauses {
        let mut are_exact = true;
        for note in notes {
            let key = tag_of(&note.ap.0).filter(|key| is_qualifier(key));
            match key.zip(plain_text(note)) {
                Some((key, text)) => self.qualify(key, text),
                None => are_exact = false,
            }
        }
        Clauses { clauses: vec![self], are_exact }
    }

    /// The whole line, without its end.
    pub fn line(&self) -> String {
        let mut line = [self.tag, ": ", &self.value].concat();
        if !self.qualifiers.is_empty() {
            line.extend([" {", &self.qualifiers.join(", "), "}"]);
        }
        if let Some(comment) = &self.comment {
            line.extend([" ! ", &comment.replace(char::is_control, " ")]);
        }
        line
    }
}

/// Whether a qualifier with this `key` is read as an annotation with the property of that tag.
fn is_qualifier(key: &str) -> bool {
    // OWLAPI has properties of its own for the scopes of synonyms, and for the header's definitions.
    let is_special =
        key.bytes().all(|byte| byte.is_ascii_uppercase()) || key.ends_with("def") && key != "def";
    is_plain(key) && !is_special && !LOGICAL_QUALIFIERS.contains(&key)
}

/// The value of `annotation`, if that is a string without a language and has no annotations itself.
pub fn plain_text(annotation: &Annotation) -> Option<&str> {
    match &annotation.av {
        horned_owl::model::AnnotationValue::Literal(Literal::Simple { literal })
            if annotation.ann.is_empty() =>
        {
            Some(literal)
        }
        _ => None,
    }
}
