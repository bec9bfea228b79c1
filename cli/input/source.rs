//! The formulas of a single command, from arguments, files or standard input.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use uniterp::ontology::{Ontology, Syntax};
use uniterp::{Dialect, Input, Logic, Name};

use super::caveat::Caveat;
use super::detect::{Format, Layout, Use};
use super::file::OpenFile;
use super::lines::{Lines, is_stdin, name_of, open_raw, too_large};
use crate::fault::Fault;
use crate::form::{Cell, Field};
use crate::options::Limits;
use crate::variables::Variables;

/// A file of axioms that hold at every world.
pub enum AxiomFile {
    Ontology(Ontology),
    Plain(Input),
}

impl AxiomFile {
    pub fn is_ontology(&self) -> bool {
        matches!(self, AxiomFile::Ontology(_))
    }
}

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

    /// An ontology with its `imports`, or else a file as for [`file`](Self::file).
    pub fn axioms(
        &mut self,
        path: &Path,
        format: Option<Format>,
        imports: &[Ontology],
        limits: &Limits,
    ) -> Result<AxiomFile, Fault> {
        let (mut raw, mut start) = (open_raw(path)?, Vec::new());
        let read = raw.by_ref().take(Syntax::START as u64).read_to_end(&mut start);
        read.map_err(|error| Fault::io(name_of(path), &error))?;
        let is_ontology = format.is_none() && Syntax::detect(&start).is_some();
        let whole = Box::new(Cursor::new(start).chain(raw));
        if is_ontology {
            let ontology = self.ontology(path, whole, imports, limits)?;
            let missing = ontology.missing_imports().map(|iri| {
                format!("{}: the import <{iri}> is not fetched, so its axioms are not used; give its file with --import", name_of(path))
            });
            self.warnings.extend(missing);
            return Ok(AxiomFile::Ontology(ontology));
        }
        let file = OpenFile::of_lines(path, Lines::of_bytes(path, whole)?, format, Use::Theory)?;
        self.take(file, Use::Theory).map(AxiomFile::Plain)
    }

    pub fn imports(&mut self, paths: &[PathBuf], limits: &Limits) -> Result<Vec<Ontology>, Fault> {
        paths.iter().map(|path| self.ontology(path, open_raw(path)?, &[], limits)).collect()
    }

    fn ontology(
        &mut self,
        path: &Path,
        raw: impl Read,
        imports: &[Ontology],
        limits: &Limits,
    ) -> Result<Ontology, Fault> {
        let (name, most, mut bytes) = (name_of(path), limits.max_memory.as_u64(), Vec::new());
        raw.take(most.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| Fault::io(&name, &error))?;
        if bytes.len() as u64 > most {
            return Err(too_large(&name, most));
        }
        let ontology = Ontology::read_importing(&bytes, imports)
            .map_err(|error| Fault::input(error).in_file(&name))?;
        self.warnings
            .extend(ontology.warnings().iter().map(|warning| format!("{name}: {warning}")));
        Ok(ontology)
    }

    /// The names of `variables`, once the inputs have been read.
    pub fn names(&self, variables: &Variables) -> Result<Vec<Name>, Fault> {
        variables.in_dialect(self.dialect).map_err(Fault::input)
    }

    fn read(&mut self, path: &Path, format: Option<Format>, purpose: Use) -> Result<Input, Fault> {
        self.take(OpenFile::open(path, format, purpose)?, purpose)
    }

    fn take(&mut self, mut file: OpenFile, purpose: Use) -> Result<Input, Fault> {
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
