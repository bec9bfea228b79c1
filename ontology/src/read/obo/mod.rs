//! OBO as OWL, by the mapping in the specification of OBO 1.4. Where that is silent, or OWLAPI has
//! long done otherwise, it is read as OWLAPI reads it. A tag without a logical meaning becomes an annotation.

mod frames;
mod ids;
mod logic;
mod notes;

use std::collections::BTreeMap;

use horned_owl::model::{
    AnnotationAssertion, EquivalentClasses, Import, OntologyAnnotation, OntologyID,
    SubAnnotationPropertyOf,
};
use rustc_hash::FxHashSet;

use super::functional;
use super::intake::Intake;
use crate::Error;
use crate::error::quoted;
use crate::model::{
    Annotation, Expression, Iri, Item, Prefixes, Sort, annotation, missing_declarations, plain,
    typed,
};
use crate::obo_ids::OBO;
use frames::{Clause, Frame};
use ids::Ids;
use notes::Notes;

/// Reads a document, and gives its prefixes.
pub fn read(text: &str, intake: &Intake) -> Result<Prefixes, Error> {
    let mut frames = frames::frames(text, intake)?;
    let others = frames.split_off(1);
    let ids = Ids::new(&frames[0], &others, intake)?;
    let reader =
        Reader { ids, intake, header: &frames[0], namespace: frames[0].first("default-namespace") };
    reader.header()?;
    others.into_iter().try_for_each(|frame| reader.frame(&frame))?;
    for (property, label) in reader.ids.labels.take() {
        reader.annotate(&property, reader.ids.text("name", label)?, Notes::new())?;
    }
    intake.with_items(missing_declarations).into_iter().try_for_each(|item| intake.add(item))?;
    Ok(reader.ids.prefixes())
}

struct Reader<'a> {
    ids: Ids<'a>,
    intake: &'a Intake<'a>,
    header: &'a Frame<'a>,
    /// The OBO namespace of a frame that names none.
    namespace: Option<std::borrow::Cow<'a, str>>,
}

