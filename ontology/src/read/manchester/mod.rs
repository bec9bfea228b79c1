//! The Manchester syntax of OWL 2, with the sections and rules that OWLAPI adds to it.

mod expressions;
mod headings;

use horned_owl::model::OntologyID;

use super::intake::Intake;
use super::structure;
use super::tokens::{Cursor, Token};
use crate::Error;
use crate::model::{Item, Prefixes, Sort, declared};
use crate::tree::{Shape, Tree};
use expressions::{About, Parser, Read};
use headings::FRAMES;

/// Reads a document, and gives its prefixes. The `imported` items may declare its entities.
pub fn read(text: &str, imported: &[&Item], intake: &Intake) -> Result<Prefixes, Error> {
    let declared = imported.iter().filter_map(|item| declared(&item.component));
    let declared = declared.map(|(sort, iri)| (sort, iri.clone())).collect();
    let mut parser = Parser { cursor: Cursor::manchester(text, intake)?, declared, depth: 0 };
    // An entity may be used before its frame.
    parser.note_declarations()?;
    parser.cursor.go_to(0)?;
    while parser.cursor.token != Token::End {
        parser.frame()?;
        intake.meter.reach(30..100, parser.cursor.at, text.len());
    }
    Ok(parser.cursor.into_prefixes())
}

/// Whether a prefix with this `name` could be taken for a heading.
pub fn is_heading(name: &str) -> bool {
    headings::known(name).is_some()
}

/// What a frame is about.
struct Subject<'a> {
    sort: Sort,
    tree: Tree<'a>,
}

impl<'a> Parser<'a> {
    fn note_declarations(&mut self) -> Result<(), Error> {
        while self.cursor.token != Token::End {
            self.cursor.intake.meter.reach(0..30, self.cursor.at, self.cursor.text.len());
            if self.takes_prefix()? {
            } else if let Some(sort) = self.takes_frame()? {
                self.annotations()?;
                let entity = self.is_at_name().then(|| self.cursor.present_iri().ok()).flatten();
                let is_alone = match self.cursor.following()? {
                    Token::Word(word) => word.contains(':'),
                    other => other == Token::End,
                };
                self.declared.extend(entity.filter(|_| is_alone).map(|iri| (sort, iri)));
            } else {
                self.cursor.advance()?;
            }
        }
        Ok(())
    }

    fn takes_prefix(&mut self) -> Result<bool, Error> {
        if !self.takes_heading("Prefix")? {
            return Ok(false);
        }
        let name = self.cursor.prefix_name()?;
        self.cursor.namespace(name).map(|()| true)
    }

    fn takes_frame(&mut self) -> Result<Option<Sort>, Error> {
        let heading = self.heading().and_then(headings::known);
        let frame = FRAMES.into_iter().find(|&(name, _)| Some(name) == heading);
        frame.map(|(name, sort)| self.takes_heading(name).map(|_| sort)).transpose()
    }

    /// Adds the axiom `name`, with its annotations and its `parts`.
    fn add(
        &self,
        name: &str,
        mut notes: Vec<Tree<'a>>,
        parts: impl IntoIterator<Item = Tree<'a>>,
    ) -> Result<(), Error> {
        notes.extend(parts);
        let at = notes.last().map_or(self.cursor.at, |part| part.at);
        let tree = Shape::Call(name.to_owned().into(), notes).at(at);
        self.cursor.intake.add(structure::item(self.cursor.text, tree)?)
    }

    fn frame(&mut self) -> Result<(), Error> {
        if self.takes_prefix()? {
            return Ok(());
        }
        if let Some(sort) = self.takes_frame()? {
            return self.entity_frame(sort);
        }
        let Some(heading) = self.heading().and_then(headings::known) else {
            return Err(self.cursor.found("a keyword such as 'Class:' or 'SubClassOf:'"));
        };
        if heading == "Annotations" {
            let (intake, text, notes) = (self.cursor.intake, self.cursor.text, self.annotations()?);
            return notes.into_iter().try_for_each(|note| intake.add(structure::item(text, note)?));
        }
        let at = self.cursor.at;
        self.takes_heading(heading)?;
        match heading {
            "Ontology" => {
                let mut name = || self.is_at_name().then(|| self.cursor.iri()).transpose();
                let id = OntologyID { iri: name()?, viri: name()? };
                if id.iri.is_some() { self.cursor.intake.add(id) } else { Ok(()) }
            }
            "Import" => self.name().and_then(|iri| self.add("Import", Vec::new(), [iri])),
            "Rule" => self.rule(),
            "EquivalentClasses" | "DisjointClasses" => {
                let (notes, members) = (self.annotations()?, self.list(Self::class)?);
                self.add(heading, notes, members)
            }
            "SameIndividual" | "DifferentIndividuals" => {
                let (notes, members) = (self.annotations()?, self.list(Self::individual)?);
                self.add(heading, notes, members)
            }
            "EquivalentProperties" | "DisjointProperties" => {
                let (notes, members) = (self.annotations()?, self.list(Self::property)?);
                let kind = match members.iter().find_map(|member| self.declared_kind(member)) {
                    Some(About::Values) => "DataProperties",
                    _ => "ObjectProperties",
                };
                self.add(&heading.replace("Properties", kind), notes, members)
            }
            _ => Err(self.cursor.found_at(at, &format!("{heading}:"), "a frame such as 'Class:'")),
        }
    }

