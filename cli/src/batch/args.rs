//! The options of `batch`, and what follows from them.

use std::path::PathBuf;

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::form::{Defaults, Kind};
use uniterp_front::input::{Format, Use, is_stdin};
use uniterp_front::variables::Variables;
use uniterp_solver::{Logic, Name};

use super::destination::OutputFile;
use super::encode::Encoding;
use super::feed::{Feed, Shard};
use super::rows::Rows;
use crate::options::{Limits, Method, Style};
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
    #[arg(long, value_name = "VARS", group = "goal")]
    pub exists: Option<Variables>,
    /// Remove these variables by ∀ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", group = "goal")]
    pub forall: Option<Variables>,
    /// Remove all variables but these by ∃ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", group = "goal")]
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
    /// Whether the run that is resumed cut its files into [`Use::EarlierRows`].
    #[arg(skip)]
    pub has_earlier_rows: bool,
}

impl BatchArgs {
    /// Whether the input can be read twice, and ahead of need.
    pub fn reads_plain_files(&self) -> bool {
        self.files.iter().all(|path| !is_stdin(path) && path.is_file())
    }

    pub fn encoding(&self) -> Encoding {
        self.to.or(Encoding::for_file(self.output.output.as_deref())).unwrap_or(Encoding::Jsonl)
    }

    pub fn has_evidence(&self) -> bool {
        self.evidence || self.proof
    }

    /// The columns of the output, if it is a table.
    pub fn columns(&self) -> Vec<&'static str> {
        let optional: [(bool, &[&str]); 7] = [
            (self.method.minimal, &["minimal"]),
            (self.method.check, &["check"]),
            (self.certificates.is_some(), &["certificate"]),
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
        Defaults::new(self.logic, variables, self.fixpoint.clone())
    }

    pub fn feed(&self) -> Result<Feed, Fault> {
        let rows = Rows::open(
            &self.files,
            self.from,
            if self.has_earlier_rows { Use::EarlierRows } else { Use::Rows },
            self.logic.is_none() && self.kind() != Kind::Verify,
        )?;
        Ok(Feed::new(rows, self.shard, self.reads_plain_files()))
    }
}
