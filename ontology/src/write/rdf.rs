//! Statements as RDF/XML and as Turtle, with all that is said of one subject together.

use std::fmt::Write;

use horned_owl::model::Literal;
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;

use super::terms::{Term, word};
use super::triples::Statement;
use crate::Error;
use crate::model::{Prefixes, RDF};

/// Deeper nodes are indented no further, which would take quadratic room.
const DEEPEST_INDENT: usize = 24;

type Pairs = [(String, Term)];

pub fn grouped(statements: Vec<Statement>) -> Vec<Statement> {
    let (mut groups, mut places) = (Vec::<Statement>::new(), FxHashMap::default());
    for Statement { subject, pairs } in statements {
        if let Term::Nested(own) = subject {
            groups.push(Statement {
                subject: Term::Nested(Vec::new()),
                pairs: [own, pairs].concat(),
            });
            continue;
        }
        let place = *places.entry(subject.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Statement { subject, pairs: Vec::new() });
        }
        groups[place].pairs.extend(pairs);
    }
    groups
}

fn indent(out: &mut String, depth: usize) {
    out.push('\n');
    (0..depth.min(DEEPEST_INDENT)).for_each(|_| out.push_str("    "));
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-' || c.is_alphabetic() && c >= '\u{c0}'
}

fn starts_name(c: char) -> bool {
    is_in_name(c) && !c.is_ascii_digit() && c != '-'
}

/// A blank node's label in letters that both syntaxes allow.
fn label(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}_", u32::from(c)) }
        })
        .collect()
}

pub fn turtle(statements: &[Statement], prefixes: &Prefixes) -> String {
    let mut writer = Turtle { out: String::new(), prefixes };
    prefixes.iter().for_each(|(name, iri)| writer.out += &format!("@prefix {name}: <{iri}> .\n"));
    for Statement { subject, pairs } in statements {
        writer.out.push('\n');
        writer.term(subject, 0);
        writer.pairs(pairs, 1);
        writer.out.push_str(" .\n");
    }
    writer.out
}

struct Turtle<'a> {
    out: String,
    prefixes: &'a Prefixes,
}

impl Turtle<'_> {
    fn iri(&mut self, iri: &str) {
        let short = self
            .prefixes
            .iter()
            .filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        let short =
            short.filter(|(_, local)| local.chars().all(is_in_name) && !local.starts_with('-'));
        let _ = match short.min_by_key(|(_, local)| local.len()) {
            Some((name, local)) => write!(self.out, "{name}:{local}"),
            None => write!(self.out, "<{iri}>"),
        };
    }

    fn pairs(&mut self, pairs: &Pairs, depth: usize) {
        for (index, (predicate, object)) in pairs.iter().enumerate() {
            if index == 0 {
                self.out.push(' ');
            } else {
                self.out.push_str(" ;");
                indent(&mut self.out, depth);
            }
            if predicate.strip_prefix(RDF) == Some("type") {
                self.out.push('a')
            } else {
                self.iri(predicate)
            }
            self.out.push(' ');
            self.term(object, depth);
        }
    }

    fn term(&mut self, term: &Term, depth: usize) {
        match term {
            Term::Named(iri) => self.iri(iri),
            Term::Shared(name) => self.out += &format!("_:{}", label(name)),
            Term::Nested(pairs) => {
                self.out.push('[');
                self.pairs(pairs, depth + 1);
                self.out.push_str(" ]");
            }
            Term::List(members) => {
                self.out.push('(');
                for member in members {
                    self.out.push(' ');
                    self.term(member, depth + 1);
                }
                self.out.push_str(" )");
            }
            Term::Literal(literal) => {
                self.out += &oxrdf::LiteralRef::new_simple_literal(literal.literal()).to_string();
                match literal {
                    Literal::Simple { .. } => {}
                    Literal::Language { lang, .. } => self.out += &format!("@{lang}"),
                    Literal::Datatype { datatype_iri, .. } => {
                        self.out.push_str("^^");
                        self.iri(datatype_iri);
                    }
                }
            }
        }
    }
}

pub fn xml(statements: &[Statement], prefixes: &Prefixes) -> Result<String, Error> {
    let prefixes = prefixes
        .iter()
        .filter(|(name, _)| !name.to_lowercase().starts_with("xml"))
        .cloned()
        .collect();
    let mut writer = Xml { out: String::new(), prefixes };
    for Statement { subject, pairs } in statements {
        writer.node(subject, pairs, 1)?;
    }
    let mut start = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, iri) in &writer.prefixes {
        start += &format!(
            "\n    xmlns{}{name}=\"{}\"",
            if name.is_empty() { "" } else { ":" },
            escape(iri)
        );
    }
    Ok(format!("{start}>{}\n</rdf:RDF>\n", writer.out))
}

