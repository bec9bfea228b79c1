//! The formulas of a single question, from arguments, files or standard input.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use uniterp_solver::ontology::{Catalog, Gauge, Ontology, OntologyError, Syntax};
use uniterp_solver::syntax::problems::DimacsOutline;
use uniterp_solver::{Axioms, Dialect, Input, Logic, Name, Solver};

use super::caveat::Caveat;
use super::detect::{Format, Layout};
use super::file::OpenFile;
use super::imports::{Finder, ImportOptions, catalog_beside};
use super::lines::too_large;
use super::row::Use;
use super::stream::{Stream, is_stdin};
use crate::fault::Fault;
use crate::form::{Cell, Field};
use crate::progress::{Stage, Watch};
use crate::variables::Variables;
use crate::wording::Wording;

/// Gives inputs, and keeps the warnings about their files.
#[derive(Default)]
pub struct Sources {
    /// The logic that the user has named.
    pub logic: Option<Logic>,
    /// How the DIMACS files so far name their variables.
    outlines: Vec<Arc<DimacsOutline>>,
    pub warnings: Vec<String>,
    /// What was assumed about the files, where that is too plain for a warning.
    pub notes: Vec<String>,
    /// The text of the last file with one formula a line.
    pub lines: Option<Arc<str>>,
    /// The solver whose limits apply to reading ontologies. Its clock starts once the first one's
    /// bytes are at hand.
    clock: Solver,
    /// The ontologies that are read as part of each input.
    imports: Vec<Ontology>,
    catalog: Option<Box<dyn Finder>>,
    /// The files that the catalog has led to.
    pub catalogued: Vec<PathBuf>,
    /// Whether an ontology is taken as it is, without the imports that it lacks.
    ignores_imports: bool,
    pub watch: Watch,
    pub wording: Wording,
}

fn refused(error: OntologyError, file: &str) -> Fault {
    Fault::from(uniterp_solver::Error::from(error)).in_file(file)
}

impl Sources {
    pub fn new(logic: Option<Logic>) -> Self {
        Self { logic, ..Self::default() }
    }

    /// These sources, with messages in this `wording`.
    pub fn worded(self, wording: Wording) -> Self {
        Self { wording, ..self }
    }

    /// These sources, set to read ontologies within the limits of `solver`.
    pub fn within(self, solver: Solver) -> Self {
        Self { clock: solver, ..self }
    }

