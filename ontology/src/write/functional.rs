//! The functional syntax, with one item a line.

use super::output::{Abbreviations, Output, Written, too_deep};
use super::structure::tree;
use crate::model::{Component, Iri, Item, Literal, MAX_NESTING};
use crate::tree::{Shape, Tree};

/// Writes a document. The `items` must have the header first.
pub fn write(items: &[&Item], abbreviations: &Abbreviations, out: &mut Output) -> Written {
    for (name, namespace) in &abbreviations.prefixes {
        out.put(["Prefix(", name, ":=<", namespace, ">)\n"])?;
    }
    out.put(["\nOntology("])?;
    let name = |iri: &Iri, out: &mut Output| match abbreviations.shorten(iri) {
        Some((prefix, local)) => out.put([prefix, ":", local]),
        None => out.put(["<", iri, ">"]),
    };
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

/// Writes one `item`, and has `name` write its IRIs.
pub fn write_item(
    item: &Item,
    name: &dyn Fn(&Iri, &mut Output) -> Written,
    out: &mut Output,
) -> Written {
    tree(item).map_or(Ok(()), |tree| Writer { name, out }.tree(&tree, 0))
}

struct Writer<'a, 'm> {
    name: &'a dyn Fn(&Iri, &mut Output) -> Written,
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
            Shape::Literal(literal) => {
                self.out.put_quoted(literal.literal())?;
                match literal {
                    Literal::Simple { .. } => Ok(()),
                    Literal::Language { lang, .. } => self.out.put(["@", lang]),
                    Literal::Datatype { datatype_iri, .. } => {
                        self.out.put(["^^"]).and_then(|()| (self.name)(datatype_iri, self.out))
                    }
                }
            }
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
