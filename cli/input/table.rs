//! Rows of TSV and CSV files.

use uniterp::Logic;

use super::lines::{Line, Lines};
use super::row::{Content, has_subject, too_long, warn_of_near_miss};
use crate::fault::Fault;
use crate::form::{Cell, Field, Form};

/// How many lines a quoted cell may span. A stray quotation mark must not swallow the file.
const CELL_LINES: usize = 200;

pub struct Table {
    delimiter: u8,
    header: Vec<String>,
    /// The field that each column fills, if any.
    fields: Vec<Option<Field>>,
}

fn column_name(cell: &str) -> String {
    cell.trim().trim_matches(['"', '“', '”']).trim().to_lowercase()
}

/// What stands before the first quotation mark that is not doubled, and after it and any spaces.
fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some((&text[..at], text[at + 1..].trim_start_matches(' ')))
}

impl Table {
    fn new(delimiter: u8, header: Vec<String>) -> Self {
        let fields = header.iter().map(|name| Field::named(name)).collect();
        Self { delimiter, header, fields }
    }

    /// The table that `line` is the header of, if it names a `formula` column.
    pub fn from_header(line: &Line, delimiters: &[u8]) -> Result<Option<Self>, String> {
        if line.text.len() > 100_000 || !line.text.to_lowercase().contains("formula") {
            return Ok(None);
        }
        for &delimiter in delimiters {
            let cells = Self::new(delimiter, Vec::new()).cells(&line.text).unwrap_or_default();
            let header: Vec<String> = cells.iter().map(|cell| column_name(cell)).collect();
            let count = |column: &str| header.iter().filter(|name| *name == column).count();
            if count("formula") > 0 {
                let doubled =
                    Field::ALL.iter().find(|(field, name)| field.is_basic() && count(name) > 1);
                if let Some((_, column)) = doubled {
                    return Err(format!(
                        "two columns are named '{column}'; rename the one that is to be ignored"
                    ));
                }
                warn_of_near_miss(header.iter().map(String::as_str));
                return Ok(Some(Self::new(delimiter, header)));
            }
        }
        Ok(None)
    }

    /// The table of a headerless TSV row that starts with a logic.
    pub fn guessed_from(line: &Line) -> Option<Self> {
        let cells: Vec<&str> = line.text.split('\t').collect();
        let is_quantifier = |cell: &&str| cell.parse::<uniterp::Quantifier>().is_ok();
        if cells.len() < 2 || cells[0].parse::<Logic>().is_err() || cells.iter().any(is_quantifier)
        {
            return None;
        }
        let mut header = vec![String::new(); cells.len()];
        (header[0], header[cells.len() - 1]) = ("logic".into(), "formula".into());
        Some(Self::new(b'\t', header))
    }

    pub fn resembles_header(line: &Line) -> bool {
        let mut cells = line.text.split(['\t', ',', ';']).map(column_name);
        cells.clone().count() > 1
            && cells.any(|cell| Field::named(&cell).is_some_and(Field::is_basic))
    }

    pub fn has_logic(&self) -> bool {
        self.header.iter().any(|name| name == "logic")
    }

    /// The cells of `text`, or `None` if it ends inside quotation marks.
    ///
    /// Unlike the csv crate, this allows spaces around a quoted cell, and keeps the marks in a cell
    /// that goes on after them: dropping them would turn `"T" & p` into another formula.
    fn cells(&self, text: &str) -> Option<Vec<String>> {
        let delimiter = char::from(self.delimiter);
        let (mut cells, mut rest) = (Vec::new(), Some(text));
        while let Some(text) = rest {
            let (plain, mut after) = text.split_at(text.find(delimiter).unwrap_or(text.len()));
            let mut unquoted = None;
            if let Some(inside) = text.trim_start_matches(' ').strip_prefix('"') {
                let (content, beyond) = split_at_closing_quote(inside)?;
                if self.ends_cell(beyond) {
                    (unquoted, after) = (Some(content.replace("\"\"", "\"")), beyond);
                }
            }
            cells.push(unquoted.unwrap_or_else(|| plain.to_owned()));
            rest = after.strip_prefix(delimiter);
        }
        Some(cells)
    }

    fn ends_cell(&self, rest: &str) -> bool {
        rest.bytes().next().is_none_or(|next| next == self.delimiter)
    }

    /// The cells of the record that starts at `line`, taking further lines if a cell spans them.
    fn record(&self, line: &Line, lines: &mut Lines) -> Result<Option<Vec<String>>, Fault> {
        if let Some(cells) = self.cells(&line.text) {
            return Ok(Some(cells));
        }
        let (mut text, mut taken) = (line.text.clone(), Vec::new());
        while taken.len() < CELL_LINES
            && !line.is_cut()
            && let Some(next) = lines.next()?
        {
            text.extend(["\n", &next.text]);
            let closes =
                split_at_closing_quote(&next.text).map(|(_, beyond)| self.ends_cell(beyond));
            taken.push(next);
            match closes {
                Some(false) => break,
                Some(true) => {
                    if let Some(cells) = self.cells(&text) {
                        return Ok(Some(cells));
                    }
                }
                None => {}
            }
        }
        lines.put_back(taken);
        Ok(None)
    }

    /// The row that starts at `line`; `None` if that is blank, a comment or the header again.
    pub fn row(&self, line: &Line, lines: &mut Lines) -> Result<Option<Content>, Fault> {
        let refuse = |cause: String| Some(Fault::input(format!("line {}: {cause}", line.number)));
        let delimiter = char::from(self.delimiter);
        let Some(cells) = self.record(line, lines)? else {
            let cause = if line.is_cut() {
                Some(too_long(line.number))
            } else {
                refuse("a quotation mark is never closed".into())
            };
            return Ok(Some((Form::default(), cause)));
        };
        let is_blank = |cells: &[String]| cells.iter().all(|cell| cell.trim().is_empty());
        let is_comment =
            !line.has_content() && (is_blank(&cells[1..]) || cells.len() < self.header.len());
        if is_blank(&cells)
            || is_comment
            || cells.iter().map(|cell| column_name(cell)).eq(self.header.iter().cloned())
        {
            return Ok(None);
        }
        let overflows = cells.get(self.header.len()..).is_some_and(|extra| !is_blank(extra));
        let count = cells.len();
        let mut form = Form::default();
        for (&field, mut text) in self.fields.iter().zip(cells) {
            let Some(field) = field.filter(|_| !text.trim().is_empty()) else { continue };
            let column =
                line.text.rfind(&text).map_or(1, |start| line.text[..start].chars().count() + 1);
            if field == Field::Id {
                text = text.trim().to_owned();
            }
            form.cells.push((field, Cell { text, line: line.number, column }));
        }
        let fault = if line.is_cut() {
            Some(too_long(line.number))
        } else if overflows {
            refuse(format!(
                "{count} cells, but the header has {}; put a cell that contains '{}' in quotation marks",
                self.header.len(),
                delimiter.escape_debug()
            ))
        } else if !has_subject(&form) {
            refuse("the formula is missing".into())
        } else {
            None
        };
        Ok(Some((form, fault)))
    }
}