impl Reader<'_> {
    fn annotate(&self, subject: &Iri, ann: Annotation, notes: Notes) -> Result<(), Error> {
        self.intake.add(Item::new(AnnotationAssertion { subject: subject.into(), ann }, notes))
    }

    fn warn_unapplied(&self, tag: &str) {
        self.intake.warn(format!(
            "'{tag}' is kept as an annotation, and its logical meaning is not applied"
        ));
    }

    fn header(&self) -> Result<(), Error> {
        let (header, intake) = (self.header, self.intake);
        let address = |name: &str| match name.contains(':') {
            true => intake.iri(name),
            false => intake.iri(&format!("{OBO}{name}.owl")),
        };
        let name = header.first("ontology");
        let version =
            name.as_ref().zip(header.first("data-version")).filter(|(name, _)| !name.contains(':'));
        let viri =
            version.map(|(name, version)| intake.iri(&format!("{OBO}{name}/{version}/{name}.owl")));
        let iri = name.map_or_else(|| intake.iri(&format!("{OBO}TEMP")), |name| address(&name))?;
        let has_version = viri.is_some();
        intake.add(OntologyID { iri: Some(iri), viri: viri.transpose()? })?;
        for clause in &header.clauses {
            match clause.tag {
                "ontology" | "idspace" | "owl-axioms" => {}
                "data-version" if has_version => {}
                "import" => intake.add(Import(address(&clause.text())?))?,
                "subsetdef" | "synonymtypedef" => self.definition_of_property(clause)?,
                tag => {
                    let (own, ann) = self.ids.annotation(clause)?;
                    if self.ids.is_macro(tag) {
                        self.warn_unapplied(tag);
                    }
                    intake.add(OntologyAnnotation(Annotation {
                        ann: ann.into_iter().collect(),
                        ..own
                    }))?;
                }
            }
        }
        self.owl_axioms()
    }

    /// Reads the header's `owl-axioms`, which are in the functional syntax (OBO 1.4, section
    /// 5.0.4).
    fn owl_axioms(&self) -> Result<(), Error> {
        let Some(first) = self.header.all("owl-axioms").next() else { return Ok(()) };
        let text = Vec::from_iter(self.header.all("owl-axioms").map(Clause::text)).join("\n");
        let implicit = [("", OBO), ("dc", "http://purl.org/dc/elements/1.1/")];
        let implicit = implicit.map(|(name, iri)| (name.into(), iri.into()));
        let prefixes = Prefixes::from_iter(implicit.into_iter().chain(self.ids.prefixes()));
        functional::read_axioms(&text, &prefixes, self.intake).map_err(|error| match error {
            Error::Unreadable { .. } => first.fault(error),
            limit => limit,
        })
    }

    /// Reads the definition of a subset or of a type of synonym. Each is an annotation property.
    fn definition_of_property(&self, clause: &Clause) -> Result<(), Error> {
        let (ids, words) = (&self.ids, clause.words());
        let [id, rest @ ..] = &words[..] else { return Err(clause.fault("expected an id")) };
        let property = ids.iri(id)?;
        let below =
            SubAnnotationPropertyOf { sub: (&property).into(), sup: ids.tag(clause.tag)?.into() };
        self.intake.add(Item::new(below, ids.notes(&clause.qualifiers)?))?;
        let tag = if clause.tag == "subsetdef" { "comment" } else { "name" };
        let description = rest.first().map(|text| ids.text(tag, text));
        let scope = rest.get(1).map(|scope| Ok(annotation(ids.tag("scope")?, ids.tag(scope)?)));
        description
            .into_iter()
            .chain(scope)
            .try_for_each(|it| self.annotate(&property, it?, Notes::new()))
    }

    fn frame(&self, frame: &Frame) -> Result<(), Error> {
        let fault = |cause: String| Error::Unreadable { line: Some((frame.line, 1)), cause };
        let id = frame.first("id").filter(|id| !id.is_empty());
        let id = id.ok_or_else(|| fault("this frame has no 'id:'".into()))?;
        let subject = self.ids.iri(&id)?;
        let sort = match frame.kind {
            "Term" => Sort::Class,
            "Typedef" if self.ids.metadata.contains(&subject) => Sort::AnnotationProperty,
            "Typedef" => Sort::ObjectProperty,
            "Instance" => Sort::Individual,
            other => {
                return Err(fault(format!(
                    "expected [Term], [Typedef] or [Instance], not [{}]",
                    quoted(other, 80)
                )));
            }
        };
        self.intake.add(sort.declaration(subject.clone()))?;
        if sort == Sort::Class {
            self.definitions(&subject, frame, "intersection_of", Expression::ObjectIntersectionOf)?;
            self.definitions(&subject, frame, "union_of", Expression::ObjectUnionOf)?;
        }
        frame.clauses.iter().try_for_each(|clause| self.clause(sort, &subject, clause))?;
        let namespace = self.namespace.as_deref().filter(|_| frame.first("namespace").is_none());
        let shorthand =
            Some(&*id).filter(|id| frame.kind == "Typedef" && self.ids.is_shorthand(id));
        for (tag, text) in [("namespace", namespace), ("shorthand", shorthand)] {
            text.into_iter().try_for_each(|text| {
                self.annotate(&subject, self.ids.text(tag, text)?, Notes::new())
            })?;
        }
        Ok(())
    }

    /// Reads the clauses with this `tag`, which together define `term`, or the part of it that
    /// their `gci_relation` picks.
    fn definitions(
        &self,
        term: &Iri,
        frame: &Frame,
        tag: &str,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Result<(), Error> {
        let mut definitions: BTreeMap<Expression, (Vec<Expression>, Notes)> = BTreeMap::new();
        for clause in frame.all(tag) {
            self.intake.meter.borrow(4 * size_of::<Item>())?;
            let (parts, notes) = definitions.entry(self.ids.subject(term, clause)?).or_default();
            parts.push(self.ids.expression(clause)?);
            notes.extend(self.ids.notes(&clause.qualifiers)?);
        }
        for (subject, (mut parts, notes)) in definitions {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.clone()));
            let mut whole = join(parts);
            if let Some(view) = &self.ids.view_relation {
                whole = Expression::ObjectSomeValuesFrom { ope: view.into(), bce: whole.into() };
            }
            self.intake.add(Item::new(EquivalentClasses(vec![subject, whole]), notes))?;
        }
        Ok(())
    }

    fn clause(&self, sort: Sort, subject: &Iri, clause: &Clause) -> Result<(), Error> {
        let ids = &self.ids;
        let is_metadata =
            clause.tag == "relationship" && ids.metadata.contains(&ids.iris::<2>(clause)?[0]);
        let axiom = match (sort, clause.tag) {
            (Sort::Class, "intersection_of" | "union_of") => return Ok(()),
            (Sort::Class | Sort::ObjectProperty, "alt_id") => {
                self.merged(sort, &ids.iri(&clause.text())?, subject)?;
                if sort == Sort::ObjectProperty {
                    return Ok(());
                }
                None
            }
            _ if is_metadata => None,
            (Sort::Class, _) => ids.of_term(subject, clause)?,
            (Sort::ObjectProperty, _) => ids.of_relation(subject, clause)?,
            (Sort::Individual, _) => ids.of_instance(subject, clause)?,
            _ => None,
        };
        if let Some(axiom) = axiom {
            let mut notes = ids.notes(&clause.qualifiers)?;
            if clause.tag == "equivalent_to_chain" {
                notes.push(annotation(ids.obo("IAO_isReversiblePropertyChain")?, plain("true")));
            }
            return self.intake.add(Item::new(axiom, notes));
        }
        if sort == Sort::ObjectProperty && matches!(clause.tag, "intersection_of" | "union_of") {
            self.warn_unapplied(clause.tag);
            self.intake.miss(format!("the '{}' of a Typedef", clause.tag));
        }
        let (own, notes) = ids.annotation(clause)?;
        self.annotate(subject, own, notes)
    }

    /// Adds the entity for an `alt_id`: a deprecated one, which has been merged into its
    /// `successor`.
    fn merged(&self, sort: Sort, old: &Iri, successor: &Iri) -> Result<(), Error> {
        let ids = &self.ids;
        self.intake.add(sort.declaration(old.clone()))?;
        let facts = [
            annotation(ids.tag("is_obsolete")?, typed(true, "boolean")),
            annotation(ids.obo("IAO_0100001")?, successor.clone()),
            // The reason for its obsolescence is that terms were merged.
            annotation(ids.obo("IAO_0000231")?, ids.obo("IAO_0000227")?),
        ];
        facts.into_iter().try_for_each(|fact| self.annotate(old, fact, Notes::new()))
    }
}
