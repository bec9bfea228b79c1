//! From items to a file's text.

mod functional;
mod graphs;
mod manchester;
mod obo;
mod output;
mod owl_xml;
mod rdf;
mod structure;
mod subjects;

use xxhash_rust::xxh3::Xxh3;

use crate::error::quoted;
use crate::iris::last_part;
use crate::limits::{Limits, Meter};
use crate::model::{Component, Iri, Item, Literal, Prefixes, is_built_in, is_logical, place};
use crate::obo::layout::Layout;
use crate::tree::Shape;
use crate::{Error, Syntax};
pub use manchester::restated;
pub use output::too_deep;
use output::{Abbreviations, Output};
pub use rdf::may_be_misread;
pub use subjects::subject;

/// How many characters of an axiom a message shows.
const SHOWN: usize = 300;
/// How many of the axioms that are set aside are shown.
const EXAMPLES: usize = 3;

/// Most items take fewer bytes than this in a file.
const BYTES_PER_ITEM: usize = 256;

/// An ontology as a file.
#[doc(hidden)]
#[non_exhaustive]
pub struct Rendering {
    /// The file's text.
    pub text: String,
    /// How many axioms the syntax cannot state as they are. They stand in the file in the functional syntax.
    pub set_aside: usize,
    /// A few of those, the logical ones first.
    pub examples: Vec<String>,
}

/// The `items` in one of the syntaxes of OWL or OBO. The `layout` is that of an OBO file that they come from.
pub fn write(
    items: &[Item],
    prefixes: &Prefixes,
    layout: Option<&Layout>,
    syntax: Syntax,
    meter: &Meter,
) -> Result<Rendering, Error> {
    let (abbreviations, mut out) = (Abbreviations::new(prefixes), Output::new(meter));
    out.expect(items.len() * BYTES_PER_ITEM);
    let in_order = || {
        let mut items = Vec::from_iter(items);
        items.sort_by_key(|item| place(item));
        items
    };
    let mut aside = Vec::new();
    match syntax {
        Syntax::Turtle | Syntax::NTriples | Syntax::RdfXml => {
            rdf::write(items, syntax, &abbreviations, meter, &mut out)?
        }
        Syntax::OwlXml => owl_xml::write(&in_order(), &abbreviations, &mut out)?,
        Syntax::Manchester => aside = manchester::write(items, prefixes, meter, &mut out)?,
        Syntax::Obo => aside = obo::write(items, prefixes, layout, meter, &mut out)?,
        Syntax::OboGraphs => aside = graphs::write(items, meter, &mut out)?,
        _ => functional::write(&in_order(), &abbreviations, &mut out)?,
    }
    aside.sort_by_key(|item| !is_logical(&item.component));
    let examples = aside.iter().take(EXAMPLES).map(|item| for_message(item)).collect();
    Ok(Rendering { text: out.text, set_aside: aside.len(), examples })
}

/// The axiom `item` as Protégé shows it, on one line. `name` says how to write each IRI.
pub fn sentence(
    item: &Item,
    name: impl Fn(&Iri) -> String,
    meter: &Meter,
) -> Result<String, Error> {
    let mut out = Output::new(meter);
    manchester::write_sentence(item, &|iri, out| out.put([&name(iri)]), &mut out)?;
    Ok(out.text.replace(char::is_control, " "))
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
