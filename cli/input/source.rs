//! The text of one formula or theory, from an argument, a file or standard input.

use std::path::Path;

use uniterp_syntax::{Formula, ParseError};

use super::lines::{Line, Lines, is_stdin};
use crate::fault::Fault;

/// Formulas whose conjunction is meant, each with the number of its first line.
pub struct Source {
    name: Option<String>,
    pieces: Vec<Line>,
}

impl Source {
    /// The argument itself, or for `-` all of standard input, as one formula.
    pub fn argument(argument: &str) -> Result<Self, Fault> {
        let text = if is_stdin(Path::new(argument)) {
            Lines::open(Path::new(argument))?.rest(Line::uncommented)?
        } else {
            argument.to_owned()
        };
        Ok(Self { name: None, pieces: vec![Line { number: 1, text }] })
    }

    /// A file with one formula a line.
    pub fn theory(path: &Path) -> Result<Self, Fault> {
        let mut lines = Lines::open(path)?;
        let mut pieces = Vec::new();
        while let Some(line) = lines.next()? {
            if line.has_content() {
                pieces.push(Line { number: line.number, text: line.uncommented().to_owned() });
            }
        }
        Ok(Self { name: Some(lines.name), pieces })
    }

    pub fn parse(
        &self,
        parse: impl Fn(&str) -> Result<Formula, ParseError>,
    ) -> Result<Formula, Fault> {
        let formulas = self.pieces.iter().map(|Line { number, text }| {
            let fault = |error: ParseError| Fault::syntax(text, error.in_file_at(*number, 1));
            parse(text).map_err(|error| self.name.iter().fold(fault(error), Fault::within))
        });
        Ok(Formula::all(formulas.collect::<Result<Vec<_>, _>>()?))
    }
}