struct Xml {
    out: String,
    prefixes: Prefixes,
}

impl Xml {
    fn element(&mut self, iri: &str) -> Result<String, Error> {
        let tail = iri.rsplit(|c| !is_in_name(c) && c != '.').next().unwrap_or_default();
        let local = tail.trim_start_matches(|c| !starts_name(c));
        if local.is_empty() {
            return Err(Error::Unwritable(format!(
                "RDF/XML cannot hold the property <{iri}>, which ends in no XML name; choose another syntax"
            )));
        }
        let namespace = &iri[..iri.len() - local.len()];
        if self.prefixes.iter().all(|(_, other)| other != namespace) {
            let name = (1..)
                .map(|number| format!("ns{number}"))
                .find(|name| self.prefixes.iter().all(|(other, _)| other != name));
            self.prefixes.push((name.unwrap_or_default(), namespace.into()));
        }
        let names =
            self.prefixes.iter().filter(|(_, other)| other == namespace).map(|(name, _)| name);
        Ok(match names.max_by_key(|name| !name.is_empty()) {
            Some(name) if !name.is_empty() => format!("{name}:{local}"),
            _ => local.into(),
        })
    }

    fn node(&mut self, subject: &Term, pairs: &Pairs, depth: usize) -> Result<(), Error> {
        let (element, pairs) = match pairs {
            [(key, Term::Named(kind)), rest @ ..]
                if *key == word("rdf:type") && kind.starts_with("http://www.w3.org/") =>
            {
                (self.element(kind)?, rest)
            }
            _ => ("rdf:Description".into(), pairs),
        };
        indent(&mut self.out, depth);
        let _ = match subject {
            Term::Named(iri) => write!(self.out, "<{element} rdf:about=\"{}\"", escape(iri)),
            Term::Shared(name) => write!(self.out, "<{element} rdf:nodeID=\"{}\"", label(name)),
            _ => write!(self.out, "<{element}"),
        };
        if pairs.is_empty() {
            self.out.push_str("/>");
            return Ok(());
        }
        self.out.push('>');
        pairs
            .iter()
            .try_for_each(|(predicate, object)| self.property(predicate, object, depth + 1))?;
        indent(&mut self.out, depth);
        self.out += &format!("</{element}>");
        Ok(())
    }

    fn property(&mut self, predicate: &str, object: &Term, depth: usize) -> Result<(), Error> {
        let element = self.element(predicate)?;
        indent(&mut self.out, depth);
        self.out += &format!("<{element}");
        match object {
            Term::Named(iri) => self.out += &format!(" rdf:resource=\"{}\"/>", escape(iri)),
            Term::Shared(name) => self.out += &format!(" rdf:nodeID=\"{}\"/>", label(name)),
            Term::List(members) if members.is_empty() => {
                self.out += &format!(" rdf:resource=\"{RDF}nil\"/>")
            }
            Term::Literal(literal) => {
                let attribute = match literal {
                    Literal::Simple { .. } => String::new(),
                    Literal::Language { lang, .. } => format!(" xml:lang=\"{}\"", escape(lang)),
                    Literal::Datatype { datatype_iri, .. } => {
                        format!(" rdf:datatype=\"{}\"", escape(&**datatype_iri))
                    }
                };
                self.out += &format!(
                    "{attribute}>{}</{element}>",
                    escape(literal.literal()).replace('\r', "&#13;")
                );
            }
            Term::Nested(_) | Term::List(_) => {
                self.inner(object, depth + 1)?;
                indent(&mut self.out, depth);
                self.out += &format!("</{element}>");
            }
        }
        Ok(())
    }

    /// The rest of a property's start tag, and its content.
    fn inner(&mut self, object: &Term, depth: usize) -> Result<(), Error> {
        let member = |writer: &mut Self, member: &Term| {
            writer.node(member, if let Term::Nested(pairs) = member { pairs } else { &[] }, depth)
        };
        match object {
            // A collection cannot have literals.
            Term::List(members)
                if members.iter().any(|member| matches!(member, Term::Literal(_))) =>
            {
                self.out.push_str(" rdf:parseType=\"Resource\">");
                self.property(&word("rdf:first"), &members[0], depth)?;
                self.property(&word("rdf:rest"), &Term::List(members[1..].into()), depth)
            }
            Term::List(members) => {
                self.out.push_str(" rdf:parseType=\"Collection\">");
                members.iter().try_for_each(|it| member(self, it))
            }
            _ => {
                self.out.push('>');
                member(self, object)
            }
        }
    }
}
