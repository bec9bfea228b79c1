//! The items of a Term, a Typedef or an Instance.

use std::collections::BTreeMap;

use horned_owl::model::EquivalentClasses;
use rustc_hash::FxHashSet;

use super::frames::{Clause, Frame};
use super::notes::Notes;
use super::reader::{Added, Reader};
use crate::Error;
use crate::error::quoted;
use crate::model::{Expression, Iri, Item, Sort, annotation, assertion, plain};
use crate::obo::ids::OBO;

impl Reader<'_> {
    /// Reads `frame`, which is in the header's default `namespace` unless it names its own.
    pub fn frame(&mut self, frame: &Frame, namespace: Option<&str>) -> Result<(), Error> {
        let fault = |cause: String| Error::Unreadable { line: Some((frame.line, 1)), cause };
        let id = frame.first("id").filter(|id| !id.is_empty());
        let id = id.ok_or_else(|| fault("this frame has no 'id:'".into()))?;
        let subject = self.ids.iri(&id)?;
        let sort = match frame.kind {
            "Term" => Sort::Class,
            "Typedef" if self.ids.context.metadata.contains(&subject) => Sort::AnnotationProperty,
            "Typedef" => Sort::ObjectProperty,
            "Instance" => Sort::Individual,
            other => {
                return Err(fault(format!(
                    "expected [Term], [Typedef] or [Instance], not [{}]",
                    quoted(other, 80)
                )));
            }
        };
        let declaration = Item::from(sort.declaration(subject.clone()));
        self.add([declaration.clone()])?;
        let mut definitions = BTreeMap::new();
        if sort == Sort::Class {
            let joins = [Expression::ObjectIntersectionOf, Expression::ObjectUnionOf];
            for (tag, join) in ["intersection_of", "union_of"].into_iter().zip(joins) {
                self.definitions(&subject, frame, tag, join, &mut definitions)?;
            }
        }
        let namespace = namespace.filter(|_| frame.first("namespace").is_none());
        let shorthand =
            Some(&*id).filter(|id| frame.kind == "Typedef" && self.ids.is_shorthand(id));
        let mut has_id = false;
        for clause in &frame.clauses {
            match (clause.tag, definitions.remove(&clause.line)) {
                (_, Some(stated)) => self.note(clause, stated, 0..0),
                // Frames with one id have been merged.
                ("id", _) if has_id && clause.text() == id && clause.qualifiers.is_empty() => {}
                ("id", _) if !has_id => {
                    has_id = true;
                    let stated = [declaration.clone(), self.item(sort, &subject, clause)?];
                    let stated = self.add(stated)?;
                    let implied = [("namespace", namespace), ("shorthand", shorthand)]
                        .into_iter()
                        .filter_map(|(tag, text)| Some(self.ids.text(tag, text?)))
                        .map(|fact| Ok(assertion(&subject, fact?).into()))
                        .collect::<Result<Vec<_>, Error>>()?;
                    let implied = self.add(implied)?;
                    self.note(clause, stated, implied);
                }
                _ => self.clause(sort, &subject, clause)?,
            }
        }
        self.end_stanza(Some((sort, subject)));
        Ok(())
    }

    /// Reads the clauses with this `tag`, which together define `term`, or the part of it that
    /// their `gci_relation` picks. Notes, under the line of each, the definition that it is part of.
    fn definitions(
        &mut self,
        term: &Iri,
        frame: &Frame,
        tag: &str,
        join: fn(Vec<Expression>) -> Expression,
        by_line: &mut BTreeMap<usize, Added>,
    ) -> Result<(), Error> {
        let mut definitions: BTreeMap<_, (Vec<_>, Notes, Vec<_>)> = BTreeMap::new();
        for clause in frame.all(tag) {
            self.ids.intake.meter.borrow(4 * size_of::<Item>())?;
            let (parts, notes, lines) =
                definitions.entry(self.ids.subject(term, clause)?).or_default();
            parts.push(self.ids.expression(clause)?);
            notes.extend(self.ids.notes(&clause.qualifiers)?);
            lines.push(clause.line);
        }
        for (subject, (mut parts, notes, lines)) in definitions {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.clone()));
            let mut whole = join(parts);
            if let Some(view) = &self.ids.context.view_relation {
                whole = Expression::ObjectSomeValuesFrom { ope: view.into(), bce: whole.into() };
            }
            let added = self.add([Item::new(EquivalentClasses(vec![subject, whole]), notes)])?;
            by_line.extend(lines.into_iter().map(|line| (line, added.clone())));
        }
        Ok(())
    }

    fn clause(&mut self, sort: Sort, subject: &Iri, clause: &Clause) -> Result<(), Error> {
        let merged = (clause.tag == "alt_id" && sort.is_removable())
            .then(|| self.ids.iri(&clause.text()))
            .transpose()?
            .map(|old| self.merger.items(sort, &old, subject));
        let (stated, implied) = match merged {
            // As in OWLAPI, a relation's `alt_id` is no annotation of it.
            Some(merged) if sort == Sort::ObjectProperty => (self.add(merged)?, 0..0),
            _ => {
                let item = self.item(sort, subject, clause)?;
                (self.add([item])?, self.add(merged.into_iter().flatten())?)
            }
        };
        self.note(clause, stated, implied);
        Ok(())
    }

    /// The axiom or annotation that `clause` states of `subject`.
    fn item(&self, sort: Sort, subject: &Iri, clause: &Clause) -> Result<Item, Error> {
        let (ids, metadata) = (&self.ids, &self.ids.context.metadata);
        let axiom = match sort {
            _ if clause.tag == "relationship" && metadata.contains(&ids.iris::<2>(clause)?[0]) => {
                None
            }
            Sort::Class => ids.of_term(subject, clause)?,
            Sort::ObjectProperty => ids.of_relation(subject, clause)?,
            Sort::Individual => ids.of_instance(subject, clause)?,
            _ => None,
        };
        if let Some(axiom) = axiom {
            let mut notes = ids.notes(&clause.qualifiers)?;
            if clause.tag == "equivalent_to_chain" {
                let property = ids.intake.iri(&[OBO, "IAO_isReversiblePropertyChain"].concat())?;
                notes.push(annotation(property, plain("true")));
            }
            return Ok(Item::new(axiom, notes));
        }
        if sort == Sort::ObjectProperty && matches!(clause.tag, "intersection_of" | "union_of") {
            self.warn_unapplied(clause.tag);
            ids.intake.miss(format!("the '{}' of a Typedef", clause.tag));
        }
        let (own, notes) = ids.annotation(clause)?;
        Ok(Item::new(assertion(subject, own), notes))
    }
}
