//! The functional syntax of OWL 2.

use horned_owl::model::OntologyID;

use super::intake::Intake;
use super::structure;
use super::tokens::{Cursor, Token};
use crate::Error;
use crate::model::{Item, MAX_NESTING, Prefixes};
use crate::tree::{Shape, Tree};

/// Reads a whole document, and gives its prefixes.
pub fn read(text: &str, intake: &Intake) -> Result<Prefixes, Error> {
    let mut reader = Reader(Cursor::functional(text, intake)?);
    reader.prefixes()?;
    reader.ontology(&mut |item, at| {
        intake.meter.reach(0..100, at, text.len());
        intake.add(item)
    })?;
    reader.0.expect(Token::End, "the end")?;
    Ok(reader.0.into_prefixes())
}

/// The items of some documents, and of axioms that stand alone, where these `prefixes` are known. They
/// are not added to the `intake`.
pub fn items(text: &str, prefixes: &Prefixes, intake: &Intake) -> Result<Vec<Item>, Error> {
    let (mut reader, mut items) = (Reader(Cursor::functional(text, intake)?), Vec::new());
    prefixes.iter().for_each(|(name, namespace)| reader.0.declare(name, namespace));
    while reader.0.token != Token::End {
        reader.prefixes()?;
        if reader.0.token == Token::Word("Ontology") {
            reader.ontology(&mut |item, _| {
                items.push(item);
                Ok(())
            })?;
        } else {
            items.push(reader.item()?);
        }
    }
    Ok(items)
}

struct Reader<'a>(Cursor<'a>);

impl<'a> Reader<'a> {
    fn prefixes(&mut self) -> Result<(), Error> {
        let cursor = &mut self.0;
        while cursor.takes(Token::Word("Prefix"))? {
            cursor.expect(Token::Sign("("), "'('")?;
            let name = cursor.prefix_name()?;
            cursor.expect(Token::Sign("="), "'='")?;
            cursor.namespace(name)?;
            cursor.expect(Token::Sign(")"), "')'")?;
        }
        Ok(())
    }

    /// Reads `Ontology(…)`, and hands each item to `take`, with the byte at which it ends.
    fn ontology(
        &mut self,
        take: &mut dyn FnMut(Item, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let start = self.0.at;
        self.0.expect(Token::Word("Ontology"), "'Ontology'")?;
        self.0.expect(Token::Sign("("), "'('")?;
        let mut name = || {
            let is_iri = matches!(self.0.token, Token::Iri(_))
                || matches!(self.0.token, Token::Word(word) if word.contains(':'));
            is_iri.then(|| self.0.iri()).transpose()
        };
        let id = OntologyID { iri: name()?, viri: name()? };
        if id.iri.is_some() {
            take(id.into(), self.0.at)?;
        }
        while !self.0.takes(Token::Sign(")"))? {
            self.require_more(start)?;
            take(self.item()?, self.0.at)?;
        }
        Ok(())
    }

    fn require_more(&self, start: usize) -> Result<(), Error> {
        if self.0.token == Token::End {
            return Err(Error::at(
                self.0.text,
                start,
                "the file ends before this is closed by ')'",
            ));
        }
        Ok(())
    }

    fn item(&mut self) -> Result<Item, Error> {
        let tree = self.tree(0)?;
        structure::item(self.0.text, tree)
    }

    fn tree(&mut self, depth: usize) -> Result<Tree<'a>, Error> {
        let at = self.0.at;
        self.0.intake.meter.borrow(2 * size_of::<Tree>())?;
        let shape = match self.0.token {
            Token::Sign("(") => self.call("", at, depth)?,
            Token::Text(_) => Shape::Literal(self.0.literal()?),
            Token::Word(word) if word.starts_with("_:") => Shape::Anonymous(self.0.anonymous()?),
            Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Shape::Number(self.0.number()?)
            }
            Token::Word(word) if !word.contains(':') => {
                let misplaced =
                    |cursor: &Cursor| cursor.found_at(at, word, "an IRI or a keyword with '('");
                self.0.advance()?;
                if self.0.token != Token::Sign("(") {
                    return Err(misplaced(&self.0));
                }
                self.call(word, at, depth)?
            }
            _ => Shape::Iri(self.0.iri()?),
        };
        Ok(shape.at(at))
    }

    /// Reads the arguments of the constructor `name`, from their opening bracket on.
    fn call(&mut self, name: &'a str, start: usize, depth: usize) -> Result<Shape<'a>, Error> {
        if depth >= MAX_NESTING {
            return Err(Error::too_deep(self.0.text, start));
        }
        self.0.advance()?;
        let mut arguments = Vec::with_capacity(4);
        while !self.0.takes(Token::Sign(")"))? {
            self.require_more(start)?;
            arguments.push(self.tree(depth + 1)?);
        }
        Ok(Shape::Call(name.into(), arguments))
    }
}
