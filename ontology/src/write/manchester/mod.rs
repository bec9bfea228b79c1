//! The Manchester syntax, as far as OWLAPI 4.5 reads it.

mod entries;
mod expressions;
mod restate;

use std::borrow::Cow;

use horned_owl::model::{AnnotationValue, Atom, IArgument};
use horned_owl::visitor::immutable::Visit;
use rustc_hash::FxHashMap;

use super::functional::write_item;
use super::output::{Abbreviations, Naming, Output, Written};
use super::structure::tree;
use crate::Error;
use crate::limits::Meter;
use crate::model::{
    Anonymous, BODY, Component, Individual, Iri, Item, Literal, Prefixes, Signature, Sort, Text,
    declared, id_of, is_constant, place, subject_of,
};
use crate::read::is_manchester_heading;
use crate::tree::Shape;
use entries::Entry;
use expressions::Writer;
use restate::has_homeless_notes;
pub use restate::restated;

/// What a frame is about.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Subject {
    Named(Sort, Iri),
    Anonymous(Anonymous),
}

/// The frames in the order of the file, each with its items.
#[derive(Default)]
struct Frames<'a> {
    all: Vec<(Subject, Vec<&'a Item>)>,
    places: FxHashMap<Subject, usize>,
}

impl<'a> Frames<'a> {
    fn of(&mut self, subject: Subject) -> &mut Vec<&'a Item> {
        let at = *self.places.entry(subject.clone()).or_insert(self.all.len());
        if at == self.all.len() {
            self.all.push((subject, Vec::new()));
        }
        &mut self.all[at].1
    }
}

/// What OWLAPI reads only if it has a frame.
struct Framed {
    /// The entities, with the datatypes of literals.
    entities: Signature,
    /// The anonymous individuals that are values of annotations.
    values: Vec<Anonymous>,
}

impl Visit<Text> for Framed {
    fn visit_annotation_value(&mut self, value: &AnnotationValue<Text>) {
        if let AnnotationValue::AnonymousIndividual(individual) = value {
            self.values.push(individual.clone());
        }
    }

    /// Finds the individual that an atom about a data property has in the guise of a literal.
    fn visit_atom(&mut self, atom: &Atom<Text>) {
        if let Atom::DataPropertyAtom { args: (subject, _), .. } = atom
            && let IArgument::Individual(Individual::Named(named)) = subject_of(subject)
        {
            self.entities.add(Sort::Individual, &named.0);
        }
    }

    fn visit_literal(&mut self, literal: &Literal) {
        if let Literal::Datatype { datatype_iri, .. } = literal
            && !self.entities.has(Sort::Individual, datatype_iri)
        {
            self.entities.add(Sort::Datatype, datatype_iri);
        }
    }
}

/// Writes the `items`, and gives those whose annotations are written as a comment.
pub fn write<'a>(
    items: &'a [Item],
    prefixes: &Prefixes,
    meter: &Meter,
    out: &mut Output,
) -> Result<Vec<&'a Item>, Error> {
    let usable = prefixes.iter().filter(|(name, _)| !is_manchester_heading(name));
    let abbreviations = Abbreviations::new(&usable.cloned().collect());
    let name = |iri: &Iri, out: &mut Output| abbreviations.put(iri, out);
    for (name, namespace) in &abbreviations.prefixes {
        out.put(["Prefix: ", name, ": <", namespace, ">\n"])?;
    }
    out.put(["\nOntology:"])?;
    let id = id_of(items).into_iter().flat_map(|id| id.iri.iter().chain(&id.viri));
    id.into_iter().try_for_each(|iri| out.put([" <", iri, ">"]))?;
    let mut sayable = Vec::with_capacity(items.len());
    for item in items {
        match restated(item) {
            Some(others) => sayable.extend(others.into_iter().map(Cow::Owned)),
            None => sayable.push(Cow::Borrowed(item)),
        }
    }
    let mut writer = Writer { name: &name, out };
    write_header(items, &mut writer)?;
    let (frames, others) = arrange(sayable.iter().map(|item| &**item), meter)?;
    for (subject, own) in &frames.all {
        match subject {
            Subject::Named(sort, iri) => {
                let keyword = sort.keyword().trim_start_matches("Named");
                writer.out.put(["\n\n", keyword, ": "]).and_then(|()| name(iri, writer.out))
            }
            Subject::Anonymous(individual) => writer.out.put(["\n\nIndividual: _:", individual]),
        }?;
        own.iter().try_for_each(|item| write_entry(item, "\n    ", &mut writer))?;
    }
    others.iter().try_for_each(|item| write_entry(item, "\n\n", &mut writer))?;
    let aside = Vec::from_iter(items.iter().filter(|item| has_homeless_notes(item)));
    for item in &aside {
        let mut line = Output::new(meter);
        write_item(item, &name, &mut line)?;
        writer.out.put(["\n\n# ", &line.text.replace(char::is_control, " ")])?;
    }
    writer.out.put(["\n"]).map(|()| aside)
}

