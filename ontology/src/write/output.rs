//! What all writers share: a text that grows within the limits, and the prefixes that shorten IRIs.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::Error;
use crate::iris::mended;
use crate::limits::Meter;
use crate::model::{Iri, Literal, MAX_NESTING, Prefixes, STANDARD_PREFIXES};

pub type Written = Result<(), Error>;

/// Writes an IRI.
pub type Naming<'a> = &'a dyn Fn(&Iri, &mut Output) -> Written;

/// Parts that are nested deeper than this are indented no further, which would take quadratic room.
const DEEPEST_INDENT: usize = 24;

pub struct Output<'a> {
    pub text: String,
    meter: &'a Meter,
}

impl<'a> Output<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { text: String::new(), meter }
    }

    /// Makes room in advance for a text of about this `length`, so that it need not be moved.
    pub fn expect(&mut self, length: usize) {
        // Without that room, the text still grows as far as it can.
        let _ = self.text.try_reserve(length);
    }

    /// Puts `literal` as the functional and the Manchester syntax have it, and has `name` write its datatype.
    pub fn put_literal(&mut self, literal: &Literal, name: Naming) -> Written {
        let (text, mut start) = (literal.literal(), 0);
        self.put(["\""])?;
        for at in memchr::memchr2_iter(b'"', b'\\', text.as_bytes()) {
            self.put([&text[std::mem::replace(&mut start, at)..at], "\\"])?;
        }
        self.put([&text[start..], "\""])?;
        match literal {
            Literal::Simple { .. } => Ok(()),
            Literal::Language { lang, .. } => self.put(["@", lang]),
            Literal::Datatype { datatype_iri, .. } => {
                self.put(["^^"]).and_then(|()| name(datatype_iri, self))
            }
        }
    }

    #[inline]
    pub fn put<const N: usize>(&mut self, pieces: [&str; N]) -> Written {
        self.meter.keep(pieces.iter().map(|piece| piece.len()).sum())?;
        pieces.iter().for_each(|piece| self.text.push_str(piece));
        Ok(())
    }

    /// Has `write` put its text before all that is there, as a header may depend on the body.
    pub fn at_start(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let body = self.text.len();
        write(self)?;
        let start = self.text.split_off(body);
        self.text.insert_str(0, &start);
        Ok(())
    }

    /// Starts a line, for a part at this `depth`.
    pub fn line(&mut self, depth: usize) -> Written {
        self.put(["\n"])?;
        (0..depth.min(DEEPEST_INDENT)).try_for_each(|_| self.put(["    "]))
    }

    /// Puts `text` as the content of an XML element or attribute.
    pub fn put_in_xml(&mut self, text: &str) -> Written {
        let is_special = |byte: u8| byte < b' ' || byte == 0xef || b"<>&'\"".contains(&byte);
        if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
            return self.put([text]);
        }
        let is_foreign = |c: &char| {
            matches!(c, '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}') && !"\t\n\r".contains(*c)
        };
        if let Some(c) = text.chars().find(is_foreign) {
            return Err(Error::Unwritable(format!(
                "XML cannot hold the character U+{:04X} in a literal; write .ofn or .ttl",
                u32::from(c)
            )));
        }
        // XML would read a bare carriage return as a line feed.
        let mut lines = text.split('\r').map(quick_xml::escape::escape);
        self.put([&lines.next().unwrap_or_default()])?;
        lines.try_for_each(|line| self.put(["&#13;", &line]))
    }

    pub fn attribute(&mut self, key: &str, value: &str) -> Written {
        self.put([" ", key, "=\""])?;
        self.put_in_xml(value)?;
        self.put(["\""])
    }
}

/// The error for an axiom that is nested too deeply for our readers to take it back.
pub fn too_deep() -> Error {
    Error::Unwritable(format!("an axiom would be nested more than {MAX_NESTING} deep"))
}

/// The prefixes that every syntax can declare, with the standard ones in their usual sense.
pub struct Abbreviations {
    pub prefixes: BTreeMap<String, String>,
    by_namespace: FxHashMap<String, String>,
    /// The lengths of the namespaces, from the longest down.
    lengths: Vec<usize>,
}

impl Abbreviations {
    pub fn new(own: &Prefixes) -> Self {
        let is_usable = |(name, namespace): &&(String, String)| {
            name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
                && !name.ends_with('.')
                && !name.starts_with(|c: char| !c.is_ascii_alphabetic())
                && mended(namespace).is_none()
        };
        let standard = STANDARD_PREFIXES.map(|(name, iri)| (name.to_owned(), iri.to_owned()));
        let prefixes = BTreeMap::from_iter(
            own.iter().filter(is_usable).rev().cloned().chain(standard.clone()),
        );
        let named = prefixes.iter().rev().chain(standard.iter().map(|(name, iri)| (name, iri)));
        let by_namespace =
            FxHashMap::from_iter(named.map(|(name, iri)| (iri.clone(), name.clone())));
        let lengths = BTreeSet::from_iter(by_namespace.keys().map(String::len));
        Self { lengths: lengths.into_iter().rev().collect(), by_namespace, prefixes }
    }

    /// Puts `iri` with a prefix, or else in angle brackets.
    pub fn put(&self, iri: &str, out: &mut Output) -> Written {
        match self.shorten(iri) {
            Some((prefix, local)) => out.put([prefix, ":", local]),
            None => out.put(["<", iri, ">"]),
        }
    }

    /// `iri` as a prefix and a local name that all parsers take. The prefix is the one with the
    /// longest namespace that leaves such a name.
    pub fn shorten<'i>(&self, iri: &'i str) -> Option<(&str, &'i str)> {
        let plain = iri.trim_end_matches(|c| is_in_name(c) && c != '.').len();
        let shorter = &self.lengths[self.lengths.partition_point(|&length| length >= iri.len())..];
        shorter.iter().take_while(|&&length| length >= plain).find_map(|&length| {
            let (namespace, local) =
                iri.split_at_checked(length).filter(|(_, local)| !local.starts_with('-'))?;
            Some((self.by_namespace.get(namespace)?.as_str(), local))
        })
    }
}

/// Whether a name in XML or Turtle may start with `c`.
pub fn starts_name(c: char) -> bool {
    let is_excluded =
        matches!(c, '\u{80}'..='\u{bf}' | '\u{300}'..='\u{36f}' | '\u{2190}'..='\u{2bff}');
    c == '_' || c.is_alphabetic() && !is_excluded
}

pub fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '.' | '_') || !c.is_ascii() && starts_name(c)
}
