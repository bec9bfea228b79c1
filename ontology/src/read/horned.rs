//! The syntaxes that horned-owl reads for us: functional, Manchester and OWL/XML.

use std::panic::{AssertUnwindSafe, catch_unwind};

use curie::PrefixMapping;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, ofn, omn, owx};
use horned_owl::model::{MutableOntology, Ontology};

use crate::model::{Build, Item, Prefixes, Text};
use crate::{Error, Syntax};

/// Keeps the items in the order of the file.
#[derive(Default)]
struct InOrder(Vec<Item>);

impl IntoIterator for InOrder {
    type Item = Item;
    type IntoIter = std::vec::IntoIter<Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl Ontology<Text> for InOrder {
    type ComponentIter<'c> = std::slice::Iter<'c, Item>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.0.iter()
    }
}

impl MutableOntology<Text> for InOrder {
    fn insert<AA: Into<Item>>(&mut self, item: AA) -> bool {
        self.0.push(item.into());
        true
    }

    fn take(&mut self, item: &Item) -> Option<Item> {
        self.0.iter().rposition(|other| other == item).map(|position| self.0.remove(position))
    }
}

/// Reads `text` as if it came after the `preamble`.
pub fn read(
    preamble: &str,
    text: &str,
    syntax: Syntax,
    build: &Build,
) -> Result<(Vec<Item>, Prefixes), Error> {
    let whole = [preamble, text].concat();
    let (settings, input) = (ParserConfiguration::new(build), &mut whole.as_bytes());
    let parse = || -> Result<(InOrder, PrefixMapping), HornedError> {
        match syntax {
            Syntax::OwlXml => owx::reader::read(input, settings),
            Syntax::Manchester => omn::reader::read(input, settings),
            _ => ofn::reader::read(input, settings),
        }
    };
    let parsed = catch_unwind(AssertUnwindSafe(parse))
        .map_err(|_| Error::unreadable(format_args!("the parser of {syntax} failed on it")))?;
    // Two of the parsers count from the first word.
    let skipped = if syntax == Syntax::OwlXml { 0 } else { whole.len() - whole.trim_start().len() };
    let (items, prefixes) = parsed.map_err(|error| {
        placed(text, |byte| (byte + skipped).saturating_sub(preamble.len()), error)
    })?;
    Ok((items.0, prefixes.mappings().map(|(name, iri)| (name.clone(), iri.clone())).collect()))
}

fn placed(text: &str, place: impl Fn(usize) -> usize, error: HornedError) -> Error {
    let (cause, location) = match error {
        HornedError::ParserError(cause, location) => (cause.to_string(), location),
        HornedError::ValidityError(cause, location) => (cause, location),
        other => (other.to_string(), Location::Unknown),
    };
    let byte = match location {
        Location::BytePosition(start) | Location::ByteSpan(std::ops::Range { start, .. }) => {
            place(start as usize)
        }
        Location::Unknown => return Error::unreadable(shortened(&cause)),
    };
    // A grammar's error comes with a picture of its line, and lists the grammar's rules.
    let Some((_, rules)) = cause.rsplit_once("= expected ") else {
        return Error::at(text, byte, cause);
    };
    let rules =
        rules.split([',', ' ']).filter(|rule| !["", "or", "GeneralAxiomBlock"].contains(rule));
    let expected = Vec::from_iter(rules.map(in_words)).join(", ");
    let found = text
        .get(byte..)
        .and_then(|rest| rest.split_whitespace().next())
        .map(|word| word.split_inclusive('(').next().unwrap_or(word));
    let found = found.map_or("the end of the file".into(), |word| format!("'{}'", shortened(word)));
    Error::at(text, byte, format_args!("found {found} where one of these belongs: {expected}"))
}

fn shortened(text: &str) -> String {
    text.chars().take(200).collect()
}

/// A rule of a grammar as a reader would call it.
fn in_words(rule: &str) -> String {
    match rule {
        "EOI" => "the end".into(),
        "OntologyAxiom" | "Misc" => "an axiom".into(),
        _ => {
            rule.strip_suffix("Kw").map_or(rule.into(), |word| format!("'{}'", word.to_lowercase()))
        }
    }
}