fn write_header(items: &[Item], writer: &mut Writer) -> Written {
    let mut header = Vec::from_iter(items.iter().filter(|item| place(item) < BODY));
    header.sort_by_key(|item| place(item));
    for item in header {
        match (&item.component, tree(item)) {
            (Component::Import(import), _) => writer.out.put(["\nImport: <", &import.0, ">"])?,
            (_, Some(annotation)) => {
                writer.out.put(["\nAnnotations: "])?;
                writer.tree(&annotation, 0)?;
            }
            (_, None) => {}
        }
    }
    Ok(())
}

/// The frames for the `items`, and the axioms that stand outside them. Each entity has a frame, since
/// that is how a reader knows its sort.
fn arrange<'a>(
    items: impl Iterator<Item = &'a Item> + Clone,
    meter: &Meter,
) -> Result<(Frames<'a>, Vec<&'a Item>), Error> {
    let (mut frames, mut others) = (Frames::default(), Vec::new());
    let framed = Framed { entities: Signature::of(items.clone()), values: Vec::new() };
    let Framed { entities, values } =
        items.clone().fold(framed, |found, item| item.visited_by(found));
    for (sort, iri) in items.clone().filter_map(|item| declared(&item.component)) {
        frames.of(Subject::Named(sort, iri.clone()));
    }
    // Only a frame can have annotations, so an IRI that is no entity becomes an individual for them.
    let annotated = |iri: &Iri| {
        let sort = entities.sorts_of(iri).next();
        Subject::Named(sort.unwrap_or(Sort::Individual), iri.clone())
    };
    for item in items.filter(|item| place(item) == BODY) {
        meter.step()?;
        let Some(tree) = tree(item) else { continue };
        let Some(entry) = Entry::of(&tree) else { continue };
        match entry.subject.map(|subject| &subject.shape) {
            None => &mut others,
            Some(Shape::Entity(sort, iri)) => frames.of(Subject::Named(*sort, iri.clone())),
            Some(Shape::Iri(iri)) => frames.of(annotated(iri)),
            Some(Shape::Anonymous(individual)) => frames.of(Subject::Anonymous(individual.clone())),
            Some(_) => {
                let cause = "the Manchester syntax cannot hold the key of a class expression; choose another syntax";
                return Err(Error::Unwritable(cause.into()));
            }
        }
        .push(item);
    }
    let mut rest = Vec::from_iter(
        entities.iter().filter(|(sort, iri)| *sort != Sort::Class || !is_constant(iri)),
    );
    rest.sort();
    rest.into_iter().for_each(|(sort, iri)| _ = frames.of(Subject::Named(sort, iri.clone())));
    values.into_iter().for_each(|value| _ = frames.of(Subject::Anonymous(value)));
    Ok((frames, others))
}

fn write_entry(item: &Item, start: &str, writer: &mut Writer) -> Written {
    let tree = tree(item);
    let Some(entry) = tree.as_ref().and_then(Entry::of) else { return Ok(()) };
    writer.out.put([start, entry.heading, ": "])?;
    writer.notes(entry.notes, 0)?;
    entry.write(writer)
}

/// Writes the axiom `item` on its own, as Protégé shows one: `A SubClassOf r some B`. `name` writes each IRI.
pub fn write_sentence(item: &Item, name: Naming, out: &mut Output) -> Written {
    let (tree, mut writer) = (tree(item), Writer { name, out });
    let Some(entry) = tree.as_ref().and_then(Entry::of) else {
        return write_item(item, name, writer.out);
    };
    match entry.subject {
        Some(subject) => {
            writer.tree(subject, 0).and_then(|()| writer.out.put([" ", entry.heading, " "]))
        }
        None => writer.out.put([entry.heading, ": "]),
    }?;
    entry.write(&mut writer)
}
