//! From items to a file's text.

mod functional;
mod output;
mod owl_xml;
mod rdf;
mod structure;
mod subjects;

use xxhash_rust::xxh3::Xxh3;

use crate::error::quoted;
use crate::iris::last_part;
use crate::limits::{Limits, Meter};
use crate::model::{Component, Iri, Item, Literal, Prefixes, is_built_in, place};
use crate::tree::Shape;
use crate::{Error, Syntax};
pub use output::too_deep;
use output::{Abbreviations, Output};
pub use rdf::may_be_misread;

/// How many characters of an axiom a message shows.
const SHOWN: usize = 300;

/// Most items take fewer bytes than this in a file.
const BYTES_PER_ITEM: usize = 256;

/// The `items` in one of the syntaxes of OWL.
pub fn write(
    items: &[Item],
    prefixes: &Prefixes,
    syntax: Syntax,
    meter: &Meter,
) -> Result<String, Error> {
    let (abbreviations, mut out) = (Abbreviations::new(prefixes), Output::new(meter));
    out.expect(items.len() * BYTES_PER_ITEM);
    let in_order = || {
        let mut items = Vec::from_iter(items);
        items.sort_by_key(|item| place(item));
        items
    };
    match syntax {
        Syntax::Functional => functional::write(&in_order(), &abbreviations, &mut out),
        Syntax::OwlXml => owl_xml::write(&in_order(), &abbreviations, &mut out),
        Syntax::Turtle | Syntax::NTriples | Syntax::RdfXml => {
            rdf::write(items, syntax, &abbreviations, meter, &mut out)
        }
        _ => Err(syntax.only_read()),
    }?;
    Ok(out.text)
}

/// `item` in the functional syntax, on one line. `name` says how to write each IRI.
pub fn line(item: &Item, name: impl Fn(&Iri) -> String, meter: &Meter) -> Result<String, Error> {
    let mut out = Output::new(meter);
    functional::write_item(item, &|iri, out| out.put([&name(iri)]), &mut out)?;
    Ok(out.text.replace(char::is_control, " "))
}

pub fn in_full(iri: &Iri) -> String {
    format!("<{iri}>")
}

/// `iri` by its last part, with the usual prefix if it is built in.
pub fn in_short(iri: &Iri) -> String {
    let standard = Abbreviations::new(&Prefixes::new());
    match standard.shorten(iri).filter(|_| is_built_in(iri)) {
        Some((prefix, local)) => format!("{prefix}:{local}"),
        None => last_part(iri).into(),
    }
}

/// The start of `item`, for a message.
pub fn for_message(item: &Item) -> String {
    if let Component::OntologyID(id) = &item.component {
        return format!(
            "Ontology({})",
            Vec::from_iter(id.iri.iter().chain(&id.viri).map(in_full)).join(" ")
        );
    }
    let written =
        line(item, in_short, &Limits::new(uniterp_syntax::Deadline::never(), 1 << 20).meter(0));
    let text = written.unwrap_or_else(|_| format!("{}(…)", crate::model::kind(&item.component)));
    quoted(&text, SHOWN) + if text.chars().count() > SHOWN { "…" } else { "" }
}

/// Feeds `item` to `hasher`, in a way that is the same on every machine.
pub fn digest(item: &Item, hasher: &mut Xxh3) {
    let mut pending = Vec::from_iter(structure::tree(item));
    while let Some(tree) = pending.pop() {
        let text = match tree.shape {
            Shape::Call(name, parts) => {
                let text = format!("{name}/{}", parts.len());
                pending.extend(parts);
                text
            }
            Shape::Entity(_, iri) | Shape::Iri(iri) => iri.to_string(),
            Shape::Anonymous(individual) => individual.to_string(),
            Shape::Literal(Literal::Simple { literal }) => literal,
            Shape::Literal(Literal::Language { literal, lang }) => format!("{literal}@{lang}"),
            Shape::Literal(Literal::Datatype { literal, datatype_iri }) => {
                format!("{literal}^^{datatype_iri}")
            }
            Shape::Number(number) => number.to_string(),
        };
        hasher.update(text.as_bytes());
        hasher.update(b"\n");
    }
}
