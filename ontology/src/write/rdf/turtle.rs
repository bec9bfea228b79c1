//! Statements as Turtle.

use super::terms::{Pairs, Term};
use super::triples::{Statement, Statements};
use crate::model::{Literal, RDF};
use crate::write::output::{Abbreviations, Output, Written};

pub fn write(statements: Statements, abbreviations: &Abbreviations, out: &mut Output) -> Written {
    for (name, namespace) in &abbreviations.prefixes {
        out.put(["@prefix ", name, ": <", namespace, "> .\n"])?;
    }
    let mut writer = Writer { out, abbreviations };
    for statement in statements {
        let Statement { subject, pairs } = &statement?;
        writer.out.put(["\n"])?;
        writer.term(subject, 0)?;
        writer.pairs(pairs, 1)?;
        writer.out.put([" .\n"])?;
    }
    Ok(())
}

struct Writer<'a, 'm> {
    out: &'a mut Output<'m>,
    abbreviations: &'a Abbreviations,
}

impl Writer<'_, '_> {
    fn iri(&mut self, iri: &str) -> Written {
        self.abbreviations.put(iri, self.out)
    }

    fn pairs(&mut self, pairs: &Pairs, depth: usize) -> Written {
        for (index, (predicate, object)) in pairs.iter().enumerate() {
            if index == 0 {
                self.out.put([" "])?;
            } else {
                self.out.put([" ;"])?;
                self.out.line(depth)?;
            }
            if predicate.strip_prefix(RDF) == Some("type") {
                self.out.put(["a"])
            } else {
                self.iri(predicate)
            }?;
            self.out.put([" "])?;
            self.term(object, depth)?;
        }
        Ok(())
    }

    fn term(&mut self, term: &Term, depth: usize) -> Written {
        match term {
            Term::Named(iri) => self.iri(iri),
            Term::Shared(label) => self.out.put(["_:", label]),
            Term::Nested(pairs) => {
                self.out.put(["["])?;
                self.pairs(pairs, depth + 1)?;
                self.out.put([" ]"])
            }
            Term::List(members) => {
                self.out.put(["("])?;
                for member in members {
                    self.out.put([" "])?;
                    self.term(member, depth + 1)?;
                }
                self.out.put([" )"])
            }
            Term::Literal(literal) => {
                put_string(literal.literal(), self.out)?;
                match literal {
                    Literal::Simple { .. } => Ok(()),
                    Literal::Language { lang, .. } => self.out.put(["@", lang]),
                    Literal::Datatype { datatype_iri, .. } => {
                        self.out.put(["^^"]).and_then(|()| self.iri(datatype_iri))
                    }
                }
            }
        }
    }
}

/// Puts `text` in quotes, as Turtle and N-Triples have a string.
pub fn put_string(text: &str, out: &mut Output) -> Written {
    let is_plain = |byte: u8| (b' '..0x7f).contains(&byte) && byte != b'"' && byte != b'\\';
    match text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        true => out.put(["\"", text, "\""]),
        false => out.put([&oxrdf::LiteralRef::new_simple_literal(text).to_string()]),
    }
}
