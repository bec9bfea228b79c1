//! Rows of TSV and CSV files.

use uniterp_solver::Logic;

use super::caveat::Caveat;
use super::cells::{Record, on_one_line, record};
use super::line::Line;
use super::lines::Lines;
use super::row::{Content, Use, too_long};
use crate::fault::Fault;
use crate::form::{Cell, Field, Form};

/// A line of more bytes than this is no header.
const HEADER_BYTES: usize = 100_000;

pub struct Table {
    delimiter: char,
    header: Vec<String>,
    /// The field that each column fills, if any.
    fields: Vec<Option<Field>>,
    caveats: Vec<Caveat>,
}

fn column_name(cell: &str) -> String {
    cell.trim().trim_matches(['"', '“', '”']).trim().to_lowercase()
}

fn is_header(cells: &[Cell], purpose: Use) -> bool {
    purpose.is_header(|field| cells.iter().any(|cell| column_name(&cell.text) == field.name()))
}

/// What a record above the rows turns out to be, if a quoted cell may carry it over several lines.
pub enum Spanning {
    No,
    Header(Table),
    /// The record spans several lines but is no header. `last` is the number of its last line.
    Other {
        last: usize,
    },
}

impl Table {
    fn new(delimiter: char, header: Vec<String>) -> Self {
        let fields = header.iter().map(|name| Field::named(name)).collect();
        let caveats = Caveat::of_columns(header.iter().map(String::as_str));
        Self { delimiter, header, fields, caveats }
    }

    /// The table that `line` alone is the header of, if it names a column such as `formula`.
    pub fn from_header(
        line: &Line,
        delimiters: &[char],
        purpose: Use,
    ) -> Result<Option<Self>, String> {
        let lower = (line.text.len() <= HEADER_BYTES).then(|| line.text.to_lowercase());
        if !lower.is_some_and(|text| purpose.is_header(|field| text.contains(field.name()))) {
            return Ok(None);
        }
        let split = |&delimiter: &char| Some((delimiter, on_one_line(line, delimiter)?));
        let readings =
            delimiters.iter().filter_map(split).filter(|(_, cells)| is_header(cells, purpose));
        // A wrong delimiter cuts quoted cells apart, and leaves their marks in the pieces.
        let best =
            readings.min_by_key(|(_, cells)| cells.iter().any(|cell| cell.text.contains('"')));
        best.map(|(delimiter, cells)| Self::with_header(delimiter, &cells)).transpose()
    }

    /// What the record is that starts at `line`, if a quoted cell carries it on to further lines.
    pub fn from_lines(
        line: &Line,
        lines: &mut Lines,
        delimiters: &[char],
        purpose: Use,
    ) -> Result<Spanning, Fault> {
        let mut found = Spanning::No;
        for &delimiter in delimiters.iter().filter(|_| line.text.len() <= HEADER_BYTES) {
            let Record { cells, further, .. } = record(line, lines, delimiter)?;
            let Some(last) = further.last else { continue };
            if is_header(&cells, purpose) {
                let table = Self::with_header(delimiter, &cells);
                return table.map(Spanning::Header).map_err(|cause| lines.fault_at(line, &cause));
            }
            found = Spanning::Other { last };
            lines.put_back(further)?;
        }
        Ok(found)
    }

    fn with_header(delimiter: char, cells: &[Cell]) -> Result<Self, String> {
        let header: Vec<String> = cells.iter().map(|cell| column_name(&cell.text)).collect();
        let count = |column: &str| header.iter().filter(|name| *name == column).count();
        if let Some((_, column)) =
            Field::ALL.iter().find(|(field, name)| field.is_basic() && count(name) > 1)
        {
            return Err(format!(
                "two columns are named '{column}'; rename the one that is to be ignored"
            ));
        }
        Ok(Self::new(delimiter, header))
    }

    /// The table of a headerless TSV row that starts with a logic.
    pub fn guessed_from(line: &Line) -> Option<Self> {
        let cells: Vec<&str> = line.text.split('\t').collect();
        let is_quantifier = |cell: &&str| cell.parse::<uniterp_solver::Quantifier>().is_ok();
        if cells.len() < 2 || cells[0].parse::<Logic>().is_err() || cells.iter().any(is_quantifier)
        {
            return None;
        }
        let mut header = vec![String::new(); cells.len()];
        (header[0], header[cells.len() - 1]) = ("logic".into(), "formula".into());
        Some(Self::new('\t', header))
    }

    pub fn resembles_header(line: &Line) -> bool {
        let mut cells = line.text.split(['\t', ',', ';']).map(column_name);
        cells.clone().count() > 1
            && cells.any(|cell| Field::named(&cell).is_some_and(Field::is_basic))
    }

    pub fn has_logic(&self) -> bool {
        self.header.iter().any(|name| name == "logic")
    }

    /// Whether the rows have axioms in place of a formula. Those may be ontologies, which need no
    /// logic.
    pub fn has_only_axioms(&self) -> bool {
        self.fields.contains(&Some(Field::Theory)) && !self.fields.contains(&Some(Field::Formula))
    }

    /// The row that starts at `line`; `None` if that is blank, a comment or the header again.
    pub fn row(
        &self,
        line: &Line,
        lines: &mut Lines,
        purpose: Use,
    ) -> Result<Option<Content>, Fault> {
        let refuse = |cause: String| Some(Fault::input(format!("line {}: {cause}", line.number)));
        let Record { cells, is_too_long, is_unclosed, further } =
            record(line, lines, self.delimiter)?;
        let is_blank = |cells: &[Cell]| cells.iter().all(|cell| cell.text.trim().is_empty());
        let is_comment =
            || !line.has_content() && (is_blank(&cells[1..]) || cells.len() < self.header.len());
        let is_header =
            || cells.iter().map(|cell| column_name(&cell.text)).eq(self.header.iter().cloned());
        if !cells.is_empty() && (is_blank(&cells) || is_comment() || is_header()) {
            return Ok(None);
        }
        lines.caveats.extend(&self.caveats);
        let overflows = cells.get(self.header.len()..).is_some_and(|extra| !is_blank(extra));
        let (count, mut form) = (cells.len(), Form::default());
        for (&field, mut cell) in self.fields.iter().zip(cells) {
            if field == Some(Field::Id) {
                cell.text = cell.text.trim().to_owned();
            }
            form.cells
                .extend(field.filter(|_| !cell.text.trim().is_empty()).map(|field| (field, cell)));
        }
        let fault = if is_too_long {
            Some(too_long(line.number, further.last))
        } else if is_unclosed {
            refuse("a quotation mark is never closed".into())
        } else if overflows {
            refuse(format!(
                "{count} cells, but the header has {}; put a cell that contains '{}' in quotation marks",
                self.header.len(),
                self.delimiter.escape_debug()
            ))
        } else if !purpose.has_subject(&form) {
            refuse("the formula is missing".into())
        } else {
            None
        };
        Ok(Some((form, fault)))
    }
}
