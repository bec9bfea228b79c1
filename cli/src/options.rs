//! The options that several commands share.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bytesize::ByteSize;
use clap::{Arg, Args};
use uniterp_front::fault::Fault;
use uniterp_front::global::{logic_of, view_kind};
use uniterp_front::input::{Format, ImportOptions, Sources, Stream};
use uniterp_front::text::Writing;
use uniterp_solver::{Axioms, Construction, Formula, Logic, Notation, Solver, ViewKind};

use crate::progress;
use crate::values::{duration, logic_parser, one_of, threads};

pub const LOGIC_OPTION: &str = "--logic";
pub const PROGRESS_TEMPLATE: &str = "{wide_bar} {human_pos}/{human_len}, {per_sec:0}, {eta} left";

#[derive(Args, Clone, Debug)]
pub struct Reading {
    /// The logic
    #[arg(short, long, value_parser = logic_parser(), ignore_case = true, required = true)]
    logic: Option<Logic>,
    /// Make a warning about the question an error
    #[arg(long)]
    pub strict: bool,
}

impl Reading {
    /// The logic. It may be left out only where the input can be an ontology, whose logic is K.
    pub fn logic(&self) -> Logic {
        self.logic.unwrap_or(Logic::K)
    }

    /// The logic, if one is named.
    pub fn named_logic(&self) -> Option<Logic> {
        self.logic
    }

    /// The logic of a question that has no ontology, in a command that could take one.
    pub fn required_logic(&self) -> Result<Logic, Fault> {
        logic_of(false, self.logic, LOGIC_OPTION)
    }
}

/// Makes the argument `logic` optional, for the commands that take an ontology.
pub fn optional_logic(logic: Arg) -> Arg {
    logic.required(false).help("The logic; an ontology needs none")
}

#[derive(Args, Clone, Debug)]
pub struct Imports {
    /// An ontology that is imported, and is read as part of the input; nothing is ever fetched
    #[arg(long = "import", value_name = "FILE")]
    pub imports: Vec<PathBuf>,
    /// An XML catalog, such as catalog-v001.xml, that says which local file each import is
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Take an ontology without the imports that no given file meets
    #[arg(long)]
    pub ignore_imports: bool,
}

impl Imports {
    fn options(&self) -> ImportOptions {
        let (files, catalog) = (self.imports.clone(), self.catalog.clone());
        ImportOptions { files, catalog, ignores_missing: self.ignore_imports }
    }

    /// The files that the options name.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.imports.iter().chain(&self.catalog)
    }

    /// Reads those files, for the `sources` to read others with.
    pub fn read(&self, sources: &mut Sources, limits: &Limits) -> Result<(), Fault> {
        let (watch, options) = (sources.watch.clone(), self.options());
        let mut read = || sources.use_imports(&options, limits.bytes());
        if self.imports.is_empty() { read() } else { progress::shown(watch, read) }
    }

    pub fn admit(&self, is_ontology: bool) -> Result<(), Fault> {
        if is_ontology || self.files().next().is_none() {
            return Ok(());
        }
        let option = if self.imports.is_empty() { "--catalog" } else { "--import" };
        Err(Fault::input(format!("{option} is for an ontology")))
    }
}

/// The ontology or theory in the file at `path`. If reading it takes long, its progress is shown.
pub fn read_axioms(
    path: &Path,
    format: Option<Format>,
    sources: &mut Sources,
    limits: &Limits,
) -> Result<Axioms, Fault> {
    progress::shown(sources.watch.clone(), || {
        sources.axioms(Stream::open(path)?, format, limits.bytes())
    })
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = threads)]
    pub jobs: Option<usize>,
    /// Time for each formula
    #[arg(long, value_name = "SECONDS", value_parser = duration, default_value = "60")]
    pub timeout: Duration,
    /// Memory for each formula
    #[arg(long, value_name = "SIZE", default_value = "2GiB")]
    pub max_memory: ByteSize,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Method")]
pub struct Method {
    /// How interpolants are computed
    #[arg(long, value_parser = one_of::<Construction>(["fast", "textbook"]), ignore_case = true, default_value = "fast")]
    pub construction: Construction,
    /// Leave the result as the construction gives it
    #[arg(long)]
    pub no_shrink: bool,
    /// Search for a smallest equivalent formula, and say whether the search was complete
    #[arg(long, conflicts_with = "no_shrink")]
    pub minimal: bool,
    /// Run the independent checker on the result
    #[arg(long)]
    pub check: bool,
    /// Report nodes, memo entries and hits
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args, Clone, Debug)]
pub struct Certifying {
    /// Write a certificate of the answer to this file, for `verify`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Put the proofs of its side conditions into it, for proofs/check
    #[arg(long, requires = "certificate")]
    pub standalone: bool,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct Style {
    /// How formulas are written [default: unicode on a terminal, else ascii]
    #[arg(long, value_parser = one_of::<Notation>(["ascii", "unicode", "latex"]), ignore_case = true)]
    pub notation: Option<Notation>,
    /// Name repeated parts; automatic above 100,000 symbols
    #[arg(long)]
    pub shared: bool,
    /// Print one JSON record, as in a batch
    #[arg(long)]
    pub json: bool,
}

impl Style {
    pub fn notation(&self) -> Notation {
        let on_terminal = || !self.json && std::io::stdout().is_terminal();
        self.notation
            .unwrap_or_else(|| if on_terminal() { Notation::Unicode } else { Notation::Ascii })
    }

    pub fn writing(&self) -> Writing {
        Writing { notation: self.notation(), shared: self.shared }
    }

    pub fn show(&self, formula: &Formula) -> String {
        self.writing().show(formula)
    }
}

impl Limits {
    pub fn threads(&self) -> usize {
        self.jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub fn bytes(&self) -> u64 {
        self.max_memory.as_u64()
    }

    pub fn solver(&self) -> Solver {
        let solver = Solver::new().jobs(self.jobs.unwrap_or(0));
        solver.timeout(self.timeout).max_memory(self.bytes())
    }
}

impl Method {
    pub fn apply(&self, solver: Solver) -> Solver {
        let solver = solver.construction(self.construction).shrink(!self.no_shrink);
        solver.minimal(self.minimal).check(self.check)
    }
}

/// The options for every view, in `forget` and in a batch.
#[derive(Args, Clone, Debug)]
pub struct ViewChoice {
    /// Give just the direct is_a and relationship edges between the kept names. This always finishes
    #[arg(long)]
    slim: bool,
    /// Remove every name: exactly where that is cheap, and otherwise by weakening
    #[arg(long, conflicts_with = "slim")]
    best_effort: bool,
    /// Leave out the individuals, and all that is said of them
    #[arg(long)]
    pub no_individuals: bool,
    /// Make a listed name that the input lacks a warning, not an error
    #[arg(long)]
    pub ignore_unknown: bool,
}

impl ViewChoice {
    pub fn kind(&self) -> ViewKind {
        view_kind(self.slim, self.best_effort).expect("the flags exclude each other")
    }
}
