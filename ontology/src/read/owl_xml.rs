//! OWL/XML.

use std::borrow::Cow;

use horned_owl::model::OntologyID;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::intake::Intake;
use super::structure;
use crate::Error;
use crate::iris::has_scheme;
use crate::model::{Iri, MAX_NESTING, Prefixes, RDF, STANDARD_PREFIXES, Sort};
use crate::tree::{Shape, Tree};

/// Reads a document that is well formed and has no entities of its own, and gives its prefixes.
pub fn read(text: &str, intake: &Intake) -> Result<Prefixes, Error> {
    let mut events = quick_xml::Reader::from_str(text);
    events.config_mut().expand_empty_elements = true;
    let prefixes = STANDARD_PREFIXES.map(|(name, iri)| (name.into(), iri.into()));
    let mut reader =
        Reader { text, events, intake, base: None, prefixes: prefixes.into_iter().collect() };
    let root = reader.child()?.ok_or_else(|| Error::at(text, 0, "there is no element"))?;
    reader.header(&root)?;
    while let Some(element) = reader.child()? {
        intake.meter.reach(0..100, element.at, text.len());
        if element.name() == "Prefix" {
            let name = reader.attribute(&element, "name")?.unwrap_or_default();
            let namespace = reader.required(&element, "IRI")?;
            intake.meter.keep(100 + name.len() + namespace.len())?;
            reader.prefixes.insert(name.into(), namespace.into());
            reader.require_empty()?;
        } else {
            intake.add(structure::item(text, reader.tree(&element, 0)?)?)?;
        }
    }
    let mut prefixes = Prefixes::from_iter(reader.prefixes);
    prefixes.sort();
    Ok(prefixes)
}

struct Reader<'a> {
    text: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    intake: &'a Intake<'a>,
    base: Option<String>,
    prefixes: FxHashMap<String, String>,
}

/// A start tag, with the byte at which it stands.
struct Element<'a> {
    at: usize,
    tag: BytesStart<'a>,
}

impl Element<'_> {
    fn name(&self) -> &str {
        std::str::from_utf8(self.tag.local_name().into_inner()).unwrap_or_default()
    }
}

impl<'a> Reader<'a> {
    fn event(&mut self) -> Result<(usize, Event<'a>), Error> {
        self.intake.meter.step()?;
        let at = self.events.buffer_position() as usize;
        Ok((at, self.events.read_event().map_err(|error| Error::at(self.text, at, error))?))
    }

