//! The problems in a list of files, one at a time and not yet parsed.

use std::path::{Path, PathBuf};

use uniterp::Dialect;
use uniterp::syntax::problems::lwb_line;

use super::detect::{Format, Layout, detect};
use super::line::Line;
use super::lines::{Lines, is_stdin};
use super::row::{Content, Row};
use crate::fault::Fault;
use crate::form::{Cell, Field, Form};

pub struct Rows {
    paths: std::vec::IntoIter<PathBuf>,
    several: bool,
    format: Option<Format>,
    /// Whether a file that names no logic is an error.
    needs_logic: bool,
    current: Option<OpenFile>,
}

struct OpenFile {
    stem: String,
    lines: Lines,
    layout: Layout,
    /// In an LWB file, whether the title is over.
    begun: bool,
    finished: bool,
}

impl Rows {
    /// Opens the first file, so that most mistakes show before any output is made.
    pub fn open(
        paths: &[PathBuf],
        format: Option<Format>,
        needs_logic: bool,
    ) -> Result<Self, Fault> {
        for path in paths.iter().filter(|path| !is_stdin(path)) {
            if path.metadata().map_err(|error| Fault::io(path.display(), &error))?.is_dir() {
                return Err(Fault::input(format!(
                    "{0} is a folder; name its files, as in {0}/*",
                    path.display()
                )));
            }
        }
        let mut rows = Self {
            paths: Vec::from(paths).into_iter(),
            several: paths.len() > 1,
            format,
            needs_logic,
            current: None,
        };
        rows.open_next()?;
        Ok(rows)
    }

    fn open_next(&mut self) -> Result<(), Fault> {
        self.current = None;
        let Some(path) = self.paths.next() else { return Ok(()) };
        let mut lines = Lines::open(&path)?;
        let layout = detect(&mut lines, self.format)?;
        let may_name_logic = matches!(&layout, Layout::Json(_))
            || matches!(&layout, Layout::Table(table) if table.has_logic());
        if self.needs_logic && !may_name_logic {
            return Err(Fault::input(format!(
                "{} names no logic; choose one with -l k, gl, il or isl",
                lines.name
            )));
        }
        self.current =
            Some(OpenFile { stem: stem(&path), lines, layout, begun: false, finished: false });
        Ok(())
    }

    pub fn next(&mut self) -> Result<Option<Row>, Fault> {
        while let Some(file) = &mut self.current {
            match file.next_row(self.several)? {
                Some(row) => return Ok(Some(row)),
                None => self.open_next()?,
            }
        }
        Ok(None)
    }
}

fn stem(path: &Path) -> String {
    if is_stdin(path) {
        "stdin".into()
    } else {
        path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

impl OpenFile {
    fn next_row(&mut self, several: bool) -> Result<Option<Row>, Fault> {
        match self.layout {
            Layout::Tptp => return self.whole_file(Dialect::Tptp, |line| &line.text),
            Layout::InToHyLo => return self.whole_file(Dialect::InToHyLo, Line::uncommented),
            _ => {}
        }
        while let Some(line) = self.lines.next()? {
            let plain = |text: &str, column| {
                let cell = Cell { text: text.to_owned(), line: line.number, column };
                (Form { cells: vec![(Field::Formula, cell)], dialect: Dialect::Plain }, None)
            };
            let mut numbered = None;
            let found: Option<Content> = match &mut self.layout {
                Layout::Table(table) => table.row(&line, &mut self.lines)?,
                _ if !line.has_content() => None,
                Layout::Json(objects) => Some(objects.row(&line)),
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
                return Ok(Some(Row { id, line, form: fault.map_or(Ok(form), Err) }));
            }
        }
        Ok(None)
    }

    fn whole_file(
        &mut self,
        dialect: Dialect,
        keep: fn(&Line) -> &str,
    ) -> Result<Option<Row>, Fault> {
        if std::mem::replace(&mut self.finished, true) {
            return Ok(None);
        }
        let cell = Cell { text: self.lines.rest(keep)?, line: 1, column: 1 };
        let form = Ok(Form { cells: vec![(Field::Formula, cell)], dialect });
        Ok(Some(Row { id: self.stem.clone(), line: 1, form }))
    }
}
