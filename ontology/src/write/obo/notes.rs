//! Annotations as clauses. One that has no tag of its own is a `property_value`.

use horned_owl::model::AnnotationValue;

use super::clause::{Clause, Clauses, plain_text};
use super::ids::Ids;
use crate::model::{Annotation, Literal, XSD};
use crate::obo::tags::{SCOPES, tag_of};
use crate::obo::text::{as_reference, quoted, unquoted};

/// The datatypes of XML Schema that OWL 2 has. OWLAPI 4.5 refuses a `property_value` with any other.
const DATATYPES: &str = "string normalizedString token language Name NCName NMTOKEN decimal integer \
    nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte \
    unsignedLong unsignedInt unsignedShort unsignedByte double float boolean hexBinary base64Binary \
    anyURI dateTime dateTimeStamp";

/// The tags whose value is `true` or `false`, and that have no logical meaning.
const FLAGS: [&str; 5] =
    ["is_obsolete", "is_anonymous", "builtin", "is_cyclic", "is_anti_symmetric"];

/// The value of `annotation`, if it is a truth value as OBO has it.
pub fn truth(annotation: &Annotation) -> Option<bool> {
    match &annotation.av {
        AnnotationValue::Literal(Literal::Datatype { literal, datatype_iri }) => {
            literal.parse().ok().filter(|_| datatype_iri.strip_prefix(XSD) == Some("boolean"))
        }
        _ => None,
    }
}

/// The one of the `tags` that `property` stands for.
pub fn among(tags: &[&'static str], property: &str) -> Option<&'static str> {
    let tag = tag_of(property)?;
    tags.iter().copied().find(|&known| known == tag)
}

/// `text` as a value of one word.
pub fn word(text: &str) -> Option<String> {
    unquoted(text).filter(|_| !text.contains(char::is_whitespace)).map(Into::into)
}

impl Ids<'_> {
    /// The clause that has `annotation`, with these `notes` on it, under a tag of its own.
    pub fn tagged(&self, annotation: &Annotation, notes: &[Annotation]) -> Option<Clauses> {
        let property = &annotation.ap.0;
        if let AnnotationValue::IRI(iri) = &annotation.av {
            let tag = among(&["subset"], property)?;
            return Some(Clause::new(tag, &*self.of(iri)?).noting(notes));
        }
        if let Some(truth) = truth(annotation) {
            return Some(Clause::new(among(&FLAGS, property)?, truth.to_string()).noting(notes));
        }
        self.text_under_tag(property, plain_text(annotation)?, notes)
    }

    /// A clause that stands in for a name or definition with a language, or for a successor that is given
    /// by its IRI.
    pub fn stand_in(&self, annotation: &Annotation, notes: &[Annotation]) -> Option<Clauses> {
        let property = &annotation.ap.0;
        let text = match &annotation.av {
            AnnotationValue::IRI(iri) => {
                let tag = among(&["replaced_by", "consider"], property)?;
                return Some(Clauses {
                    clauses: vec![Clause::new(tag, &*self.of(iri)?)],
                    are_exact: false,
                });
            }
            AnnotationValue::Literal(text) => among(&["name", "def"], property).map(|_| text)?,
            AnnotationValue::AnonymousIndividual(_) => return None,
        };
        let clauses = self.text_under_tag(property, text.literal().trim(), notes)?;
        Some(Clauses { are_exact: false, ..clauses })
    }

    fn text_under_tag(&self, property: &str, text: &str, notes: &[Annotation]) -> Option<Clauses> {
        let is = |note: &Annotation, tag| tag_of(&note.ap.0) == Some(tag);
        let clause = match tag_of(property)? {
            "def" => return Some(self.with_references("def", quoted(text), notes.iter())),
            scope if SCOPES.contains(&scope) => {
                let kind = notes.iter().find_map(|note| match &note.av {
                    AnnotationValue::IRI(iri)
                        if is(note, "has_synonym_type") && note.ann.is_empty() =>
                    {
                        Some((note, self.of(iri)?))
                    }
                    _ => None,
                });
                let mut value = [&quoted(text), " ", scope].concat();
                kind.iter().for_each(|(_, id)| value.extend([" ", id]));
                let others =
                    notes.iter().filter(|&note| kind.as_ref().is_none_or(|it| it.0 != note));
                return Some(self.with_references("synonym", value, others));
            }
            "xref" => {
                let label =
                    notes.iter().find(|note| is(note, "name") && plain_text(note).is_some());
                let mut value = as_reference(text)?.into_owned();
                label
                    .and_then(plain_text)
                    .iter()
                    .for_each(|text| value.extend([" ", &quoted(text)]));
                let others = notes.iter().filter(|&note| Some(note) != label);
                return Some(Clause::new("xref", value).noting(others));
            }
            "name" | "comment" | "created_by" => {
                Clause::new(among(&["name", "comment", "created_by"], property)?, unquoted(text)?)
            }
            _ => {
                let tags = ["namespace", "alt_id", "replaced_by", "consider", "creation_date"];
                Clause::new(among(&tags, property)?, word(text)?)
            }
        };
        Some(clause.noting(notes))
    }

    /// The clause whose `value` is followed by the list of those `notes` that are references.
    fn with_references<'n>(
        &self,
        tag: &'static str,
        value: String,
        notes: impl Iterator<Item = &'n Annotation>,
    ) -> Clauses {
        let (mut references, mut others) = (Vec::new(), Vec::new());
        for note in notes {
            let text = plain_text(note).filter(|_| tag_of(&note.ap.0) == Some("xref"));
            match text.and_then(as_reference) {
                Some(reference) => references.push(reference),
                None => others.push(note),
            }
        }
        Clause::new(tag, [&value, " [", &references.join(", "), "]"].concat()).noting(others)
    }

    /// `annotation`, with these `notes` on it, as a `property_value`.
    pub fn property_value(&self, annotation: &Annotation, notes: &[Annotation]) -> Option<Clauses> {
        let value = match &annotation.av {
            // With a relation that has a frame, this would link two individuals.
            AnnotationValue::IRI(_) if self.context.relations.contains(&annotation.ap.0) => None,
            AnnotationValue::IRI(iri) => self.of(iri).map(|id| id.to_string()),
            AnnotationValue::Literal(Literal::Simple { literal }) => {
                Some(quoted(literal) + " xsd:string")
            }
            AnnotationValue::Literal(Literal::Datatype { literal, datatype_iri }) => {
                let local = datatype_iri.strip_prefix(XSD);
                let known = local.filter(|local| DATATYPES.split(' ').any(|it| it == *local));
                known.map(|local| [&quoted(literal), " xsd:", local].concat())
            }
            _ => None,
        };
        let value = [&*self.of(&annotation.ap.0)?, " ", &value?].concat();
        Some(Clause::new("property_value", value).noting(notes))
    }
}