    /// The next element within the present one, or `None` once that has ended.
    fn child(&mut self) -> Result<Option<Element<'a>>, Error> {
        loop {
            match self.event()? {
                (at, Event::Start(tag)) => return Ok(Some(Element { at, tag })),
                (_, Event::End(_) | Event::Eof) => return Ok(None),
                (_, Event::Text(text)) if text.trim_ascii().is_empty() => {}
                (at, Event::Text(_) | Event::CData(_)) => {
                    return Err(Error::at(self.text, at, "found text where an element belongs"));
                }
                _ => {}
            }
        }
    }

    fn require_empty(&mut self) -> Result<(), Error> {
        let Some(Element { at, .. }) = self.child()? else { return Ok(()) };
        Err(Error::at(self.text, at, "found an element within one that has no parts"))
    }

    /// The text up to the end of the present element.
    fn content(&mut self) -> Result<String, Error> {
        let mut content = String::new();
        loop {
            match self.event()? {
                (at, Event::Text(text)) => {
                    content += &text.unescape().map_err(|error| Error::at(self.text, at, error))?
                }
                (_, Event::CData(text)) => content += &String::from_utf8_lossy(&text),
                (at, Event::Start(_)) => {
                    return Err(Error::at(
                        self.text,
                        at,
                        "found an element within text; write its < as &lt;",
                    ));
                }
                (_, Event::End(_) | Event::Eof) => {
                    return self.intake.meter.borrow(2 * content.len()).map(|()| content);
                }
                _ => {}
            }
        }
    }

    fn attribute<'e>(
        &self,
        element: &'e Element,
        key: &str,
    ) -> Result<Option<Cow<'e, str>>, Error> {
        let fault = |error: quick_xml::Error| Error::at(self.text, element.at, error);
        let found = element.tag.try_get_attribute(key).map_err(|error| fault(error.into()))?;
        found.map(|attribute| attribute.unescape_value().map_err(fault)).transpose()
    }

    fn required<'e>(&self, element: &'e Element, key: &str) -> Result<Cow<'e, str>, Error> {
        self.attribute(element, key)?.ok_or_else(|| {
            Error::at(self.text, element.at, format_args!("'{}' lacks its {key}", element.name()))
        })
    }

    fn header(&mut self, root: &Element) -> Result<(), Error> {
        let [base, name, version] =
            ["xml:base", "ontologyIRI", "versionIRI"].map(|key| self.attribute(root, key));
        let name = name?;
        self.base = base?.or(name.clone()).filter(|base| has_scheme(base)).map(Cow::into_owned);
        let Some(name) = name else { return Ok(()) };
        let viri = version?.map(|version| self.iri(&version)).transpose()?;
        self.intake.add(OntologyID { iri: Some(self.iri(&name)?), viri })
    }

    /// The IRI that is `written` in an attribute. A relative one is appended to the base, which is
    /// how OWLAPI, the writer of such files, means it.
    fn iri(&self, written: &str) -> Result<Iri, Error> {
        match self.base.as_deref().filter(|_| !has_scheme(written)) {
            Some(base) if written.starts_with('#') => {
                self.intake.iri(&[base.trim_end_matches('#'), written].concat())
            }
            Some(base) => self.intake.iri(&[base, written].concat()),
            None => self.intake.iri(written),
        }
    }

    fn expanded(&self, abbreviated: &str, at: usize) -> Result<Iri, Error> {
        let (prefix, local) = abbreviated.split_once(':').unwrap_or(("", abbreviated));
        let namespace = self.prefixes.get(prefix).ok_or_else(|| {
            Error::at(self.text, at, format_args!("the prefix '{prefix}:' is not declared"))
        })?;
        self.iri(&[namespace, local].concat())
    }

    /// The IRI in an element's attributes, in full or abbreviated.
    fn named(&self, element: &Element) -> Result<Iri, Error> {
        match self.attribute(element, "abbreviatedIRI")? {
            Some(abbreviated) => {
                let offset = self.text[element.at..].find(&*abbreviated).unwrap_or(0);
                self.expanded(&abbreviated, element.at + offset)
            }
            None => self.iri(&self.required(element, "IRI")?),
        }
    }

    fn tree(&mut self, element: &Element, depth: usize) -> Result<Tree<'a>, Error> {
        let (at, name) = (element.at, element.name());
        self.intake.meter.borrow(2 * size_of::<Tree>() + name.len())?;
        if let Some(sort) = Sort::of_keyword(name) {
            let iri = self.named(element)?;
            return self.require_empty().map(|()| Shape::Entity(sort, iri).at(at));
        }
        let shape = match name {
            "IRI" | "AbbreviatedIRI" | "Import" => {
                let content = self.content()?;
                match name {
                    "AbbreviatedIRI" => Shape::Iri(self.expanded(content.trim_ascii(), at)?),
                    "IRI" => Shape::Iri(self.iri(content.trim_ascii())?),
                    _ => {
                        Shape::call("Import", [Shape::Iri(self.iri(content.trim_ascii())?).at(at)])
                    }
                }
            }
            "Literal" => {
                let language = self.attribute(element, "xml:lang")?.unwrap_or_default();
                let datatype = self.attribute(element, "datatypeIRI")?;
                // Here the text of a plain literal does not end in its tag.
                let datatype = datatype.filter(|iri| iri.strip_prefix(RDF) != Some("PlainLiteral"));
                let datatype = datatype.map(|iri| self.iri(&iri)).transpose()?;
                Shape::Literal(self.intake.literal(self.content()?, &language, datatype))
            }
            "AnonymousIndividual" => {
                let individual = self.intake.anonymous(&self.required(element, "nodeID")?)?;
                self.require_empty().map(|()| Shape::Anonymous(individual))?
            }
            _ if depth >= MAX_NESTING => return Err(Error::too_deep(self.text, at)),
            _ => {
                let mut parts = Vec::from_iter(self.first_part(element)?.map(|it| it.at(at)));
                while let Some(child) = self.child()? {
                    parts.push(self.tree(&child, depth + 1)?);
                }
                Shape::Call(name.to_owned().into(), parts)
            }
        };
        Ok(shape.at(at))
    }

    /// The first argument of a constructor, where that is an attribute.
    fn first_part(&self, element: &Element) -> Result<Option<Shape<'a>>, Error> {
        Ok(Some(match element.name() {
            "Variable" | "BuiltInAtom" => Shape::Iri(self.named(element)?),
            "FacetRestriction" => Shape::Iri(self.iri(&self.required(element, "facet")?)?),
            name if name.ends_with("Cardinality") => {
                let number = self.required(element, "cardinality")?.trim().parse();
                Shape::Number(number.map_err(|_| {
                    Error::at(
                        self.text,
                        element.at,
                        "this cardinality is no number from 0 to 4294967295",
                    )
                })?)
            }
            _ => return Ok(None),
        }))
    }
}
