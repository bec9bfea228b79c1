//! The header of an OBO file (OBO 1.4, section 5.0).

use horned_owl::model::{Import, OntologyAnnotation, OntologyID, SubAnnotationPropertyOf};

use super::frames::{Clause, Frame};
use super::reader::Reader;
use crate::Error;
use crate::model::{Annotation, Component, Iri, Item, Prefixes, annotation, assertion, id_of};
use crate::obo::ids::{OBO, UNNAMED};
use crate::obo::tags::is_macro;
use crate::read::functional;

impl Reader<'_> {
    pub fn header(&mut self, header: &Frame) -> Result<(), Error> {
        let (intake, mut embedded) = (self.ids.intake, self.owl_axioms(header)?);
        let name = header.first("ontology");
        let version =
            name.as_ref().zip(header.first("data-version")).filter(|(name, _)| !name.contains(':'));
        let viri =
            version.map(|(name, version)| intake.iri(&format!("{OBO}{name}/{version}/{name}.owl")));
        let unnamed = || intake.iri(&[OBO, UNNAMED].concat());
        let iri = Some(name.map_or_else(unnamed, |name| self.address(&name))?);
        let has_version = viri.is_some();
        // A version's IRI that `data-version` cannot give stands among the `owl-axioms`.
        let stated = id_of(&embedded).filter(|id| id.iri == iri).and_then(|id| id.viri.clone());
        embedded.retain(|item| !matches!(item.component, Component::OntologyID(_)));
        let id = self.add([OntologyID { iri, viri: viri.transpose()?.or(stated) }.into()])?;
        let mut lines = Vec::new();
        for clause in &header.clauses {
            lines.push(match clause.tag {
                "owl-axioms" => None,
                "ontology" | "idspace" => Some(id.clone()),
                "data-version" if has_version => Some(id.clone()),
                _ => Some(self.header_items(clause).and_then(|items| self.add(items))?),
            });
        }
        let embedded = self.add(embedded)?;
        for (clause, stated) in header.clauses.iter().zip(lines) {
            self.note(clause, stated.unwrap_or(embedded.clone()), 0..0);
        }
        self.end_stanza(None);
        Ok(())
    }

    /// The IRI of the ontology with this `name`.
    fn address(&self, name: &str) -> Result<Iri, Error> {
        match name.contains(':') {
            true => self.ids.intake.iri(name),
            false => self.ids.intake.iri(&format!("{OBO}{name}.owl")),
        }
    }

    fn header_items(&self, clause: &Clause) -> Result<Vec<Item>, Error> {
        Ok(match clause.tag {
            "import" => vec![Import(self.address(&clause.text())?).into()],
            "subsetdef" | "synonymtypedef" => self.definition_of_property(clause)?,
            tag => {
                let (own, notes) = self.ids.annotation(clause)?;
                if is_macro(tag) {
                    self.warn_unapplied(tag);
                }
                let ann = notes.into_iter().collect();
                vec![OntologyAnnotation(Annotation { ann, ..own }).into()]
            }
        })
    }

    /// The header's `owl-axioms`, which are in the functional syntax.
    fn owl_axioms(&self, header: &Frame) -> Result<Vec<Item>, Error> {
        let Some(first) = header.all("owl-axioms").next() else { return Ok(Vec::new()) };
        let text = Vec::from_iter(header.all("owl-axioms").map(Clause::text)).join("\n");
        let implicit = [("", OBO), ("dc", "http://purl.org/dc/elements/1.1/")];
        let implicit = implicit.map(|(name, iri)| (name.into(), iri.into()));
        let prefixes = Prefixes::from_iter(implicit.into_iter().chain(self.ids.context.prefixes()));
        functional::items(&text, &prefixes, self.ids.intake)
            .map_err(|error| error.reworded(|it| first.fault(it)))
    }

    /// The definition of a subset or of a type of synonym. Each is an annotation property.
    fn definition_of_property(&self, clause: &Clause) -> Result<Vec<Item>, Error> {
        let (ids, words) = (&self.ids, clause.words());
        let [id, rest @ ..] = &words[..] else { return Err(clause.fault("expected an id")) };
        let property = ids.iri(id)?;
        let below =
            SubAnnotationPropertyOf { sub: (&property).into(), sup: ids.tag(clause.tag)?.into() };
        let below = Item::new(below, ids.notes(&clause.qualifiers)?);
        let tag = if clause.tag == "subsetdef" { "comment" } else { "name" };
        let description = rest.first().map(|text| ids.text(tag, text));
        let scope = rest.get(1).map(|scope| Ok(annotation(ids.tag("scope")?, ids.tag(scope)?)));
        let facts = description.into_iter().chain(scope);
        [Ok(below)]
            .into_iter()
            .chain(facts.map(|it| Ok(assertion(&property, it?).into())))
            .collect()
    }
}
