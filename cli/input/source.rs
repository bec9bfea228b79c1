//! The formulas of a single command, from arguments, files or standard input.

use std::path::Path;
use std::sync::Arc;

use uniterp::{Dialect, Input, Logic, Name};

use super::caveat::Caveat;
use super::detect::{Format, Layout, Use};
use super::file::OpenFile;
use super::lines::is_stdin;
use crate::fault::Fault;
use crate::form::{Cell, Field};
use crate::variables::Variables;

/// Gives inputs, and keeps the warnings about their files.
#[derive(Default)]
pub struct Sources {
    logic: Option<Logic>,
    /// The one that says how variables are named.
    dialect: Dialect,
    pub warnings: Vec<String>,
    /// The text of the last file with one formula a line.
    pub lines: Option<Arc<str>>,
}

impl Sources {
    pub fn new(logic: Option<Logic>) -> Self {
        Self { logic, ..Self::default() }
    }

    /// The argument itself, or for `-` all of standard input, as one formula or problem.
    pub fn argument(&mut self, argument: &str) -> Result<Input, Fault> {
        let path = Path::new(argument);
        if is_stdin(path) { self.read(path, None, Use::Argument) } else { Ok(argument.into()) }
    }

    /// A file in any format. Its formulas are taken together.
    pub fn file(&mut self, path: &Path, format: Option<Format>) -> Result<Input, Fault> {
        self.read(path, format, Use::Theory)
    }

    /// The names of `variables`, once the inputs have been read.
    pub fn names(&self, variables: &Variables) -> Result<Vec<Name>, Fault> {
        variables.in_dialect(self.dialect).map_err(Fault::input)
    }

    fn read(&mut self, path: &Path, format: Option<Format>, purpose: Use) -> Result<Input, Fault> {
        let mut file = OpenFile::open(path, format, purpose)?;
        let mut caveats = Vec::new();
        let input = match file.layout {
            Layout::Lines => {
                let text = file.lines.join()?;
                self.lines = Some(text.as_str().into());
                Input::new(text, Dialect::Theory)
            }
            _ => self.rows(&mut file, &mut caveats)?,
        };
        let caveats = caveats.iter().chain(&file.lines.caveats);
        self.warnings.extend(caveats.map(|caveat| format!("{}: {caveat}", file.lines.name)));
        Ok(if purpose == Use::Argument { input } else { input.named(&file.lines.name) })
    }

    fn rows(&mut self, file: &mut OpenFile, caveats: &mut Vec<Caveat>) -> Result<Input, Fault> {
        let mut parts = Vec::new();
        while let Some(row) = file.next_row(false)? {
            let form = row.form.map_err(|fault| fault.in_file(&file.lines.name))?;
            row.caveats.iter().for_each(|caveat| caveat.add_to(caveats));
            for (field, Cell { text, line, column }) in form.cells {
                match field {
                    Field::Formula => parts.push(Input::new(text, form.dialect).at(line, column)),
                    Field::Logic if text.parse().ok() == self.logic => {}
                    Field::Answer => {}
                    _ => Caveat::Unread(field).add_to(caveats),
                }
            }
            if form.dialect == Dialect::Dimacs {
                self.dialect = form.dialect;
            }
        }
        Ok(if parts.is_empty() { Input::new("", Dialect::Theory) } else { Input::all(parts) })
    }
}
