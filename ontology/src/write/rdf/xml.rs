//! Statements as RDF/XML.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::markup;
use super::terms::{Pairs, Term, word};
use super::triples::{Statement, Statements};
use crate::Error;
use crate::error::quoted;
use crate::model::{Literal, OWL, RDF, RDFS, SWRL};
use crate::write::output::{Abbreviations, Output, Written, is_in_name, starts_name};

/// The root element declares at most this many namespaces. Any further one is declared where it is
/// used.
const MOST_NAMESPACES: usize = 1000;
/// The namespaces that XML binds to its own prefixes, and to no other.
const RESERVED: [&str; 2] =
    ["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"];
/// The names in RDF's namespace that are syntax in RDF/XML, and so cannot be properties.
const SYNTAX: &str = "RDF ID about bagID parseType resource nodeID li aboutEach aboutEachPrefix datatype Description";

pub fn write(statements: Statements, abbreviations: &Abbreviations, out: &mut Output) -> Written {
    let usable = abbreviations.prefixes.iter().filter(|(name, namespace)| {
        !name.to_lowercase().starts_with("xml") && !RESERVED.contains(&namespace.as_str())
    });
    let mut declared = Vec::from_iter(usable.map(|(name, iri)| (name.clone(), iri.clone())));
    let mut kept = 0;
    declared.retain(|(name, _)| {
        kept += 1;
        kept < MOST_NAMESPACES || name == "rdf"
    });
    let by_namespace = declared.iter().map(|(name, iri)| (iri.clone(), name.clone())).collect();
    let taken = declared.iter().map(|(name, _)| name.clone()).collect();
    let (elements, cells, lists) = Default::default();
    let mut writer = Writer { out, declared, by_namespace, taken, elements, cells, lists };
    for statement in statements {
        let Statement { subject, pairs } = &statement?;
        writer.node(subject, pairs, 1)?;
        writer.cells_of_lists()?;
    }
    let Writer { out, declared, .. } = writer;
    // The namespaces are known only now, and belong at the start.
    out.at_start(|out| {
        out.put(["<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF"])?;
        for (name, namespace) in &declared {
            out.put(["\n   "])?;
            let colon = if name.is_empty() { "" } else { ":" };
            out.attribute(&format!("xmlns{colon}{name}"), namespace)?;
        }
        out.put([">"])
    })?;
    out.put(["\n</rdf:RDF>\n"])
}

struct Writer<'a, 'm> {
    out: &'a mut Output<'m>,
    /// The prefixes of the root element.
    declared: Vec<(String, String)>,
    by_namespace: FxHashMap<String, String>,
    taken: FxHashSet<String>,
    /// The names of the elements whose namespace the root declares, by their IRIs.
    elements: FxHashMap<String, Rc<str>>,
    /// How many cells of lists have a label.
    cells: usize,
    /// The lists whose cells are yet to be written, each with the number of its first cell.
    lists: Vec<(usize, Vec<Term>)>,
}

impl Writer<'_, '_> {
    /// Opens the start tag of the element for `iri`, and gives the element's name.
    fn open(&mut self, iri: &str, depth: usize) -> Result<Rc<str>, Error> {
        self.out.line(depth)?;
        if let Some(name) = self.elements.get(iri) {
            return self.out.put(["<", name]).map(|()| name.clone());
        }
        let local = iri.rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
        let local = local.trim_start_matches(|c| !starts_name(c));
        let namespace = &iri[..iri.len() - local.len()];
        if local.is_empty()
            || RESERVED.contains(&namespace)
            || namespace == RDF && SYNTAX.split(' ').any(|name| name == local)
        {
            return Err(Error::Unwritable(format!(
                "RDF/XML cannot hold the property <{}>, which ends in no XML name that is free; choose another syntax",
                quoted(iri, 200)
            )));
        }
        let known = self.by_namespace.get(namespace).cloned();
        let prefix = known.clone().unwrap_or_else(|| {
            let mut names = (1..).map(|number| format!("ns{number}"));
            names.find(|name| !self.taken.contains(name)).unwrap_or_default()
        });
        let name = if prefix.is_empty() { local.into() } else { format!("{prefix}:{local}") };
        let name = Rc::<str>::from(name);
        self.out.put(["<", &name])?;
        if known.is_none() && self.declared.len() < MOST_NAMESPACES {
            self.taken.insert(prefix.clone());
            self.by_namespace.insert(namespace.into(), prefix.clone());
            self.declared.push((prefix, namespace.into()));
        } else if known.is_none() {
            self.out.attribute(&format!("xmlns:{prefix}"), namespace)?;
        } else {
            self.elements.insert(iri.into(), name.clone());
        }
        Ok(name)
    }

