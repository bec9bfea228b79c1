//! From an ontology to a file's text.

mod functional;
mod rdf;
mod terms;
mod triples;

use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::io::{StreamComponent, owx};
use horned_owl::model::OntologyID;
use quick_xml::escape::escape;
use rustc_hash::FxHashSet;
use uniterp_syntax::{Formula, Notation};

use crate::excerpt::Excerpt;
use crate::model::{
    Component, Item, Prefixes, STANDARD_PREFIXES, Sort, Text, declarations, declared, with_room,
};
use crate::{Error, Ontology, Syntax};

impl Ontology {
    /// The ontology as a file's text.
    ///
    /// [`Syntax::Text`] has only the classes' axioms in the supported logic, under short names.
    /// The other logical axioms are there as comments, and the rest is left out.
    pub fn write(&self, syntax: Syntax) -> Result<String, Error> {
        let text = with_room(|| match syntax {
            Syntax::Functional => Ok(functional::write(&self.in_order(), &self.usable_prefixes())),
            Syntax::OwlXml => self.as_owl_xml(),
            Syntax::Turtle => Ok(rdf::turtle(&self.statements(), &self.usable_prefixes())),
            Syntax::RdfXml => rdf::xml(&self.statements(), &self.usable_prefixes()),
            Syntax::Text => Ok(self.as_text()),
            Syntax::Manchester | Syntax::Obo => Err(syntax.only_read()),
        })?;
        let is_xml = matches!(syntax, Syntax::RdfXml | Syntax::OwlXml);
        match text.chars().filter(|_| is_xml).find(|&c| c < ' ' && !matches!(c, '\t' | '\n' | '\r'))
        {
            Some(c) => Err(Error::Unwritable(format!(
                "XML cannot hold the character U+{:04X} in an annotation; write .ofn or .ttl",
                u32::from(c)
            ))),
            None => Ok(text),
        }
    }

    /// Those that every syntax can declare, with the standard ones in their usual sense.
    fn usable_prefixes(&self) -> Prefixes {
        let is_name = |name: &str| {
            name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
                && !name.ends_with('.')
                && !name.starts_with(|c: char| !c.is_ascii_alphabetic())
        };
        let standard = STANDARD_PREFIXES.map(|(name, iri)| (name.to_owned(), iri.to_owned()));
        let own = self
            .prefixes
            .iter()
            .filter(|(name, iri)| is_name(name) && oxrdf::NamedNodeRef::new(iri).is_ok());
        let mut seen = FxHashSet::default();
        let mut prefixes = Prefixes::from_iter(
            standard.iter().chain(own).filter(|(name, _)| seen.insert(name)).cloned(),
        );
        prefixes.sort();
        prefixes
    }

    /// The items, with the header first and in the order that the syntaxes demand.
    fn in_order(&self) -> Vec<&Item> {
        let mut items = Vec::from_iter(&self.items);
        items.sort_by_key(|item| place(item));
        items
    }

    fn as_owl_xml(&self) -> Result<String, Error> {
        let mut items = Vec::from_iter(self.in_order().into_iter().cloned());
        if !matches!(items.first(), Some(Item { component: Component::OntologyID(_), .. })) {
            items.insert(0, OntologyID::<Text>::default().into());
        }
        let stream = items.into_iter().map(|item| Ok(StreamComponent::Component(item)));
        let bytes = owx::writer::write_stream::<Text, Item, _>(Vec::new(), stream);
        let bytes = bytes.map_err(|error| Error::Unwritable(error.to_string()))?;
        // XML would read a bare carriage return as a line feed.
        let mut text = String::from_utf8_lossy(&bytes).replace('\r', "&#13;") + "\n";
        // Told of the prefixes, horned-owl would write prefixed names where only IRIs may stand.
        let prefixes = self.usable_prefixes().into_iter();
        let prefixes = prefixes
            .map(|(name, iri)| format!("\n    <Prefix name=\"{name}\" IRI=\"{}\"/>", escape(&iri)));
        let after_root = text.match_indices('>').nth(1).map_or(0, |(at, _)| at + 1);
        text.insert_str(after_root, &String::from_iter(prefixes));
        Ok(text)
    }

    /// RDF cannot be read without declarations, so the missing ones are added.
    fn statements(&self) -> Vec<triples::Statement> {
        let components = || self.items.iter().map(|item| &item.component);
        let present = FxHashSet::from_iter(components().filter_map(declared));
        let mut missing = declarations(components());
        missing.retain(|item| {
            declared(&item.component)
                .is_some_and(|entity| entity.0 != Sort::Individual && !present.contains(&entity))
        });
        let mut items = Vec::from_iter(missing.iter().chain(&self.items));
        items.sort_by_key(|item| (place(item), declared(&item.component).is_none()));
        let anonymous = Item::from(OntologyID::<Text>::default());
        let mut mapping = triples::Mapping::default();
        items.into_iter().chain([&anonymous]).for_each(|item| mapping.add(item));
        rdf::grouped(mapping.statements)
    }

    fn as_text(&self) -> String {
        let names = self.names();
        let excerpt = Excerpt::new(self, &names, &[]);
        let theory = excerpt.theory();
        let mut lines = Vec::from_iter(
            theory
                .inclusions
                .iter()
                .map(|(sub, sup)| format!("% SubObjectPropertyOf({sub} {sup})")),
        );
        lines.extend(excerpt.others().map(|item| {
            format!("% {}", item.component.as_functional()).replace(char::is_control, " ")
        }));
        lines.extend(Formula::all(theory.axioms.iter().cloned()).display(Notation::Ascii).lines());
        lines.join("\n") + "\n"
    }
}

/// Where `item` stands in a file: the three parts of the header, and then all else.
fn place(item: &Item) -> u8 {
    match item.component {
        Component::OntologyID(_) => 0,
        Component::Import(_) => 1,
        Component::OntologyAnnotation(_) => 2,
        _ => 3,
    }
}
