//! The options of `batch`, and what follows from them.

use std::path::PathBuf;

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::form::{Defaults, Kind};
use uniterp_front::global::logic_of;
use uniterp_front::input::{Format, Sources, Use, is_stdin};
use uniterp_front::variables::Variables;
use uniterp_solver::{Axioms, Logic, Name};

use super::destination::OutputFile;
use super::encode::Encoding;
use super::feed::{Feed, Shard};
use super::rows::Rows;
use crate::console::{remark, warn};
use crate::options::{Imports, LOGIC_OPTION, Limits, Method, Style, ViewChoice, read_axioms};
use crate::values::logic_parser;

#[derive(Args, Clone, Debug)]
pub struct BatchArgs {
    /// Files of formulas: lines, TSV, CSV, JSON Lines, TPTP, LWB, InToHyLo or DIMACS
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The logic of the rows that name none
    #[arg(short, long, value_parser = logic_parser(), ignore_case = true)]
    pub logic: Option<Logic>,
    /// Remove these variables by ∃ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", value_parser = crate::values::checked_variables, group = "goal")]
    pub exists: Option<Variables>,
    /// Remove these variables by ∀ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", value_parser = crate::values::checked_variables, group = "goal")]
    pub forall: Option<Variables>,
    /// Remove all variables but these by ∃ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", value_parser = crate::values::checked_variables, group = "goal")]
    pub keep: Option<Variables>,
    /// Decide each formula instead
    #[arg(long, group = "goal")]
    pub prove: bool,
    /// Decide whether each formula is satisfiable instead
    #[arg(long, group = "goal")]
    pub sat: bool,
    /// Give each formula's fixed point for this variable instead
    #[arg(long, value_name = "VAR", group = "goal")]
    pub fixpoint: Option<Name>,
    /// The question of the rows that name none
    #[arg(long, value_name = "KIND", ignore_case = true, conflicts_with_all = ["prove", "sat", "fixpoint"])]
    pub question: Option<Kind>,
    /// An ontology, or a theory whose axioms hold at every world. It is read once, and each row is a
    /// list of names to keep or to remove, or another question about it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["forall", "fixpoint"])]
    pub axioms: Option<PathBuf>,
    #[command(flatten)]
    pub imports: Imports,
    #[command(flatten)]
    pub view: ViewChoice,
    /// Write each view into this folder, not into its record
    #[arg(long, value_name = "FOLDER")]
    pub views: Option<PathBuf>,
    /// Add models and countermodels; to a table, add a column for all evidence
    #[arg(long)]
    pub evidence: bool,
    /// Add derivations too
    #[arg(long)]
    pub proof: bool,
    /// Write each answer's certificate into this folder
    #[arg(long, value_name = "FOLDER")]
    pub certificates: Option<PathBuf>,
    /// Put the proofs of their side conditions into them, for proofs/check
    #[arg(long, requires = "certificates")]
    pub standalone: bool,
    /// The input's format [default: told from its content]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// The output's format [default: from the name of --output, else jsonl]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Encoding>,
    #[command(flatten)]
    pub output: OutputFile,
    /// Go on where an interrupted run with the same input and options stopped
    #[arg(long, requires = "output", conflicts_with = "overwrite")]
    pub resume: bool,
    /// Answer only rows I, I+N, I+2N, ..., for `merge` to join
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Make a warning about a row an error of that row
    #[arg(long)]
    pub strict: bool,
    /// Add each row's time in seconds
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub method: Method,
    #[command(flatten)]
    pub style: Style,
    #[command(flatten)]
    pub limits: Limits,
    /// The files that `--catalog` has led to.
    #[arg(skip)]
    pub catalogued: Vec<PathBuf>,
    /// Whether the run that is resumed cut its files into [`Use::EarlierRows`].
    #[arg(skip)]
    pub has_earlier_rows: bool,
}

impl BatchArgs {
    /// Whether the input can be read twice, and ahead of need.
    pub fn reads_plain_files(&self) -> bool {
        self.files.iter().all(|path| !is_stdin(path) && path.is_file())
    }

