//! A list of variables as it is typed in an argument or a cell.

use std::str::FromStr;

use uniterp_solver::syntax::NameError;
use uniterp_solver::syntax::problems::dimacs_variable;
use uniterp_solver::{Dialect, Name};

/// Names separated by commas, semicolons or spaces. For a DIMACS file they may be numbers.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    pub names: Vec<Name>,
    /// Why the first number in the list is no name, should the file not be DIMACS.
    number: Option<NameError>,
}

impl Variables {
    pub fn in_dialect(&self, dialect: Dialect) -> Result<Vec<Name>, NameError> {
        match &self.number {
            Some(error) if dialect != Dialect::Dimacs => Err(error.clone()),
            _ => Ok(self.names.clone()),
        }
    }
}

fn is_separator(c: char) -> bool {
    c == ',' || c == ';' || c.is_whitespace()
}

/// The length of the word that `text` starts with. One in quotes may hold separators.
fn word_length(text: &str) -> usize {
    let mut open = text.chars().next().filter(|&c| c == '"' || c == '\'');
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match open {
            None if is_separator(c) => return at,
            Some(_) if c == '\\' => _ = chars.next(),
            Some(mark) if c == mark => open = None,
            _ => {}
        }
    }
    text.len()
}

impl FromStr for Variables {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let (mut variables, mut rest) = (Self::default(), text.trim_start_matches(is_separator));
        while !rest.is_empty() {
            let (word, after) = rest.split_at(word_length(rest));
            variables.names.push(match (word.parse(), word.parse()) {
                (Ok(name), _) => name,
                (Err(error), Ok(number @ 1..)) => {
                    variables.number.get_or_insert(error);
                    dimacs_variable(number)
                }
                (Err(error), _) => return Err(error),
            });
            rest = after.trim_start_matches(is_separator);
        }
        Ok(variables)
    }
}
