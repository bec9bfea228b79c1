//! OWL/XML, with full IRIs.

use super::output::{Abbreviations, Output, Written, too_deep};
use super::structure::tree;
use crate::model::{Component, Item, Literal, MAX_NESTING, OWL};
use crate::tree::{Shape, Tree};

/// Writes a document. The `items` must have the header first.
pub fn write(items: &[&Item], abbreviations: &Abbreviations, out: &mut Output) -> Written {
    out.put(["<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"", OWL, "\""])?;
    if let Some(Item { component: Component::OntologyID(id), .. }) = items.first() {
        id.iri.iter().try_for_each(|iri| out.attribute("ontologyIRI", iri))?;
        id.viri.iter().try_for_each(|iri| out.attribute("versionIRI", iri))?;
    }
    out.put([">"])?;
    for (name, namespace) in &abbreviations.prefixes {
        out.put(["\n    <Prefix"])?;
        out.attribute("name", name)?;
        out.attribute("IRI", namespace)?;
        out.put(["/>"])?;
    }
    items.iter().filter_map(|item| tree(item)).try_for_each(|tree| element(&tree, 1, out))?;
    out.put(["\n</Ontology>\n"])
}

fn element(tree: &Tree, depth: usize, out: &mut Output) -> Written {
    if let Shape::Call(name, parts) = &tree.shape
        && name.is_empty()
    {
        // The lists of a key have no elements of their own.
        return parts.iter().try_for_each(|part| element(part, depth, out));
    }
    out.line(depth)?;
    let empty = |out: &mut Output, name: &str, key: &str, value: &str| {
        out.put(["<", name])?;
        out.attribute(key, value)?;
        out.put(["/>"])
    };
    match &tree.shape {
        Shape::Call(..) if depth > MAX_NESTING => Err(too_deep()),
        Shape::Call(name, parts) => constructor(name, parts, depth, out),
        Shape::Entity(sort, iri) => empty(out, sort.keyword(), "IRI", iri),
        Shape::Anonymous(individual) => empty(out, "AnonymousIndividual", "nodeID", individual),
        Shape::Iri(iri) => out.put(["<IRI"]).and_then(|()| content("IRI", iri, out)),
        Shape::Number(_) => unreachable!("a number is the first part of a cardinality"),
        Shape::Literal(literal) => {
            out.put(["<Literal"])?;
            match literal {
                Literal::Simple { .. } => Ok(()),
                Literal::Language { lang, .. } => out.attribute("xml:lang", lang),
                Literal::Datatype { datatype_iri, .. } => {
                    out.attribute("datatypeIRI", datatype_iri)
                }
            }?;
            content("Literal", literal.literal(), out)
        }
    }
}

/// Ends the start tag of the element `name`, which holds just `text`, and then the element.
fn content(name: &str, text: &str, out: &mut Output) -> Written {
    out.put([">"])?;
    out.put_in_xml(text)?;
    out.put(["</", name, ">"])
}

fn constructor(name: &str, parts: &[Tree], depth: usize, out: &mut Output) -> Written {
    out.put(["<", name])?;
    let children = match (name, parts.first().map(|first| &first.shape)) {
        ("Import", Some(Shape::Iri(iri))) => return content(name, iri, out),
        ("Variable" | "BuiltInAtom", Some(Shape::Iri(iri))) => {
            out.attribute("IRI", iri).map(|()| &parts[1..])
        }
        ("FacetRestriction", Some(Shape::Iri(iri))) => {
            out.attribute("facet", iri).map(|()| &parts[1..])
        }
        (_, Some(Shape::Number(n))) => {
            out.attribute("cardinality", &n.to_string()).map(|()| &parts[1..])
        }
        _ => Ok(parts),
    }?;
    if children.is_empty() {
        return out.put(["/>"]);
    }
    out.put([">"])?;
    children.iter().try_for_each(|child| element(child, depth + 1, out))?;
    out.line(depth)?;
    out.put(["</", name, ">"])
}