    /// The file of `--axioms` and its imports.
    pub fn axiom_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.axioms.iter().chain(self.imports.files()).chain(&self.catalogued)
    }

    /// Every file that is read.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.files.iter().chain(self.axiom_files()).cloned().collect()
    }

    /// Reads `--axioms`, within the limits of one row, and shows the warnings about its file.
    pub fn read_axioms(&mut self) -> Result<Option<Axioms>, Fault> {
        let Some(path) = &self.axioms else { return self.imports.admit(false).map(|()| None) };
        if is_stdin(path) && self.files.iter().any(|file| is_stdin(file)) {
            return Err(Fault::input("standard input cannot hold both the axioms and the rows"));
        }
        let mut sources = Sources::new(self.logic).within(self.limits.solver());
        self.imports.read(&mut sources, &self.limits)?;
        let axioms = read_axioms(path, None, &mut sources, &self.limits)?;
        self.catalogued = sources.catalogued;
        self.imports.admit(axioms.is_ontology())?;
        if axioms.is_ontology() {
            logic_of(true, self.logic, LOGIC_OPTION)?;
        }
        Fault::if_strict(self.strict, &sources.warnings)?;
        remark(&sources.notes);
        warn(&sources.warnings);
        Ok(Some(axioms))
    }

    pub fn encoding(&self) -> Encoding {
        self.to.or(Encoding::for_file(self.output.output.as_deref())).unwrap_or(Encoding::Jsonl)
    }

    pub fn has_evidence(&self) -> bool {
        self.evidence || self.proof
    }

    /// The columns of the output, if it is a table.
    pub fn columns(&self) -> Vec<&'static str> {
        let optional: [(bool, &[&str]); 8] = [
            (self.method.minimal, &["minimal"]),
            (self.method.check, &["check"]),
            (self.certificates.is_some(), &["certificate"]),
            (self.views.is_some(), &["view"]),
            (self.method.stats, &["nodes", "memo_entries", "memo_hits"]),
            (self.has_evidence(), &["evidence"]),
            (self.timings, &["seconds"]),
            (self.shard.is_some(), &["row", "rows"]),
        ];
        let mut columns = vec!["id", "status", "result", "size", "error", "cut_short"];
        columns.extend(
            optional.into_iter().filter(|(wanted, _)| *wanted).flat_map(|(_, names)| names),
        );
        columns
    }

    /// The question of the rows that name none.
    pub fn kind(&self) -> Kind {
        let flags = [
            (self.prove, Kind::Prove),
            (self.sat, Kind::Sat),
            (self.fixpoint.is_some(), Kind::Fixpoint),
        ];
        let flagged = flags.into_iter().find_map(|(given, kind)| given.then_some(kind));
        self.question.or(flagged).unwrap_or(Kind::Interpolate)
    }

    pub fn defaults(&self) -> Defaults {
        let variables = [&self.exists, &self.forall, &self.keep].map(Clone::clone);
        let mut defaults = Defaults::new(self.logic, variables, self.fixpoint.clone());
        (defaults.view, defaults.no_individuals) = (self.view.kind(), self.view.no_individuals);
        defaults
    }

    /// The rows, which are about these `axioms` if there are any.
    pub fn feed(&self, axioms: Option<&Axioms>) -> Result<Feed, Fault> {
        let is_global = matches!(self.kind(), Kind::Forget | Kind::Compare);
        let purpose = match self.has_earlier_rows {
            true => Use::EarlierRows,
            false if is_global || axioms.is_some() => Use::GlobalRows,
            false => Use::Rows,
        };
        let may_be_ontology = axioms.map_or(is_global, Axioms::is_ontology);
        let needs_logic = self.logic.is_none() && self.kind() != Kind::Verify && !may_be_ontology;
        let rows = Rows::open(&self.files, self.from, purpose, needs_logic)?;
        Ok(Feed::new(rows, self.shard, self.reads_plain_files()))
    }
}
