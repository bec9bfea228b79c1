//! The triples of an RDF file, and which of them have been understood.

use std::cell::Cell;

use horned_owl::model::Literal;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{BASE, Build, Iri, OWL, Prefixes, RDF, RDFS, SWRL, Text, XSD};
use crate::{Error, Syntax};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Named(Iri),
    Blank(usize),
    Literal(Literal<Text>),
}

pub struct Triple {
    pub subject: Node,
    pub predicate: Iri,
    pub object: Node,
    pub is_read: Cell<bool>,
}

#[derive(Default)]
pub struct Graph {
    pub triples: Vec<Triple>,
    by_subject: FxHashMap<Node, Vec<usize>>,
    blanks: FxHashMap<oxrdf::BlankNode, usize>,
    pub prefixes: Prefixes,
    pub has_made_up_base: bool,
    /// Whether it could be read only with its IRIs and language tags unchecked.
    pub is_ill_formed: bool,
}

/// The local name of a word of RDF, RDFS, OWL or SWRL. None of those that matter is in two of them,
/// except `Class`, which means the same.
pub fn word(iri: &str) -> Option<&str> {
    [OWL, RDF, RDFS, SWRL].iter().find_map(|namespace| iri.strip_prefix(namespace))
}

impl Node {
    pub fn iri(&self) -> Option<&Iri> {
        if let Node::Named(iri) = self { Some(iri) } else { None }
    }

    pub fn literal(&self) -> Option<&Literal<Text>> {
        if let Node::Literal(literal) = self { Some(literal) } else { None }
    }

    pub fn word(&self) -> Option<&str> {
        word(self.iri()?)
    }
}

impl Triple {
    /// The built-in type that it gives its subject, if it does.
    pub fn built_in_type(&self) -> Option<&str> {
        (word(&self.predicate) == Some("type")).then(|| self.object.word())?
    }
}

impl Graph {
    pub fn parse(text: &str, syntax: Syntax, build: &Build) -> Result<Self, Error> {
        let parse = if syntax == Syntax::Turtle { turtle } else { xml };
        let mut graph = Graph::default();
        let (triples, prefixes) = parse(text, false).or_else(|_| {
            graph.is_ill_formed = true;
            parse(text, true)
        })?;
        let is_made_up = |term: oxrdf::TermRef| matches!(term, oxrdf::TermRef::NamedNode(iri) if iri.as_str().starts_with(BASE));
        graph.has_made_up_base = !text.contains(BASE)
            && triples.iter().any(|triple| {
                is_made_up(triple.subject.as_ref().into()) || is_made_up(triple.object.as_ref())
            });
        graph.prefixes = prefixes;
        graph.prefixes.sort();
        let mut seen = FxHashSet::default();
        for triple in triples.iter().filter(|&triple| seen.insert(triple)) {
            let [subject, object] = [triple.subject.as_ref().into(), triple.object.as_ref()]
                .map(|term| graph.node(term, build));
            graph.by_subject.entry(subject.clone()).or_default().push(graph.triples.len());
            let predicate = build.iri(triple.predicate.as_str());
            graph.triples.push(Triple { subject, predicate, object, is_read: false.into() });
        }
        Ok(graph)
    }

    fn node(&mut self, term: oxrdf::TermRef, build: &Build) -> Node {
        match term {
            oxrdf::TermRef::NamedNode(iri) => Node::Named(build.iri(iri.as_str())),
            oxrdf::TermRef::BlankNode(blank) => {
                let next = self.blanks.len();
                Node::Blank(*self.blanks.entry(blank.into_owned()).or_insert(next))
            }
            oxrdf::TermRef::Literal(value) => {
                let (literal, datatype) = (value.value().to_owned(), value.datatype().as_str());
                Node::Literal(match value.language() {
                    Some(lang) => Literal::Language { literal, lang: lang.into() },
                    None if datatype.strip_prefix(XSD) == Some("string") => {
                        Literal::Simple { literal }
                    }
                    None => Literal::Datatype { literal, datatype_iri: build.iri(datatype) },
                })
            }
        }
    }

    pub fn about(&self, subject: &Node) -> impl Iterator<Item = &Triple> + use<'_> {
        self.by_subject.get(subject).into_iter().flatten().map(|&index| &self.triples[index])
    }

    fn find(&self, subject: &Node, predicate: &str) -> Option<&Triple> {
        self.about(subject).find(|triple| word(&triple.predicate) == Some(predicate))
    }

    pub fn peek(&self, subject: &Node, predicate: &str) -> Option<&Node> {
        self.find(subject, predicate).map(|triple| &triple.object)
    }

    /// The object of a triple, which then counts as read.
    pub fn take(&self, subject: &Node, predicate: &str) -> Option<&Node> {
        self.find(subject, predicate)
            .inspect(|triple| triple.is_read.set(true))
            .map(|triple| &triple.object)
    }

    /// The built-in types of `subject`.
    pub fn types(&self, subject: &Node) -> impl Iterator<Item = &str> + use<'_> {
        self.about(subject).filter_map(Triple::built_in_type)
    }

    /// Counts those as read. A blank node's say no more than its other triples do.
    pub fn take_types(&self, subject: &Node) {
        let is_type = |triple: &&Triple| triple.built_in_type().is_some();
        self.about(subject).filter(is_type).for_each(|triple| triple.is_read.set(true));
    }

    pub fn list<'a>(&'a self, mut node: &'a Node) -> Option<Vec<&'a Node>> {
        let mut members = Vec::new();
        while node.word() != Some("nil") {
            members.push(self.take(node, "first").filter(|_| members.len() < self.triples.len())?);
            self.take_types(node);
            node = self.take(node, "rest")?;
        }
        Some(members)
    }
}

type Parsed = Result<(Vec<oxrdf::Triple>, Prefixes), Error>;

fn owned<'a>(prefixes: impl Iterator<Item = (&'a str, &'a str)>) -> Prefixes {
    prefixes.map(|(name, iri)| (name.into(), iri.into())).collect()
}

fn turtle(text: &str, lenient: bool) -> Parsed {
    let parser = oxttl::TurtleParser::new().with_base_iri(BASE).map_err(Error::unreadable)?;
    let mut parser = if lenient { parser.lenient() } else { parser }.for_slice(text);
    let triples = parser.by_ref().collect::<Result<_, _>>();
    let triples = triples.map_err(|error| {
        Error::at(text, error.location().start.offset as usize, error.message())
    })?;
    Ok((triples, owned(parser.prefixes())))
}

fn xml(text: &str, lenient: bool) -> Parsed {
    let parser = oxrdfxml::RdfXmlParser::new().with_base_iri(BASE).map_err(Error::unreadable)?;
    let mut parser = if lenient { parser.lenient() } else { parser }.for_slice(text);
    let (mut triples, mut prefixes) = (Vec::new(), Vec::new());
    while let Some(triple) = parser.next() {
        triples.push(
            triple.map_err(|error| Error::at(text, parser.buffer_position() as usize, error))?,
        );
        // They are out of scope at the end.
        if triples.len() == 1 {
            prefixes = owned(parser.prefixes());
        }
    }
    Ok((triples, prefixes))
}
