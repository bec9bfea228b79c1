//! What the clauses of an OBO file say without logic, as annotations (OBO 1.4, sections 5.6 and 5.7).

use super::frames::{Clause, Qualifiers};
use super::ids::Ids;
use crate::Error;
use crate::model::{Annotation, Literal, annotation, plain, typed};
use crate::obo::tags::{LOGICAL_QUALIFIERS, SCOPES};

pub type Notes = Vec<Annotation>;

impl Ids<'_> {
    /// The annotation of `tag` with this `text`.
    pub fn text(&self, tag: &str, text: &str) -> Result<Annotation, Error> {
        Ok(annotation(self.tag(tag)?, plain(text)))
    }

    /// The annotations that these `qualifiers` put on an axiom.
    pub fn notes(&self, qualifiers: &Qualifiers) -> Result<Notes, Error> {
        let others = qualifiers.iter().filter(|(key, _)| !LOGICAL_QUALIFIERS.contains(key));
        others.map(|(key, value)| self.text(key, value)).collect()
    }

    /// The annotation that `clause` stands for, with the annotations on that annotation.
    pub fn annotation(&self, clause: &Clause) -> Result<(Annotation, Notes), Error> {
        let (tag, mut notes) = (clause.tag, self.notes(&clause.qualifiers)?);
        let has_references = tag == "def" || tag.starts_with("expand_") || tag.ends_with("synonym");
        let is_in_words =
            has_references || matches!(tag, "property_value" | "relationship" | "subset");
        let words = if is_in_words { clause.words() } else { Default::default() };
        let own = match (tag, &words[..]) {
            (_, [text, rest @ ..]) if has_references => {
                for reference in clause.references() {
                    notes.push(self.text("xref", &reference.id)?);
                    notes.extend(self.notes(&reference.qualifiers)?);
                }
                let scope =
                    rest.first().filter(|word| tag == "synonym" && SCOPES.contains(&&***word));
                if let Some(kind) = rest.get(usize::from(scope.is_some())) {
                    notes.push(annotation(self.tag("has_synonym_type")?, self.iri(kind)?));
                }
                let tag = match tag {
                    "synonym" | "related_synonym" => scope.map_or("RELATED", |scope| scope),
                    "exact_synonym" => "EXACT",
                    "narrow_synonym" => "NARROW",
                    "broad_synonym" => "BROAD",
                    other => other,
                };
                self.text(tag, text)?
            }
            ("xref" | "xref_analog" | "xref_unknown", _) => {
                let reference = clause.reference();
                notes.extend(
                    reference.description.map(|text| self.text("name", &text)).transpose()?,
                );
                self.text("xref", &reference.id)?
            }
            ("property_value", [property, value, datatype]) => {
                annotation(self.iri(property)?, self.literal(value, datatype)?)
            }
            ("property_value", [property, value]) if clause.ends_in_quotes() => {
                annotation(self.iri(property)?, plain(&**value))
            }
            ("property_value" | "relationship", [property, value]) => {
                annotation(self.iri(property)?, self.iri(value)?)
            }
            ("property_value", _) => {
                return Err(clause.fault("expected a property, a value and at most a datatype"));
            }
            ("subset", [id]) => annotation(self.tag(tag)?, self.iri(id)?),
            _ => match &*clause.text() {
                truth @ ("true" | "false") if tag.starts_with("is_") || tag == "builtin" => {
                    annotation(self.tag(tag)?, typed(truth, "boolean"))
                }
                text => self.text(tag, text)?,
            },
        };
        Ok((own, notes))
    }

    fn literal(&self, text: &str, datatype: &str) -> Result<Literal, Error> {
        Ok(self.intake.literal(text.into(), "", Some(self.iri(datatype)?)))
    }
}
