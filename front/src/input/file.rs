//! The problems in one file, one at a time and not yet parsed.

use uniterp_solver::Dialect;
use uniterp_solver::syntax::problems::{DimacsOutline, lwb_line, tptp_logic};

use super::detect::{Format, Layout, detect};
use super::json;
use super::line::Line;
use super::lines::Lines;
use super::row::{Content, Row, Use};
use super::stream::Stream;
use crate::fault::Fault;
use crate::form::{Cell, Field, Form};

pub struct OpenFile {
    stem: String,
    pub lines: Lines,
    pub layout: Layout,
    purpose: Use,
    /// In an LWB file, whether the title is over.
    begun: bool,
    /// The one row of a file that is read as a whole, until it is taken.
    whole: Option<Result<Form, Fault>>,
}

impl OpenFile {
    pub fn new(stream: Stream, format: Option<Format>, purpose: Use) -> Result<Self, Fault> {
        let (stem, mut lines) = (stream.stem.clone(), Lines::new(stream)?);
        let layout = detect(&mut lines, format, purpose)?;
        let whole = match &layout {
            Layout::Foreign(cause) => Some(Err(Fault::input(cause))),
            &Layout::Whole(dialect) => {
                let has_own_comments = matches!(dialect, Dialect::Tptp | Dialect::Dimacs);
                let text = lines.rest(if has_own_comments {
                    |line| &line.text
                } else {
                    Line::uncommented
                })?;
                // A theory may have a variable `begin`, and state it first.
                let is_theory = (dialect, format, purpose)
                    == (Dialect::InToHyLo, None, Use::Theory)
                    && !text.ends_with("end")
                    && text.matches("begin").nth(1).is_some();
                let dialect = if is_theory { Dialect::Theory } else { dialect };
                let outline = (dialect == Dialect::Dimacs).then(|| DimacsOutline::of(&text).into());
                let cells = vec![(Field::Formula, Cell::at(text, 1, 1))];
                Some(Ok(Form { cells, dialect, outline }))
            }
            _ => None,
        };
        Ok(Self { stem, lines, layout, purpose, begun: false, whole })
    }

    /// Lets a TPTP file's row have the logic that the file names. Tells whether the rows can do
    /// without a logic from the options.
    pub fn find_own_logic(&mut self) -> bool {
        match (&self.layout, &mut self.whole) {
            (Layout::Whole(Dialect::Tptp), Some(Ok(form))) => {
                match tptp_logic(&form.cells[0].1.text) {
                    Ok(None) => return false,
                    Ok(Some(logic)) => {
                        form.cells.push((Field::Logic, Cell::at(logic.key().into(), 1, 1)))
                    }
                    Err(error) => self.whole = Some(Err(Fault::input(error))),
                }
            }
            (Layout::Table(table), _) => return table.has_logic() || table.has_only_axioms(),
            (Layout::Json | Layout::Foreign(_), _) => {}
            _ => return false,
        }
        true
    }

    fn row(&mut self, id: String, line: usize, form: Result<Form, Fault>) -> Row {
        Row { id, line, form, caveats: std::mem::take(&mut self.lines.caveats) }
    }

    /// With `several` files, an id that is a line's number gets the file's stem too.
    pub fn next_row(&mut self, several: bool) -> Result<Option<Row>, Fault> {
        if matches!(self.layout, Layout::Whole(_) | Layout::Foreign(_)) {
            return Ok(self.whole.take().map(|form| self.row(self.stem.clone(), 1, form)));
        }
        while let Some(line) = self.lines.next()? {
            let plain = |text: &str, column| {
                let cell = Cell::at(text.to_owned(), line.number, column);
                (Form { cells: vec![(Field::Formula, cell)], ..Form::default() }, None)
            };
            let mut numbered = None;
            let found: Option<Content> = match &mut self.layout {
                Layout::Table(table) => table.row(&line, &mut self.lines, self.purpose)?,
                _ if !line.has_content() => None,
                Layout::Json => Some(json::row(&line, &mut self.lines.caveats, self.purpose)),
                Layout::Lwb => match lwb_line(line.uncommented()) {
                    Some((number, text)) => {
                        self.begun = true;
                        numbered = Some(format!("{}-{number}", self.stem));
                        Some(plain(text, line.uncommented().len() - text.len() + 1))
                    }
                    None if !self.begun || matches!(line.text.trim(), "begin" | "end") => None,
                    None => {
                        let cause = format!(
                            "line {}: expected 'NUMBER: formula' in an LWB file",
                            line.number
                        );
                        Some((Form::default(), Some(Fault::Input(cause))))
                    }
                },
                _ => Some(plain(line.uncommented(), 1)),
            };
            if let Some((mut form, fault)) = found {
                let line = line.number;
                let by_line =
                    || if several { format!("{}-{line}", self.stem) } else { line.to_string() };
                let own = form.take(Field::Id).ok().flatten().map(|cell| cell.text);
                let id = own.or(numbered).unwrap_or_else(by_line);
                return Ok(Some(self.row(id, line, fault.map_or(Ok(form), Err))));
            }
        }
        Ok(None)
    }
}
