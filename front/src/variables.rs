//! A list of variables as it is typed in an argument or a cell, or stands in a file.

use std::sync::Arc;

use uniterp_solver::Name;
use uniterp_solver::syntax::NameError;
use uniterp_solver::syntax::problems::{DimacsOutline, dimacs_variable};

use crate::entries::in_lines;

/// A list of variables. What is a name in it depends on the input: for a DIMACS file it may also be
/// a number, or whatever the file calls a variable.
#[derive(Clone, Debug)]
pub enum Variables {
    /// Names separated by commas, semicolons or spaces.
    Text(String),
    /// The lines of a file, each with one name.
    Lines(Vec<String>),
}

impl Variables {
    /// The names in the `text` of a file, which may have comments.
    pub fn in_file(text: &str) -> Self {
        Self::Lines(in_lines(text))
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.chars().all(is_separator),
            Self::Lines(lines) => lines.is_empty(),
        }
    }

    /// The names for a question whose DIMACS files, if any, have these `outlines`.
    pub fn names(&self, outlines: &[Arc<DimacsOutline>]) -> Result<Vec<Name>, NameError> {
        match self {
            Self::Text(text) => in_text(text, outlines),
            Self::Lines(lines) => {
                let in_line = |line: &String| match outlines {
                    [] => line.parse().or_else(|_| Name::verbatim(line)).map(|name| vec![name]),
                    _ => in_text(line, outlines).or_else(|_| Ok(vec![Name::verbatim(line)?])),
                };
                Ok(lines.iter().map(in_line).collect::<Result<Vec<_>, _>>()?.concat())
            }
        }
    }

    /// The names as far as they can be told without the input, with `x12` for 12.
    pub fn unresolved(&self) -> Result<Vec<Name>, NameError> {
        match self {
            Self::Text(text) => in_text(text, &[Arc::default()]),
            Self::Lines(_) => self.names(&[]),
        }
    }
}

fn in_text(text: &str, outlines: &[Arc<DimacsOutline>]) -> Result<Vec<Name>, NameError> {
    let own_name = |text: &str| match text.parse() {
        Ok(number @ 1..) if !outlines.is_empty() => Some(dimacs_variable(number)),
        _ => outlines.iter().find_map(|outline| outline.named(text)),
    };
    if let Some(name) = own_name(text.trim()) {
        return Ok(vec![name]);
    }
    let (mut names, mut rest, mut follows_comma) = (Vec::new(), text, true);
    loop {
        let start = rest.trim_start_matches(is_separator);
        follows_comma |= rest[..rest.len() - start.len()].contains(',');
        if start.is_empty() {
            return Ok(names);
        }
        // A file's own name may have spaces, and then reaches from comma to comma.
        let piece = std::mem::take(&mut follows_comma).then(|| start.split(',').next()).flatten();
        let word = piece.map(str::trim_end).filter(|piece| own_name(piece).is_some());
        let word = word.unwrap_or(&start[..word_length(start)]);
        names.push(own_name(word).map_or_else(|| word.parse(), Ok)?);
        rest = &start[word.len()..];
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
