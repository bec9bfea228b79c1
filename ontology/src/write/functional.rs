//! The functional syntax, with one item a line.

use super::output::{Abbreviations, Naming, Output, Written, too_deep};
use super::structure::tree;
use crate::Error;
use crate::limits::Meter;
use crate::model::{Component, Iri, Item, MAX_NESTING, place};
use crate::tree::{Shape, Tree};

/// Writes a document. The `items` must have the header first.
pub fn write(items: &[&Item], abbreviations: &Abbreviations, out: &mut Output) -> Written {
    for (name, namespace) in &abbreviations.prefixes {
        out.put(["Prefix(", name, ":=<", namespace, ">)\n"])?;
    }
    out.put(["\nOntology("])?;
    let name = |iri: &Iri, out: &mut Output| abbreviations.put(iri, out);
    for item in items {
        if let Component::OntologyID(id) = &item.component {
            id.iri.iter().try_for_each(|iri| out.put(["<", iri, ">"]))?;
            id.viri.iter().try_for_each(|iri| out.put([" <", iri, ">"]))?;
        } else {
            out.put(["\n"])?;
            write_item(item, &name, out)?;
        }
    }
    out.put(["\n)\n"])
}

/// A document with just these `items`, to stand within a file of another syntax.
pub fn embedded(items: &[&Item], meter: &Meter) -> Result<String, Error> {
    let (mut items, mut out) = (items.to_vec(), Output::new(meter));
    items.sort_by_key(|item| place(item));
    write(&items, &Abbreviations::new(&Vec::new()), &mut out).map(|()| out.text)
}

/// Writes one `item`, and has `name` write its IRIs.
pub fn write_item(item: &Item, name: Naming, out: &mut Output) -> Written {
    tree(item).map_or(Ok(()), |tree| Writer { name, out }.tree(&tree, 0))
}

struct Writer<'a, 'm> {
    name: Naming<'a>,
    out: &'a mut Output<'m>,
}

impl Writer<'_, '_> {
    fn tree(&mut self, tree: &Tree, depth: usize) -> Written {
        match &tree.shape {
            Shape::Call(..) if depth >= MAX_NESTING => Err(too_deep()),
            // Only OWL/XML wraps a facet and its value.
            Shape::Call(name, parts) if name == "FacetRestriction" => {
                self.parts(name, parts, depth)
            }
            Shape::Call(name, parts) => {
                self.out.put([name, "("])?;
                self.parts(name, parts, depth + 1)?;
                self.out.put([")"])
            }
            Shape::Entity(_, iri) | Shape::Iri(iri) => (self.name)(iri, self.out),
            Shape::Anonymous(individual) => self.out.put(["_:", individual]),
            Shape::Number(number) => self.out.put([&number.to_string()]),
            Shape::Literal(literal) => self.out.put_literal(literal, self.name),
        }
    }

    fn parts(&mut self, constructor: &str, parts: &[Tree], depth: usize) -> Written {
        for (index, part) in parts.iter().enumerate() {
            self.out.put([if index > 0 { " " } else { "" }])?;
            match (&part.shape, constructor) {
                (Shape::Entity(sort, iri), "Declaration") => self.tree(
                    &Shape::call(sort.keyword(), [Shape::Iri(iri.clone()).at(0)]).at(0),
                    depth,
                ),
                (Shape::Iri(iri), "Import") => self.out.put(["<", iri, ">"]),
                _ => self.tree(part, depth),
            }?;
        }
        Ok(())
    }
}