    /// Reads the files that the `options` name, of at most `most_bytes` each, for the ontologies to come.
    pub fn use_imports(&mut self, options: &ImportOptions, most_bytes: u64) -> Result<(), Fault> {
        let catalog = options.catalog.as_ref().map(Catalog::open).transpose();
        let catalog = catalog.map_err(uniterp_solver::Error::from)?;
        self.catalog = catalog.map(|catalog| Box::new(catalog) as _);
        self.ignores_imports = options.ignores_missing;
        let files = options.files.iter().map(|path| self.ontology(Stream::open(path)?, most_bytes));
        self.imports = files.collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Whether a listed name that the axioms lack is only a warning.
    pub fn ignores_unknown(&self) -> bool {
        self.clock.ignores_unknown()
    }

    /// `solver`, with the time that reading ontologies has left.
    pub fn timed(&self, solver: Solver) -> Solver {
        solver.on_clock_of(&self.clock)
    }

    /// The argument itself, or for `-` all of standard input, as one formula or problem.
    pub fn argument(&mut self, argument: &str) -> Result<Input, Fault> {
        let path = Path::new(argument);
        if !is_stdin(path) {
            return Ok(argument.into());
        }
        self.read(Stream::open(path)?, None, Use::Argument)
    }

    /// A file in any format. Its formulas are taken together.
    pub fn file(&mut self, stream: Stream, format: Option<Format>) -> Result<Input, Fault> {
        self.read(stream, format, Use::Theory)
    }

    /// An ontology of at most `most_bytes` with its imports, or else a [`file`](Self::file).
    pub fn axioms(
        &mut self,
        mut stream: Stream,
        format: Option<Format>,
        most_bytes: u64,
    ) -> Result<Axioms, Fault> {
        let (start, name) = (stream.read(Syntax::START as u64)?, stream.name.clone());
        if format.is_none() {
            Syntax::refuse_foreign(&start).map_err(|error| refused(error, &name))?;
        }
        if format.is_some() || Syntax::detect(&start).is_none() {
            if self.logic.is_none()
                && start
                    .strip_prefix("\u{feff}".as_bytes())
                    .unwrap_or(&start)
                    .trim_ascii()
                    .is_empty()
            {
                return Err(Fault::input(format!("{name}: the file is empty")));
            }
            return self.file(stream.after(start), format).map(Axioms::Input);
        }
        let path = stream.path.clone();
        let ontology = self.ontology(stream.after(start), most_bytes)?;
        let ontology = if self.ignores_imports { ontology.without_imports() } else { ontology };
        for iri in ontology.missing_imports() {
            let advice = match (&self.catalog, path.as_deref().and_then(catalog_beside)) {
                (Some(_), _) => ", as the catalog has no local one".into(),
                (None, Some(catalog)) => {
                    format!(", or the catalog beside it with {}", self.wording.catalog(&catalog))
                }
                (None, None) => String::new(),
            };
            self.warnings.push(format!(
                "{name}: the import <{iri}> is not fetched, so its axioms are not used; give its file with {}{advice}", self.wording.imports()
            ));
        }
        Ok(Axioms::Ontology(ontology))
    }

    /// The axioms in a `text` that is no file. Messages call it by this `name`.
    pub fn axioms_in(&mut self, name: &str, text: &str) -> Result<Axioms, Fault> {
        self.axioms(Stream::of_text(name, text), None, u64::MAX)
    }

    fn ontology(&mut self, mut stream: Stream, most_bytes: u64) -> Result<Ontology, Fault> {
        let name = stream.name.clone();
        let refused = |error| refused(error, &name);
        let bytes = match stream.whole(most_bytes.min(Ontology::MAX_BYTES))? {
            Some(bytes) => bytes,
            None if most_bytes > Ontology::MAX_BYTES => {
                return Err(refused(OntologyError::TooLarge));
            }
            None => return Err(too_large(&name, most_bytes)),
        };
        self.clock = self.clock.started();
        let gauge = Gauge::default();
        let limits = self.clock.limits().watched_by(gauge.clone());
        self.watch.set(Some(Stage::Reading { file: name.clone(), gauge }));
        let read = catch_unwind(AssertUnwindSafe(|| {
            let own = Ontology::read_within(&bytes, &self.imports, &limits)?;
            let found =
                self.catalog.as_ref().map_or(Ok(Vec::new()), |it| it.imports_of(&own, &limits))?;
            if found.is_empty() {
                return Ok((own, found));
            }
            drop(own);
            let all =
                Vec::from_iter(self.imports.iter().chain(found.iter().map(|it| &it.1)).cloned());
            Ok((Ontology::read_within(&bytes, &all, &limits)?, found))
        }));
        self.watch.set(None);
        let panicked =
            |_| Fault::input(format!("{name}: internal error: reading it caused a panic"));
        let (ontology, found) = read.map_err(panicked)?.map_err(refused)?;
        let mut warn = |name: &dyn std::fmt::Display, read: &Ontology| {
            self.warnings.extend(read.warnings().iter().map(|warning| format!("{name}: {warning}")))
        };
        warn(&name, &ontology);
        found.iter().for_each(|(path, import)| warn(&path.display(), import));
        self.catalogued.extend(found.into_iter().map(|(path, _)| path));
        Ok(ontology)
    }

    /// The names of `variables`, once the inputs have been read.
    pub fn names(&self, variables: &Variables) -> Result<Vec<Name>, Fault> {
        variables.names(&self.outlines).map_err(Fault::input)
    }

    fn read(
        &mut self,
        stream: Stream,
        format: Option<Format>,
        purpose: Use,
    ) -> Result<Input, Fault> {
        let mut file = OpenFile::new(stream, format, purpose)?;
        self.notes.append(&mut file.lines.notes);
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
            for (field, Cell { text, line, column, .. }) in form.cells {
                match field {
                    Field::Formula => parts.push(Input::new(text, form.dialect).at(line, column)),
                    Field::Logic if text.parse().ok() == self.logic => {}
                    Field::Answer => {}
                    _ if field.is_global() => {}
                    _ => Caveat::Unread(field).add_to(caveats),
                }
            }
            self.outlines.extend(form.outline);
        }
        Ok(if parts.is_empty() { Input::new("", Dialect::Theory) } else { Input::all(parts) })
    }
}
