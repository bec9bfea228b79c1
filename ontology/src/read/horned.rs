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
    // A grammar's error comes with a picture of its line, which may be the whole file.
    let cause =
        cause.rsplit_once("\n").map_or(&*cause, |(_, last)| last.trim_start_matches([' ', '=']));
    let cause = String::from_iter(cause.chars().take(300));
    match location {
        Location::BytePosition(start) | Location::ByteSpan(std::ops::Range { start, .. }) => {
            Error::at(text, place(start as usize), cause)
        }
        Location::Unknown => Error::unreadable(cause),
    }
}