    fn class(&mut self) -> Read<'a> {
        self.description(About::Objects)
    }

    fn range(&mut self) -> Read<'a> {
        self.description(About::Values)
    }

    fn rule(&mut self) -> Result<(), Error> {
        let (at, notes) = (self.cursor.at, self.annotations()?);
        let body = if self.cursor.token == Token::Sign("->") {
            Vec::new()
        } else {
            self.list(Self::atom)?
        };
        self.cursor.expect(Token::Sign("->"), "'->'")?;
        let has_head = self.is_at_name() || matches!(self.cursor.token, Token::Sign(_));
        let head = if has_head { self.list(Self::atom)? } else { Vec::new() };
        self.add(
            "DLSafeRule",
            notes,
            [Shape::call("Body", body).at(at), Shape::call("Head", head).at(at)],
        )
    }

    fn entity_frame(&mut self, sort: Sort) -> Result<(), Error> {
        let notes = self.annotations()?;
        let tree = match sort {
            Sort::Class => self.class(),
            Sort::ObjectProperty => self.property(),
            Sort::Individual => self.individual(),
            _ => self.name(),
        }?;
        if let Shape::Iri(iri) = &tree.shape {
            self.add("Declaration", notes, [Shape::Entity(sort, iri.clone()).at(tree.at)])?;
        }
        let subject = Subject { sort, tree };
        while let Some(heading) = self.heading().and_then(headings::known) {
            let start = self.cursor.at;
            self.takes_heading(heading)?;
            if !self.section(&subject, heading)? {
                return self.cursor.go_to(start);
            }
        }
        Ok(())
    }

    /// Reads the section under this `heading`, and tells whether frames of this sort have one.
    fn section(&mut self, subject: &Subject<'a>, heading: &str) -> Result<bool, Error> {
        use Sort::{AnnotationProperty, Class, DataProperty, Datatype, Individual, ObjectProperty};
        let (name, read): (&str, fn(&mut Self) -> Read<'a>) = match (subject.sort, heading) {
            (Class, "SubClassOf" | "SuperClassOf") => ("SubClassOf", Self::class),
            (Class, "EquivalentTo") => ("EquivalentClasses", Self::class),
            (Class, "DisjointWith") => ("DisjointClasses", Self::class),
            (Class, "Individuals") => ("ClassAssertion", Self::individual),
            (ObjectProperty, "SubPropertyOf" | "SuperPropertyOf") => {
                ("SubObjectPropertyOf", Self::property)
            }
            (ObjectProperty, "SubPropertyChain") => ("SubObjectPropertyOf", Self::chain),
            (ObjectProperty, "EquivalentTo") => ("EquivalentObjectProperties", Self::property),
            (ObjectProperty, "DisjointWith") => ("DisjointObjectProperties", Self::property),
            (ObjectProperty, "InverseOf") => ("InverseObjectProperties", Self::property),
            (ObjectProperty, "Domain") => ("ObjectPropertyDomain", Self::class),
            (ObjectProperty, "Range") => ("ObjectPropertyRange", Self::class),
            (DataProperty, "SubPropertyOf" | "SuperPropertyOf") => {
                ("SubDataPropertyOf", Self::name)
            }
            (DataProperty, "EquivalentTo") => ("EquivalentDataProperties", Self::name),
            (DataProperty, "DisjointWith") => ("DisjointDataProperties", Self::name),
            (DataProperty, "Domain") => ("DataPropertyDomain", Self::class),
            (DataProperty, "Range") => ("DataPropertyRange", Self::range),
            (AnnotationProperty, "SubPropertyOf" | "SuperPropertyOf") => {
                ("SubAnnotationPropertyOf", Self::name)
            }
            (AnnotationProperty, "Domain") => ("AnnotationPropertyDomain", Self::name),
            (AnnotationProperty, "Range") => ("AnnotationPropertyRange", Self::name),
            (Individual, "Types") => ("ClassAssertion", Self::class),
            (Individual, "SameAs") => ("SameIndividual", Self::individual),
            (Individual, "DifferentFrom") => ("DifferentIndividuals", Self::individual),
            (Datatype, "EquivalentTo") => ("DatatypeDefinition", Self::range),
            _ => return self.other_section(subject, heading),
        };
        let subject_is_last =
            matches!(heading, "SuperClassOf" | "SuperPropertyOf" | "SubPropertyChain" | "Types");
        self.each(|parser, notes| {
            let mut parts = [subject.tree.clone(), read(parser)?];
            if subject_is_last {
                parts.reverse();
            }
            parser.add(name, notes, parts)
        })
    }

    /// Reads a section whose entries are not simply axioms about the subject and one other thing,
    /// and tells whether there is one of this `heading`.
    fn other_section(&mut self, subject: &Subject<'a>, heading: &str) -> Result<bool, Error> {
        let own = || subject.tree.clone();
        match (subject.sort, heading) {
            (_, "Annotations") => self.each(|parser, notes| {
                let parts = [parser.name()?, own(), parser.literal_or_individual()?];
                parser.add("AnnotationAssertion", notes, parts)
            }),
            (Sort::Class, "DisjointUnionOf") => {
                let (notes, members) = (self.annotations()?, self.list(Self::class)?);
                self.add("DisjointUnion", notes, [own()].into_iter().chain(members)).map(|()| true)
            }
            (Sort::Class, "HasKey") => {
                let (notes, mut parts) = (self.annotations()?, vec![own(), self.key()?]);
                // The specification has spaces between the properties, and OWLAPI has commas.
                while self.takes_sign(",")? || self.is_at_name() {
                    parts.push(self.key()?);
                }
                self.add("HasKey", notes, parts).map(|()| true)
            }
            (Sort::ObjectProperty | Sort::DataProperty, "Characteristics") => {
                self.each(|parser, notes| {
                    let name = parser.characteristic(subject.sort)?;
                    parser.add(&name, notes, [own()])
                })
            }
            (Sort::Individual, "Facts") => self.each(|parser, notes| {
                let negation = if parser.takes_operator("not")? { "Negative" } else { "" };
                let property = parser.property()?;
                let (kind, value) = match parser.declared_kind(&property) {
                    Some(About::Values) | None if parser.is_at_literal() => {
                        ("Data", parser.literal()?)
                    }
                    _ => ("Object", parser.individual()?),
                };
                parser.add(
                    &format!("{negation}{kind}PropertyAssertion"),
                    notes,
                    [property, own(), value],
                )
            }),
            _ => Ok(false),
        }
    }

    /// Has `read` take each entry of a list, after that entry's annotations.
    fn each(
        &mut self,
        read: impl Fn(&mut Self, Vec<Tree<'a>>) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        loop {
            let notes = self.annotations()?;
            read(self, notes)?;
            if !self.takes_sign(",")? {
                return Ok(true);
            }
        }
    }

    fn chain(&mut self) -> Read<'a> {
        let (at, mut links) = (self.cursor.at, vec![self.property()?]);
        while self.takes_word("o")? {
            links.push(self.property()?);
        }
        Ok(Shape::call("ObjectPropertyChain", links).at(at))
    }

    fn key(&mut self) -> Read<'a> {
        let property = self.property()?;
        Ok(match (self.declared_kind(&property), &property.shape) {
            (Some(About::Values), Shape::Iri(iri)) => {
                Shape::Entity(Sort::DataProperty, iri.clone()).at(property.at)
            }
            _ => property,
        })
    }

    /// Takes a word such as `Transitive`, and gives the name of its axiom for this `sort` of property.
    fn characteristic(&mut self, sort: Sort) -> Result<String, Error> {
        let words =
            "Functional InverseFunctional Reflexive Irreflexive Symmetric Asymmetric Transitive";
        for word in words.split(' ').take(if sort == Sort::DataProperty { 1 } else { usize::MAX }) {
            if self.takes_word(word)? {
                return Ok(format!("{word}{}", sort.keyword()));
            }
        }
        Err(self.cursor.found("a characteristic such as 'Functional'"))
    }
}
