//! Cutting a table's record into cells. A quoted cell may span any number of lines.
//!
//! Unlike the csv crate, this allows spaces around a quoted cell, keeps the marks in a cell that goes
//! on after them (dropping them would turn `"T" & p` into another formula), and lets a stray
//! quotation mark cost only its own line.

use uniterp_solver::syntax::MAX_LENGTH;

use super::line::{Held, Line};
use super::lines::Lines;
use crate::fault::Fault;
use crate::form::Cell;

pub struct Record {
    /// The record's cells; empty if they cannot be told apart.
    pub cells: Vec<Cell>,
    pub is_too_long: bool,
    /// Whether a quotation mark is never closed. The record is then its first line alone.
    pub is_unclosed: bool,
    /// The lines after the first that belong to the record.
    pub further: Held,
}

/// The cells of `line`, unless one of them goes on beyond it.
pub fn on_one_line(line: &Line, delimiter: char) -> Option<Vec<Cell>> {
    let mut splitter = Splitter { delimiter, cells: Vec::new(), open: None };
    splitter.take(line);
    splitter.open.is_none().then_some(splitter.cells)
}

/// The record that starts at `first`.
pub fn record(first: &Line, lines: &mut Lines, delimiter: char) -> Result<Record, Fault> {
    let mut splitter = Splitter { delimiter, cells: Vec::new(), open: None };
    splitter.take(first);
    let (mut bytes, mut further) = (first.text.len(), Held::default());
    if first.is_cut() && splitter.open.is_some() {
        splitter.cells.clear();
    }
    splitter.allow_for_cut(first);
    while splitter.open.is_some() {
        let next = lines.next()?;
        let fits = next.as_ref().is_some_and(|line| splitter.take(line));
        if let Some(line) = next {
            splitter.allow_for_cut(&line);
            bytes = bytes.saturating_add(line.text.len() + 1);
            further.push(line).map_err(|error| lines.held_fault(&error))?;
        }
        if !fits {
            lines.put_back(further)?;
            let (cells, further) = Default::default();
            return Ok(Record { cells, is_too_long: first.is_cut(), is_unclosed: true, further });
        }
        if bytes > MAX_LENGTH {
            // Only its end is still to be found.
            splitter.cells.clear();
            splitter.open.iter_mut().for_each(|cell| cell.text.clear());
        }
    }
    Ok(Record {
        cells: splitter.cells,
        is_too_long: bytes > MAX_LENGTH,
        is_unclosed: false,
        further,
    })
}

/// The text before the first quotation mark that is not doubled, and the text after that mark and
/// any spaces.
fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some((&text[..at], text[at + 1..].trim_start_matches(' ')))
}

fn unescaped(text: &str) -> String {
    text.replace("\"\"", "\"")
}

struct Splitter {
    delimiter: char,
    cells: Vec<Cell>,
    /// The quoted cell that the last line ended in.
    open: Option<Cell>,
}

impl Splitter {
    fn ends_cell(&self, rest: &str) -> bool {
        rest.is_empty() || rest.starts_with(self.delimiter)
    }

    /// Reads one more line, and tells whether it can go on from the one before.
    fn take(&mut self, line: &Line) -> bool {
        let mut rest = Some(&line.text[..]);
        if let Some(mut cell) = self.open.take() {
            let closed = split_at_closing_quote(&line.text);
            cell.text.extend(["\n", &unescaped(closed.map_or(&line.text, |(last, _)| last))]);
            match closed {
                Some((_, beyond)) if self.ends_cell(beyond) => {
                    rest = beyond.strip_prefix(self.delimiter)
                }
                Some(_) => return false,
                None => {
                    self.open = Some(cell);
                    return true;
                }
            }
            self.cells.push(cell);
        }
        let (mut counted, mut column) = (0, 1);
        let mut cell = |start: &str, text: String| {
            let at = line.text.len() - start.len();
            column += line.text[std::mem::replace(&mut counted, at)..at].chars().count();
            Cell::at(text, line.number, column)
        };
        while let Some(text) = rest {
            let inside = text.trim_start_matches(' ').strip_prefix('"');
            let (found, after) = match inside.map(|inside| (inside, split_at_closing_quote(inside)))
            {
                Some((inside, None)) => {
                    self.open = Some(cell(inside, unescaped(inside)));
                    break;
                }
                Some((inside, Some((content, beyond)))) if self.ends_cell(beyond) => {
                    (cell(inside, unescaped(content)), beyond)
                }
                _ => {
                    let (plain, after) =
                        text.split_at(text.find(self.delimiter).unwrap_or(text.len()));
                    (cell(text, plain.to_owned()), after)
                }
            };
            self.cells.push(found);
            rest = after.strip_prefix(self.delimiter);
        }
        true
    }

    /// Allows for a quotation mark in the part of `line` that was cut off, which has opened or
    /// closed a cell.
    fn allow_for_cut(&mut self, line: &Line) {
        if line.lost_a_quote && self.open.take().is_none() {
            self.open = Some(Cell::at(String::new(), line.number, 1));
        }
    }
}
