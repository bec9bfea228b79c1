//! The problems in a list of files, one at a time and not yet parsed.

use std::path::{Path, PathBuf};

use uniterp_syntax::MAX_LENGTH;
use uniterp_syntax::problems::lwb_line;

use super::detect::{Format, Layout, detect};
use super::lines::{Line, Lines, is_stdin};
use crate::fault::{Fault, note};

/// The columns, or JSON keys, that are read.
pub const COLUMNS: [&str; 5] = ["formula", "id", "logic", "quantifier", "variables"];

/// Warns of a name that is nearly one of [`COLUMNS`], and tells whether there was one.
/// Ignoring it silently would answer another question than the user's.
pub fn warn_of_near_miss<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    const NEAR_MISSES: [&str; 5] = ["variable", "vars", "var", "quantifiers", "logics"];
    let found = names.find(|name| NEAR_MISSES.iter().any(|miss| miss.eq_ignore_ascii_case(name)));
    if let Some(name) = found {
        note(format_args!(
            "warning: the column '{name}' is ignored; those read are {}",
            COLUMNS.join(", ")
        ));
    }
    found.is_some()
}

/// What a row says beside its formula.
#[derive(Clone, Debug, Default)]
pub struct Fields {
    pub id: Option<String>,
    pub logic: Option<String>,
    pub quantifier: Option<String>,
    pub variables: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Plain,
    Tptp,
    InToHyLo,
}

/// A problem's text, and where in its file that starts.
#[derive(Clone, Debug)]
pub struct Body {
    pub text: String,
    pub dialect: Dialect,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub id: String,
    pub fields: Fields,
    /// The problem, or why this row has none.
    pub body: Result<Body, Fault>,
}

/// What a format's reader makes of one row: its fields, and its problem or why it has none.
pub type Content = (Fields, Result<Body, Fault>);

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

pub fn too_long(line: &Line) -> Fault {
    Fault::Limit(format!("line {} is longer than the limit of {MAX_LENGTH} bytes", line.number))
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
                Ok(Body {
                    text: text.to_owned(),
                    dialect: Dialect::Plain,
                    line: line.number,
                    column,
                })
            };
            let found = match &mut self.layout {
                Layout::Table(table) => table.row(&line, &mut self.lines)?,
                _ if !line.has_content() => None,
                Layout::Json(objects) => Some(objects.row(&line)),
                Layout::Lwb => match lwb_line(line.uncommented()) {
                    Some((number, text)) => {
                        self.begun = true;
                        let fields = Fields {
                            id: Some(format!("{}-{number}", self.stem)),
                            ..Fields::default()
                        };
                        Some((fields, plain(text, line.uncommented().len() - text.len() + 1)))
                    }
                    None if !self.begun || matches!(line.text.trim(), "begin" | "end") => None,
                    None => {
                        let cause = format!(
                            "line {}: expected 'NUMBER: formula' in an LWB file",
                            line.number
                        );
                        Some((Fields::default(), Err(Fault::Input(cause))))
                    }
                },
                _ => Some((Fields::default(), plain(line.uncommented(), 1))),
            };
            if let Some((mut fields, body)) = found {
                let by_line = || {
                    if several {
                        format!("{}-{}", self.stem, line.number)
                    } else {
                        line.number.to_string()
                    }
                };
                return Ok(Some(Row {
                    id: fields.id.take().unwrap_or_else(by_line),
                    fields,
                    body,
                }));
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
        let body = Ok(Body { text: self.lines.rest(keep)?, dialect, line: 1, column: 1 });
        Ok(Some(Row { id: self.stem.clone(), fields: Fields::default(), body }))
    }
}
