//! Statements as N-Triples: one triple a line, with full IRIs.

use super::terms::{Pairs, Term};
use super::triples::{Statement, Statements};
use super::turtle::put_string;
use crate::Error;
use crate::model::{Literal, RDF};
use crate::write::output::{Abbreviations, Output, Written};

pub fn write(statements: Statements, _: &Abbreviations, out: &mut Output) -> Written {
    let mut writer = Writer { out, labels: 0 };
    for statement in statements {
        let Statement { subject, pairs } = statement?;
        let subject = writer.node(&subject)?;
        writer.pairs(&subject, &pairs)?;
    }
    Ok(())
}

struct Writer<'a, 'm> {
    out: &'a mut Output<'m>,
    /// How many blank nodes have been given a label here.
    labels: usize,
}

impl Writer<'_, '_> {
    /// A new label. That of an anonymous individual never starts with an underscore.
    fn blank(&mut self) -> String {
        self.labels += 1;
        format!("_:_b{}", self.labels)
    }

    /// Writes the triples that are nested in `term`, and gives what stands for it in others.
    fn node(&mut self, term: &Term) -> Result<String, Error> {
        Ok(match term {
            Term::Named(iri) => ["<", iri, ">"].concat(),
            Term::Shared(label) => format!("_:{label}"),
            Term::Nested(pairs) => {
                let node = self.blank();
                self.pairs(&node, pairs)?;
                node
            }
            Term::List(members) => {
                let mut rest = format!("<{RDF}nil>");
                for member in members.iter().rev() {
                    let cell = self.blank();
                    self.triple(&cell, &format!("{RDF}first"), member)?;
                    self.out.put([&cell, " <", RDF, "rest> ", &rest, " .\n"])?;
                    rest = cell;
                }
                rest
            }
            Term::Literal(_) => unreachable!("a literal is only ever an object"),
        })
    }

    fn pairs(&mut self, subject: &str, pairs: &Pairs) -> Written {
        pairs.iter().try_for_each(|(predicate, object)| self.triple(subject, predicate, object))
    }

    fn triple(&mut self, subject: &str, predicate: &str, object: &Term) -> Written {
        let Term::Literal(literal) = object else {
            let object = self.node(object)?;
            return self.out.put([subject, " <", predicate, "> ", &object, " .\n"]);
        };
        self.out.put([subject, " <", predicate, "> "])?;
        put_string(literal.literal(), self.out)?;
        match literal {
            Literal::Simple { .. } => self.out.put([" .\n"]),
            Literal::Language { lang, .. } => self.out.put(["@", lang, " .\n"]),
            Literal::Datatype { datatype_iri, .. } => self.out.put(["^^<", datatype_iri, "> .\n"]),
        }
    }
}
