//! The triples of an RDF file, and which of them have been understood.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::parse;
use super::words::word;
use crate::limits::literal_weight;
use crate::model::{BASE, Iri, Literal, Prefixes};
use crate::read::intake::Intake;
use crate::{Error, Syntax};

/// The bytes that a triple takes in the tables that find it, beside its own.
const INDEX_BYTES: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Named(Iri),
    Blank(usize),
    Literal(Box<Literal>),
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
    /// The label of each blank node, by its number.
    pub labels: Vec<String>,
    pub prefixes: Prefixes,
}

impl Node {
    pub fn iri(&self) -> Option<&Iri> {
        if let Node::Named(iri) = self { Some(iri) } else { None }
    }

    pub fn literal(&self) -> Option<&Literal> {
        if let Node::Literal(literal) = self { Some(literal) } else { None }
    }

    pub fn word(&self) -> Option<&str> {
        word(self.iri()?)
    }
}

impl Triple {
    /// The built-in type that this triple gives its subject, if it gives one.
    pub fn built_in_type(&self) -> Option<&str> {
        (word(&self.predicate) == Some("type")).then(|| self.object.word())?
    }
}

impl Graph {
    pub fn parse(text: &str, syntax: Syntax, intake: &Intake) -> Result<Self, Error> {
        let (mut graph, mut blanks) = (Graph::default(), FxHashMap::default());
        let (may_make_up_base, mut has_made_up_base) = (!text.contains(BASE), false);
        let mut node = |term: oxrdf::Term| -> Result<Node, Error> {
            Ok(match term {
                oxrdf::Term::NamedNode(iri) => {
                    has_made_up_base |= may_make_up_base && iri.as_str().starts_with(BASE);
                    Node::Named(intake.iri(iri.as_str())?)
                }
                oxrdf::Term::BlankNode(blank) => {
                    let number = *blanks.entry(blank.clone()).or_insert(graph.labels.len());
                    if number == graph.labels.len() {
                        intake.meter.keep(2 * (INDEX_BYTES + blank.as_str().len()))?;
                        graph.labels.push(blank.into_string());
                    }
                    Node::Blank(number)
                }
                oxrdf::Term::Literal(value) => {
                    let datatype = Some(intake.iri(value.datatype().as_str())?);
                    let language = value.language().unwrap_or_default();
                    let literal = intake.literal(value.value().into(), language, datatype);
                    intake.meter.keep(literal_weight(&literal))?;
                    Node::Literal(literal.into())
                }
            })
        };
        let mut triples = Vec::new();
        let prefixes = parse(text, syntax, intake.meter, |triple| {
            let (subject, predicate) =
                (node(triple.subject.into())?, intake.iri(triple.predicate.as_str())?);
            triples.push(Triple {
                subject,
                predicate,
                object: node(triple.object)?,
                is_read: false.into(),
            });
            intake.meter.keep(size_of::<Triple>() + INDEX_BYTES)
        })?;
        if has_made_up_base {
            intake.warn_of_made_up_base();
        }
        let mut seen = FxHashSet::default();
        let is_first = triples.iter().map(|it| {
            intake.meter.step().map(|()| seen.insert((&it.subject, &it.predicate, &it.object)))
        });
        let mut is_first = is_first.collect::<Result<Vec<_>, _>>()?.into_iter();
        drop(seen);
        triples.retain(|_| is_first.next() == Some(true));
        for (index, triple) in triples.iter().enumerate() {
            graph.by_subject.entry(triple.subject.clone()).or_default().push(index);
        }
        Ok(Self { triples, prefixes, ..graph })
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

    /// Counts the built-in types of `subject` as read. Those of a blank node say no more than its
    /// other triples do.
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
