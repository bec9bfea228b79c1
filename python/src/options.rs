//! Keyword options, read into the library's settings. Each error names its option.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use uniterp::{Deadline, Form, Scope, Solver, ViewKind};
use uniterp_front::entries::with_commas;
use uniterp_front::fault::Fault;
use uniterp_front::global::view_kind;
use uniterp_front::input::ImportOptions;
use uniterp_front::name_list::theory_names;
use uniterp_front::variables::Variables;

use crate::trouble::exception;

const MOST_JOBS: usize = 4096;

pub struct Options<'py>(pub Bound<'py, PyDict>);

/// A solver whose clock has not been started.
#[derive(Clone)]
pub struct Settings {
    pub solver: Solver,
    pub timeout: Duration,
    pub max_memory: u64,
    /// The number of threads; 0 means one for each core.
    pub jobs: usize,
    pub strict: bool,
}

/// Names as they are given: in one text, or one by one.
#[derive(FromPyObject)]
pub enum Names {
    Text(String),
    Each(Vec<String>),
}

impl Names {
    /// The names one by one, as those of an ontology or a theory are taken.
    pub fn entries(self) -> Vec<String> {
        match self {
            Names::Text(text) => with_commas(&text),
            Names::Each(entries) => entries,
        }
    }

    /// The names as the text of a list of variables.
    pub fn text(self) -> Result<String, Fault> {
        match self {
            Names::Text(text) => Ok(text),
            Names::Each(entries) => {
                Ok(Vec::from_iter(theory_names(&entries)?.iter().map(ToString::to_string))
                    .join(","))
            }
        }
    }
}

impl Settings {
    /// The solver for a question that starts now, and that `stop` can cancel.
    pub fn started(&self, stop: &Deadline) -> Solver {
        self.solver.clone().deadline(stop.within(self.timeout))
    }
}

impl<'py> Options<'py> {
    pub fn invalid(&self, name: &str, cause: impl Display) -> PyErr {
        exception(self.0.py(), &Fault::input(format!("{name}: {cause}")))
    }

    /// The value of an option, unless it is absent or `None`.
    pub fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        value.extract().map(Some).map_err(|error: T::Error| {
            let (error, py): (PyErr, _) = (error.into(), value.py());
            match error.is_instance_of::<PyTypeError>(py) {
                true => PyTypeError::new_err(format!("{name}: {}", error.value(py))),
                false => self.invalid(name, error.value(py)),
            }
        })
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name)?.unwrap_or(false))
    }

    pub fn word_by<T, E: Display>(
        &self,
        name: &str,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> PyResult<Option<T>> {
        let word = self.get::<String>(name)?;
        word.map(|word| read(&word).map_err(|cause| self.invalid(name, cause))).transpose()
    }

    pub fn word<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        self.word_by(name, str::parse)
    }

    pub fn variables(&self, name: &str) -> PyResult<Option<Variables>> {
        let read = |names: Names| names.text().map(Variables::Text);
        self.get(name)?.map(read).transpose().map_err(|cause| self.invalid(name, cause))
    }

    /// A list of words, each of which names a `T`.
    pub fn words<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<Vec<T>>> {
        let read = |names: Names| {
            names.entries().iter().map(|word| word.parse()).collect::<Result<_, _>>()
        };
        self.get(name)?.map(read).transpose().map_err(|cause| self.invalid(name, cause))
    }

    pub fn number(&self, name: &str, range: RangeInclusive<usize>) -> PyResult<Option<usize>> {
        match self.get(name)? {
            Some(number) if !range.contains(&number) => {
                let (least, most) = range.into_inner();
                Err(self.invalid(name, format_args!("expected a number from {least} to {most}")))
            }
            number => Ok(number),
        }
    }

    /// The time in seconds that the option `name` gives. `math.inf` is no limit.
    pub fn seconds(&self, name: &str) -> PyResult<Option<Duration>> {
        match self.get::<f64>(name)? {
            None => Ok(None),
            Some(seconds) if seconds > 0.0 => {
                Ok(Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
            }
            Some(_) => Err(self.invalid(name, "expected a positive number of seconds")),
        }
    }

    pub fn view_kind(&self) -> PyResult<ViewKind> {
        let kind = view_kind(self.flag("slim")?, self.flag("best_effort")?);
        kind.map_err(|cause| exception(self.0.py(), &Fault::input(cause)))
    }

    pub fn scope(&self) -> PyResult<Scope> {
        let mut scope = Scope::default();
        scope.subsets = self.get("keep_subset")?.unwrap_or_default();
        scope.branches = self.get("keep_branch")?.unwrap_or_default();
        scope.no_individuals = self.flag("no_individuals")?;
        Ok(scope)
    }

    pub fn imports(&self) -> PyResult<ImportOptions> {
        let (files, catalog) = (self.get("imports")?.unwrap_or_default(), self.get("catalog")?);
        Ok(ImportOptions { files, catalog, ignores_missing: self.flag("ignore_imports")? })
    }

    /// The number of threads; 0 means one for each core.
    pub fn jobs(&self) -> PyResult<usize> {
        Ok(self.number("jobs", 1..=MOST_JOBS)?.unwrap_or(0))
    }

    pub fn settings(&self) -> PyResult<Settings> {
        let (jobs, strict) = (self.jobs()?, self.flag("strict")?);
        let max_memory = self.get("max_memory")?.unwrap_or(Solver::DEFAULT_MAX_MEMORY);
        let (shrink, minimal) = (self.get("shrink")?.unwrap_or(true), self.flag("minimal")?);
        if minimal && !shrink {
            return Err(self.invalid("minimal", "it cannot go with shrink=False"));
        }
        let (standalone, explain) = (self.flag("standalone")?, self.get("explain")?);
        let form = self.word_by("form", |word| serde_json::from_value::<Form>(word.into()))?;
        let solver = Solver::new()
            .construction(self.word("construction")?.unwrap_or_default())
            .shrink(shrink)
            .minimal(minimal)
            .form(form.unwrap_or_default())
            .explain(explain)
            .justify(explain.is_some_and(|entries| entries > 0))
            .ignore_unknown(self.flag("ignore_unknown")?)
            .check(self.flag("check")?)
            .worlds(self.get("worlds")?.unwrap_or(Solver::DEFAULT_WORLDS))
            .seed(self.get("seed")?.unwrap_or(0))
            .proof(self.flag("proof")?)
            .certificate(standalone || self.flag("certificate")?)
            .standalone(standalone)
            .cnf(self.flag("dimacs")?)
            .strict(strict)
            .jobs(jobs)
            .max_memory(max_memory);
        let timeout = self.seconds("timeout")?.unwrap_or(Solver::DEFAULT_TIMEOUT);
        Ok(Settings { solver, timeout, max_memory, jobs, strict })
    }
}