    fn close(&mut self, element: &str, depth: usize) -> Written {
        self.out.line(depth)?;
        self.out.put(["</", element, ">"])
    }

    fn description(&mut self, depth: usize) -> Result<Rc<str>, Error> {
        self.out.line(depth)?;
        self.out.put(["<rdf:Description"]).map(|()| "rdf:Description".into())
    }

    fn node(&mut self, subject: &Term, pairs: &Pairs, depth: usize) -> Written {
        let is_word = |kind: &str| {
            let local = [OWL, RDFS, SWRL].iter().find_map(|namespace| kind.strip_prefix(namespace));
            local.is_some_and(|local| {
                !local.is_empty() && local.chars().all(|c| c.is_ascii_alphabetic())
            })
        };
        let (element, pairs) = match pairs {
            [(key, Term::Named(kind)), rest @ ..]
                if key.strip_prefix(RDF) == Some("type") && is_word(kind) =>
            {
                (self.open(kind, depth)?, rest)
            }
            _ => (self.description(depth)?, pairs),
        };
        match subject {
            Term::Named(iri) => self.out.attribute("rdf:about", iri),
            Term::Shared(label) => self.out.attribute("rdf:nodeID", label),
            _ => Ok(()),
        }?;
        if pairs.is_empty() {
            return self.out.put(["/>"]);
        }
        self.out.put([">"])?;
        pairs
            .iter()
            .try_for_each(|(predicate, object)| self.property(predicate, object, depth + 1))?;
        self.close(&element, depth)
    }

    fn property(&mut self, predicate: &str, object: &Term, depth: usize) -> Written {
        let element = self.open(predicate, depth)?;
        match object {
            Term::Named(iri) => self.reference("rdf:resource", iri),
            Term::Shared(label) => self.reference("rdf:nodeID", label),
            Term::List(members) if members.is_empty() => {
                self.reference("rdf:resource", &word("rdf:nil"))
            }
            // A collection cannot have literals.
            Term::List(members) if members.iter().any(|it| matches!(it, Term::Literal(_))) => {
                self.lists.push((self.cells, members.clone()));
                self.cells += members.len();
                self.reference("rdf:nodeID", &cell(self.cells - members.len()))
            }
            Term::List(members) => {
                self.out.put([" rdf:parseType=\"Collection\">"])?;
                members.iter().try_for_each(|member| self.member(member, depth + 1))?;
                self.close(&element, depth)
            }
            Term::Nested(_) => {
                self.out.put([">"])?;
                self.member(object, depth + 1)?;
                self.close(&element, depth)
            }
            Term::Literal(Literal::Datatype { literal, datatype_iri })
                if datatype_iri.strip_prefix(RDF) == Some("XMLLiteral")
                    && markup::is_canonical(literal) =>
            {
                // The markup must not fall into the file's default namespace.
                let apart = if element.contains(':') { " xmlns=\"\"" } else { "" };
                self.out.put([apart, " rdf:parseType=\"Literal\">", literal, "</", &element, ">"])
            }
            Term::Literal(literal) => {
                match literal {
                    Literal::Simple { .. } => Ok(()),
                    Literal::Language { lang, .. } => self.out.attribute("xml:lang", lang),
                    Literal::Datatype { datatype_iri, .. } => {
                        self.out.attribute("rdf:datatype", datatype_iri)
                    }
                }?;
                self.out.put([">"])?;
                self.out.put_in_xml(literal.literal())?;
                self.out.put(["</", &element, ">"])
            }
        }
    }

    /// Ends a property's element with the attribute that names its value.
    fn reference(&mut self, key: &str, value: &str) -> Written {
        self.out.attribute(key, value)?;
        self.out.put(["/>"])
    }

    fn member(&mut self, member: &Term, depth: usize) -> Written {
        self.node(member, if let Term::Nested(pairs) = member { pairs } else { &[] }, depth)
    }

    /// Writes the cells of the lists side by side. With each inside the one before, a long list
    /// would be too deep to read.
    fn cells_of_lists(&mut self) -> Written {
        while let Some((first, members)) = self.lists.pop() {
            for (number, member) in (first..).zip(&members) {
                let element = self.description(1)?;
                self.out.attribute("rdf:nodeID", &cell(number))?;
                self.out.put([">"])?;
                self.property(&word("rdf:first"), member, 2)?;
                self.open(&word("rdf:rest"), 2)?;
                match number + 1 < first + members.len() {
                    true => self.reference("rdf:nodeID", &cell(number + 1)),
                    false => self.reference("rdf:resource", &word("rdf:nil")),
                }?;
                self.close(&element, 1)?;
            }
        }
        Ok(())
    }
}

/// The label of a list's cell. It cannot clash, as the label of an anonymous individual never
/// starts with an underscore.
fn cell(number: usize) -> String {
    format!("_cell{number}")
}
